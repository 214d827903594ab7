// The fallback for a graph whose code would grow too large or nest too deeply: each shared edge
// becomes a lazy cell with a function of its own, which leaves only shallow trees to schedule.
import { own } from "../../gg/own.js";
import { inputsFirst } from "../../graph/order.js";
import {
  branch,
  closure,
  inputsOf,
  isTrivial,
  NIL_NODE,
  parameter,
  primitive,
  sequence,
  UNIT_NODE,
} from "../resolve/nodes.js";
import type { Lambda, Node } from "../resolve/operations.js";

/** How many branches may stand inside each other in one of the pieces. */
const MOST_NESTED = 50;

/** The nodes that get a function of their own, inputs first. */
function chooseCuts(nodes: readonly Node[]): Set<Node> {
  const uses = new Map<Node, number>();
  for (const node of nodes) for (const arg of node.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const cuts = new Set<Node>();
  const heights = new Map<Node, number>();
  for (const node of nodes.slice(0, -1)) {
    const below = node.args.reduce((most, arg) => Math.max(most, heights.get(arg) ?? 0), 0);
    const height = below + Number(node.op === "if");
    if (!isTrivial(node) && (height > MOST_NESTED || uses.get(node) !== 1)) cuts.add(node);
    else heights.set(node, height);
  }
  return cuts;
}

/** The nodes in tail position, `root` included, up to where `stop` says. */
function tailsOf(root: Node, stop: (node: Node) => boolean): Set<Node> {
  return new Set(
    inputsFirst(root, (node) => {
      if (node !== root && stop(node)) return [];
      if (node.op === "sequence") return node.args.slice(-1);
      return node.op === "if" ? node.args.slice(1) : [];
    }),
  );
}

function open(cell: Node): Node {
  return primitive("_head", [{ op: "open", builtin: "!first", args: [cell] }]);
}

/** An equivalent of `root`, a result of `lambda`, that shares only what is evaluated first. */
export function outline(root: Node, lambda: Lambda): Node {
  const cuts = chooseCuts(inputsFirst(root, ({ args }) => args));
  const inTailPosition = tailsOf(root, () => false);
  const cells = new Map<Node, Node>();
  // A cut in tail position that is not yet computed must be a tail call, which no cell can be.
  const tailCalls = new Map<Node, Node>();

  /** The tree from `top` down to other cuts. `bring` makes a node of the caller's usable in it. */
  const pieceOf = (top: Node, tail: boolean, bring: (node: Node) => Node): Node => {
    const isCut = (node: Node): boolean => node !== top && cuts.has(node);
    const tails = tail ? tailsOf(top, isCut) : new Set<Node>();
    const copies = new Map<Node, Node>();
    const use = (node: Node, inTail: boolean): Node => {
      if (isTrivial(node)) return node.op === "constant" ? node : bring(node);
      if (!isCut(node)) return copies.get(node) as Node;
      const cell = bring(cells.get(node) as Node);
      if (!inTail) return open(cell);
      const tailCall: Node = { op: "apply", args: [bring(tailCalls.get(node) as Node), UNIT_NODE] };
      return branch(primitive("_isForced", [cell]), open(cell), tailCall);
    };
    for (const node of inputsFirst(top, (part) => (isCut(part) ? [] : inputsOf(part)))) {
      if (isCut(node) || isTrivial(node)) continue;
      const firstTail = node.op === "if" ? 1 : node.args.length - Number(node.op === "sequence");
      const args = node.args.map((arg, at) => use(arg, tails.has(node) && at >= firstTail));
      const [source] = node.args;
      if (node.op === "field" && source.op === "unpack" && isCut(source)) {
        args[0] = { op: "unpack", size: source.size, args: [args[0]] };
      }
      const site = own(node, "site");
      copies.set(node, { ...node, args, site: site && use(site, false) });
    }
    return use(top, false);
  };

  const functionOf = (top: Node, tail: boolean): Node => {
    const captures = new Map<Node, Node>();
    const piece = pieceOf(top, tail, (node) => {
      if (!captures.has(node)) captures.set(node, parameter(captures.size));
      return captures.get(node) as Node;
    });
    const out = tail ? piece : primitive("!cons", [piece, NIL_NODE]);
    const [name, place] = [lambda.name, own(lambda, "place")];
    return closure({ name, place, captures: captures.size, out }, [...captures.keys()]);
  };

  for (const cut of cuts) {
    cells.set(cut, primitive("_defer", [functionOf(cut, false)]));
    if (inTailPosition.has(cut)) tailCalls.set(cut, functionOf(cut, true));
  }
  return sequence([...cells.values(), ...tailCalls.values(), pieceOf(root, true, (node) => node)]);
}
