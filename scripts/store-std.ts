// Writes resolved functions in the form that core/std-format.ts reads.
import { FAULTS } from "../core/faults.js";
import { inputsOf } from "../core/nodes.js";
import type { Lambda, Node } from "../core/operations.js";
import { FIRST_DIGIT, LAST_DIGITS, type Shape, type StoredLibrary } from "../core/std-format.js";

const FAULT_NAMES: Map<unknown, string> = new Map(
  Object.entries(FAULTS).map(([name, fault]) => [fault, name]),
);

/** So that the last digit is `~`. */
const LARGEST_MULTIPLE: number = 127 - FIRST_DIGIT - LAST_DIGITS;

function digitsOf(value: number): string {
  if (value < LAST_DIGITS) return String.fromCharCode(FIRST_DIGIT + value);
  const multiple = Math.min(Math.floor(value / LAST_DIGITS), LARGEST_MULTIPLE);
  const digit = String.fromCharCode(FIRST_DIGIT + LAST_DIGITS + multiple - 1);
  return digit + digitsOf(value - multiple * LAST_DIGITS);
}

function shapeOf(node: Node): string {
  const { args, site, lambda, ...rest } = node as Node & { lambda?: Lambda };
  const shape: Shape = [args.length, site ? 1 : 0, lambda ? 1 : 0, rest];
  return JSON.stringify(shape, (key, value) => {
    if (key === "lambda") throw new Error(`std must give ${value.name} its arguments in place`);
    if (key === "fault") return FAULT_NAMES.get(value) ?? value;
    return typeof value === "bigint" ? String(value) : value;
  });
}

/** Numbers, and shapes that have yet to get theirs. */
function tokensOf(root: Node, indexOf: (lambda: Lambda) => number): (number | string)[] {
  const tokens: (number | string)[] = [];
  const finished = new Map<Node, number>();
  const write = (node: Node): void => {
    const known = finished.get(node);
    if (known !== undefined) {
      tokens.push(0, finished.size - 1 - known);
      return;
    }
    const { lambda } = node as { lambda?: Lambda };
    tokens.push(shapeOf(node), ...(lambda ? [indexOf(lambda)] : []));
    inputsOf(node).forEach(write);
    if (lambda || inputsOf(node).length > 0) finished.set(node, finished.size);
  };
  write(root);
  return tokens;
}

/** `meant` gives the function that one stands for. */
export function store(
  exported: Map<string, Lambda>,
  meant: (lambda: Lambda) => Lambda,
): StoredLibrary {
  const indexes = new Map<Lambda, number>();
  const indexOf = (given: Lambda): number => {
    const lambda = meant(given);
    if (lambda.takesSite) throw new Error(`std must give ${lambda.name} its arguments in place`);
    if (!indexes.has(lambda)) indexes.set(lambda, indexes.size);
    return indexes.get(lambda) as number;
  };
  const exports = Object.fromEntries([...exported].map(([name, fn]) => [name, indexOf(fn)]));
  const bodies: (number | string)[][] = [];
  for (const lambda of indexes.keys()) bodies.push(tokensOf(lambda.out, indexOf));

  const uses = new Map<string, number>();
  for (const token of bodies.flat()) {
    if (typeof token === "string") uses.set(token, (uses.get(token) ?? 0) + 1);
  }
  // Rare shapes all take two digits, and compress best with their like.
  const common = [...uses].sort(([, a], [, b]) => b - a).map(([shape]) => shape);
  const shapes = [...common.slice(0, LAST_DIGITS - 1), ...common.slice(LAST_DIGITS - 1).sort()];
  const textOf = (token: number | string): string =>
    digitsOf(typeof token === "number" ? token : shapes.indexOf(token) + 1);
  const lambdas = [...indexes.keys()].map(
    ({ name, captures }, at) => [name, captures, bodies[at].map(textOf).join("")] as const,
  );
  return { lambdas, shapes, exports };
}
