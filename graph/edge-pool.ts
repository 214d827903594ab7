import { type Edge, insOf, tupleOut } from "./edge.js";
import { same } from "./hash.js";
import { visitInputsFirst } from "./order.js";

/** Keeps one object for each distinct edge: the first that it was shown. */
export class EdgePool<E, V> {
  private readonly byHash: Map<number, Edge<E, V>[]> = new Map();
  private readonly shared: Map<Edge<E, V>, Edge<E, V>> = new Map();

  /** The pool's edge that equals `edge`. Its ins are the pool's too. */
  share(edge: Edge<E, V>): Edge<E, V> {
    visitInputsFirst(
      edge,
      insOf,
      (part) => this.shared.has(part),
      (part) => this.admit(part),
    );
    return this.sharedFor(edge);
  }

  private sharedFor(edge: Edge<E, V>): Edge<E, V> {
    return this.shared.get(edge) ?? edge;
  }

  private admit(edge: Edge<E, V>): void {
    const ins = edge.ins.map((part) => this.sharedFor(part));
    const hasTheseIns = (other: Edge<E, V>): boolean =>
      other.ins.length === ins.length && other.ins.every((part, at) => part === ins[at]);
    const bucket = this.byHash.get(edge.hash);
    let kept = bucket?.find((other) => hasTheseIns(other) && sameValues(other, edge));
    if (!kept) {
      kept = hasTheseIns(edge) ? edge : tupleOut(edge.carried, ins);
      if (bucket) bucket.push(kept);
      else this.byHash.set(edge.hash, [kept]);
      if (kept !== edge) this.shared.set(kept, kept);
    }
    this.shared.set(edge, kept);
  }
}

function sameValues<E, V>(left: Edge<E, V>, right: Edge<E, V>): boolean {
  if (!same(left.carried, right.carried)) return false;
  if (left.from === "tuple" || right.from === "tuple") return left.from === right.from;
  return same(left.value, right.value);
}
