// Lets a function take the elements of its argument one by one, so that no tuple is built.
import { own } from "../../gg/own.js";
import { inputsFirst } from "../../graph/order.js";
import { TUPLE } from "../contract/kinds.js";
import { bool, parameter, rewrite, smallInt, tuple } from "../resolve/nodes.js";
import type { Lambda, Node } from "../resolve/operations.js";

/** A wider tuple is cheaper to pass whole. */
export const MOST_SPREAD = 64;

function isInput(node: Node | undefined, lambda: Lambda): boolean {
  return node?.op === "parameter" && node.index === lambda.captures;
}

function constantIndex(node: Node): number | undefined {
  return node.op === "primitive" && node.name === "!tupEl" ? smallInt(node.args[1]) : undefined;
}

/** The tuple size that the function's own text expects, else that of a function it hands it to. */
function expectedSize(lambda: Lambda, followCalls: boolean): number {
  let size = 1;
  let callee: Lambda | undefined;
  for (const node of inputsFirst(lambda.out, ({ args }) => args)) {
    if (node.op === "call" && isInput(node.args.at(-1), lambda)) callee ??= node.lambda;
    if (!isInput(node.args.at(0), lambda)) continue;
    const expected = (node.op === "unpack" || node.op === "is") && own(node, "size");
    if (expected) return expected;
    size = Math.max(size, (constantIndex(node) ?? 0) + 1);
  }
  return size === 1 && callee && followCalls ? expectedSize(callee, false) : size;
}

const arities: WeakMap<Lambda, number> = new WeakMap();

/** The size of tuple that `lambda` can take spread; 1 if it takes none so. */
export function arityOf(lambda: Lambda): number {
  let arity = arities.get(lambda);
  if (arity === undefined) {
    const size = expectedSize(lambda, true);
    arity = size <= MOST_SPREAD ? size : 1;
    arities.set(lambda, arity);
  }
  return arity;
}

/** The lambda's result for an argument whose elements are parameters. */
export function spreadResult(lambda: Lambda): Node {
  const arity = arityOf(lambda);
  const input = tuple(Array.from({ length: arity }, (_, at) => parameter(lambda.captures + at)));
  return rewrite(lambda.out, (node) => {
    if (isInput(node, lambda)) return input;
    const [first, whenTrue, whenFalse] = node.args;
    if (node.op === "if" && first.op === "constant" && first.constant.kind === "bool") {
      return first.constant.value ? whenTrue : whenFalse;
    }
    if (first !== input) return node;
    if (node.op === "unpack" && node.size === arity) return input;
    if (node.op === "field") return input.args[node.index];
    if (node.op === "is")
      return bool((node.kinds & TUPLE) !== 0 && (own(node, "size") ?? arity) === arity);
    return input.args.at(constantIndex(node) ?? arity) ?? node;
  });
}
