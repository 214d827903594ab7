// Writes resolved functions in the form that core/builtins/std-format.ts reads.

import {
  type CompilerPart,
  FIRST_DIGIT,
  LAST_DIGITS,
  MARKS,
  NEARBY,
  type Shape,
  SITES,
  type StoredLibrary,
} from "../core/builtins/std-format.js";
import { FAULTS } from "../core/contract/faults.js";
import { isTrivial } from "../core/resolve/nodes.js";
import type { Lambda, Node } from "../core/resolve/operations.js";

const FAULT_INDEXES: Map<unknown, number> = new Map(
  Object.values(FAULTS).map((fault, index) => [fault, index]),
);

/** So that the last digit is `~`. */
const LARGEST_MULTIPLE: number = 127 - FIRST_DIGIT - LAST_DIGITS;

/** In characters. Only the Unicode tables are longer. */
const LONGEST_PLAIN_SHAPE = 200;

function digitsOf(value: number): string {
  if (value < LAST_DIGITS) return String.fromCharCode(FIRST_DIGIT + value);
  const multiple = Math.min(Math.floor(value / LAST_DIGITS), LARGEST_MULTIPLE);
  const digit = String.fromCharCode(FIRST_DIGIT + LAST_DIGITS + multiple - 1);
  return digit + digitsOf(value - multiple * LAST_DIGITS);
}

function siteOf({ site }: Node): number {
  if (!site) return SITES.none;
  return site.op === "parameter" && site.index === 0 ? SITES.captured : SITES.written;
}

function shapeOf(node: Node): string {
  const { op, args, site: _site, lambda: _lambda, ...fields } = node as Node & { lambda?: Lambda };
  const rest =
    node.op === "constant"
      ? [node.constant.kind, (node.constant as { value?: unknown }).value]
      : Object.entries(fields)
          .filter(([, value]) => value !== undefined)
          .flat();
  if (rest[0] === "function") throw new Error("std must give builtins their arguments in place");
  const shape: Shape = [args.length, siteOf(node), op, ...rest];
  const json = JSON.stringify(shape, (_, value) =>
    typeof value === "bigint" ? String(value) : (FAULT_INDEXES.get(value) ?? value),
  );
  return json.slice(1, -1);
}

/** A float with many decimals is shorter as its bits, six to a digit. JSON would lose a -0. */
function floatDigits(node: Node): number[] | undefined {
  if (node.op !== "constant" || node.constant.kind !== "float") return undefined;
  const { value } = node.constant;
  if (String(value).length < 10 && !Object.is(value, -0)) return undefined;
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  return Array.from({ length: 11 }, (_, at) => Number((bits >> BigInt(60 - 6 * at)) & 63n));
}

/** Numbers, and the shapes and functions that have yet to get theirs. */
type Token = number | string | Lambda;

function tokensOf({ captures, out }: Lambda, meant: (lambda: Lambda) => Lambda): Token[] {
  const tokens: Token[] = [captures];
  const finished = new Map<Node, number>();
  const write = (node: Node): void => {
    const [known, float] = [finished.get(node), floatDigits(node)];
    if (known !== undefined) tokens.push(MARKS.earlier, finished.size - 1 - known);
    else if (float) tokens.push(MARKS.float, ...float);
    else {
      tokens.push(shapeOf(node));
      if (node.op === "call" || node.op === "closure") tokens.push(meant(node.lambda));
      node.args.forEach(write);
      if (siteOf(node) === SITES.written) write(node.site as Node);
      if (!isTrivial(node)) finished.set(node, finished.size);
    }
  };
  write(out);
  return tokens;
}

/** `meant` gives the function that one stands for. The front end looks up the names that `isEntry`. */
export function store(
  exported: Map<string, Lambda>,
  meant: (lambda: Lambda) => Lambda,
  isEntry: (name: string) => boolean,
): [StoredLibrary, CompilerPart] {
  // Depth first, so that a function's helpers follow it.
  const bodies = new Map<Lambda, Token[]>();
  const visit = (lambda: Lambda): void => {
    if (lambda.takesSite) throw new Error(`std must give ${lambda.name} its arguments in place`);
    if (bodies.has(lambda)) return;
    const tokens = tokensOf(lambda, meant);
    bodies.set(lambda, tokens);
    for (const token of tokens) if (typeof token === "object") visit(token);
  };
  const entries = new Set(
    [...exported].filter(([name]) => isEntry(name)).map(([, entry]) => entry),
  );
  entries.forEach(visit);
  const reached = new Set(bodies.keys());
  exported.forEach(visit);
  const lambdas = [...bodies.keys()];
  const exportNames = new Map([...exported].map(([name, lambda]) => [lambda, `!${name}`]));
  if (exportNames.size < exported.size) throw new Error("std exports a function by two names");

  const uses = new Map<string, number>();
  for (const token of [...bodies.values()].flat()) {
    if (typeof token === "string") uses.set(token, (uses.get(token) ?? 0) + 1);
  }
  // The commonest shapes get the numbers of one digit. All others take two, so they may come in
  // the order that compresses best: each beside its like, with operations first, then constants,
  // and the Unicode tables last.
  const byUse = [...uses].sort(([, a], [, b]) => b - a).map(([shape]) => shape);
  const common = LAST_DIGITS - MARKS.firstShape;
  const rare = byUse.slice(common).sort().reverse();
  const isTable = (shape: string): boolean => shape.length > LONGEST_PLAIN_SHAPE;
  const shapes = [
    ...byUse.slice(0, common),
    ...rare.filter((shape) => !isTable(shape)),
    ...rare.filter(isTable).sort(),
  ];

  const numberOf = (token: Token, current: number): number => {
    if (typeof token === "number") return token;
    if (typeof token === "string") return MARKS.firstShape + shapes.indexOf(token);
    const index = lambdas.indexOf(token);
    return index >= current && index < current + NEARBY ? index - current : NEARBY + index;
  };
  const textOf = (tokens: Token[], current: number): string =>
    tokens.map((token) => digitsOf(numberOf(token, current))).join("");
  const names = lambdas.map((lambda) => exportNames.get(lambda) ?? lambda.name);
  const texts = [...bodies.values()].map(textOf);
  const only = (all: string[], chosen: Set<Lambda>): string =>
    all.map((text, at) => (chosen.has(lambdas[at]) ? text : "")).join(" ");
  return [
    // In this order the texts of words stand together, and then those of digits, which gzip favours.
    { names: only(names, entries), shapes: shapes.join("\n"), bodies: only(texts, reached) },
    { names: names.join(" "), bodies: only(texts, new Set(lambdas.slice(reached.size))) },
  ];
}
