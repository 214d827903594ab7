// What the scheduler asks about one node: which nodes must be evaluated before it, which graph
// captures them, and whether it is cheap enough to evaluate twice.
import { own } from "../../gg/own.js";
import type { Place } from "../../gg/source.js";
import type { Node, Primitive } from "../resolve/operations.js";
import { arityOf, MOST_SPREAD } from "./spread.js";

/** Primitives that take constant time and leave no trace, so nobody can tell if they run twice. */
// biome-ignore format: a list of short names reads best in rows
const CHEAP_PRIMITIVES: ReadonlySet<Primitive> = new Set<Primitive>([
  "!add", "!mul", "!sub", "!neg", "!abs", "!div", "!quot", "!rem", "!mod", "!toFloat",
  "!bitAnd", "!bitOr", "!bitXor", "!shiftLeft", "!shiftRight",
  "!isZero", "!not", "!kind", "!tupEl", "!unpack", "_isEmpty", "_head", "_tail",
]);

/** These are cheap only against a constant, since other operands may be large or lazy. */
const COMPARISONS: ReadonlySet<Primitive> = new Set<Primitive>([
  "!eq",
  "!ne",
  "!lt",
  "!le",
  "!gt",
  "!ge",
]);

/** The operations that may run any amount of code. */
const COSTLY: readonly Node["op"][] = ["call", "apply", "if", "sequence"];

export function isCheap(node: Node): boolean {
  if (node.op !== "primitive") return !COSTLY.includes(node.op);
  if (COMPARISONS.has(node.name)) return node.args.some(({ op }) => op === "constant");
  return CHEAP_PRIMITIVES.has(node.name);
}

/** The nodes to evaluate before `node`. A tuple that is passed spread is never built. */
export function operandsOf(node: Node): readonly Node[] {
  if (node.op === "if") return node.args.slice(0, 1);
  return isSpread(node)
    ? [...node.args.slice(0, -1), ...(node.args.at(-1) as Node).args]
    : node.args;
}

export function isSpread(node: Node): boolean {
  const last = node.args.at(-1);
  if (last?.op !== "tuple") return false;
  if (node.op === "call") return last.args.length === arityOf(node.lambda);
  return node.op === "apply" && last.args.length <= MOST_SPREAD;
}

/** The user's graph that captures operand `at` of `node`, if one does. */
export function captorOf(node: Node, at: number): Place | undefined {
  const captures = (node.op === "closure" || node.op === "call") && at < node.lambda.captures;
  return captures ? own(node.lambda, "place") : undefined;
}
