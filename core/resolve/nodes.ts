// Constructors and traversals for resolved graphs.
import { own } from "../../gg/own.js";
import { inputsFirst } from "../../graph/order.js";
import type { Fault } from "../contract/faults.js";
import { type Kinds, TUPLE } from "../contract/kinds.js";
import type { Constant, Lambda, Node, Primitive } from "./operations.js";

const NONE: readonly Node[] = [];

export function constant(value: Constant): Node {
  return { op: "constant", constant: value, args: NONE };
}

export const UNIT_NODE: Node = constant({ kind: "unit" });
export const NIL_NODE: Node = constant({ kind: "nil" });

export function bool(value: boolean): Node {
  return constant({ kind: "bool", value });
}

export function int(value: bigint): Node {
  return constant({ kind: "int", value });
}

export function parameter(index: number): Node {
  return { op: "parameter", index, args: NONE };
}

export function tuple(args: readonly Node[]): Node {
  if (args.length === 0) return UNIT_NODE;
  return args.length === 1 ? args[0] : { op: "tuple", args };
}

export function closure(lambda: Lambda, args: readonly Node[]): Node {
  return args.length > 0 ? { op: "closure", lambda, args } : constant({ kind: "function", lambda });
}

export function call(lambda: Lambda, captures: readonly Node[], argument: Node): Node {
  return { op: "call", lambda, args: [...captures, argument] };
}

export function primitive(name: Primitive, args: readonly Node[], site?: Node): Node {
  return { op: "primitive", name, args, site };
}

export function branch(condition: Node, whenTrue: Node, whenFalse: Node): Node {
  return { op: "if", args: [condition, whenTrue, whenFalse] };
}

export function sequence(args: readonly Node[]): Node {
  return args.length === 1 ? args[0] : { op: "sequence", args };
}

export function raise(fault: Fault, args: readonly Node[], site: Node): Node {
  return { op: "fault", fault, args, site };
}

export function hasKind(kinds: Kinds, value: Node): Node {
  return { op: "is", kinds, size: undefined, args: [value] };
}

export function isTupleOf(size: number, value: Node): Node {
  return { op: "is", kinds: TUPLE, size, args: [value] };
}

/** The elements of `value`, which must be a tuple of `size`. */
export function fieldsOf(size: number, value: Node, site: Node): Node[] {
  const args: Node[] = [{ op: "unpack", size, args: [value], site }];
  return Array.from({ length: size }, (_, index) => ({ op: "field", index, args }));
}

/** Whether the node has its value without being evaluated. */
export function isTrivial(node: Node): boolean {
  return node.op === "constant" || node.op === "parameter";
}

/** The value of an int constant that could be an index or a size. */
export function smallInt(node: Node): number | undefined {
  if (node.op !== "constant" || node.constant.kind !== "int") return undefined;
  const value = Number(node.constant.value);
  return value >= 0 && value < 2 ** 24 ? value : undefined;
}

/** The node's arguments and its site. */
export function inputsOf(node: Node): readonly Node[] {
  const site = own(node, "site");
  return site ? [...node.args, site] : node.args;
}

/** Rebuilds the graph from its leaves. `change` gets each node with its new inputs. */
export function rewrite(root: Node, change: (node: Node) => Node): Node {
  const rebuilt = new Map<Node, Node>();
  const latest = (node: Node): Node => rebuilt.get(node) as Node;
  for (const node of inputsFirst(root, inputsOf)) {
    const site = own(node, "site");
    const copy = isTrivial(node)
      ? node
      : { ...node, args: node.args.map(latest), site: site && latest(site) };
    rebuilt.set(node, change(copy));
  }
  return latest(root);
}
