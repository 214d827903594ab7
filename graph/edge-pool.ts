import { type Edge, insOf, tupleOut } from "./edge.js";
import { same } from "./hash.js";
import { visitInputsFirst } from "./order.js";

/** Keeps one object for each distinct edge: the first that it was shown. */
export class EdgePool<E, V> {
  /** An edge whose hash is taken has the next free key. */
  private readonly kept: Map<number, Edge<E, V>> = new Map();
  /** The kept twin of each other tuple edge that was shown, so that none is walked twice. */
  private twins: Map<Edge<E, V>, Edge<E, V>> | undefined;

  /** The pool's edge that equals `edge`. Its ins are the pool's too. */
  share(edge: Edge<E, V>): Edge<E, V> {
    const known = this.known(edge);
    if (known) return known;
    // An edge is usually shown right after its ins, and then needs no walk.
    const ins = edge.ins.map((input) => this.known(input));
    if (!ins.includes(undefined)) return this.admit(edge, ins as Edge<E, V>[]);
    visitInputsFirst(
      edge,
      insOf,
      (part) => this.known(part) !== undefined,
      (part) => {
        const twin = this.admit(
          part,
          part.ins.map((input) => this.known(input) as Edge<E, V>),
        );
        if (twin !== part) this.twins = (this.twins ?? new Map()).set(part, twin);
      },
    );
    return this.known(edge) as Edge<E, V>;
  }

  /** Lets go of the edges that were shown but not kept. */
  forgetTwins(): void {
    this.twins = undefined;
  }

  /** The pool's edge, if that can be told without a look at the ins. */
  private known(edge: Edge<E, V>): Edge<E, V> | undefined {
    if (edge.ins.length === 0) return this.admit(edge, edge.ins);
    for (let key = edge.hash; ; key++) {
      const other = this.kept.get(key);
      if (other === edge) return edge;
      if (!other) return this.twins?.get(edge);
    }
  }

  /** `ins` are the pool's twins of the edge's own. */
  private admit(edge: Edge<E, V>, ins: readonly Edge<E, V>[]): Edge<E, V> {
    let key = edge.hash;
    for (let other = this.kept.get(key); other; other = this.kept.get(++key)) {
      if (other === edge) return other;
      if (other.hash === edge.hash && hasIns(other, ins) && sameValues(other, edge)) return other;
    }
    const own = hasIns(edge, ins) ? edge : tupleOut(edge.carried, ins);
    this.kept.set(key, own);
    return own;
  }
}

function hasIns<E, V>(edge: Edge<E, V>, ins: readonly Edge<E, V>[]): boolean {
  if (edge.ins === ins) return true;
  return edge.ins.length === ins.length && edge.ins.every((part, at) => part === ins[at]);
}

function sameValues<E, V>(left: Edge<E, V>, right: Edge<E, V>): boolean {
  if (!same(left.carried, right.carried)) return false;
  if (left.from === "tuple" || right.from === "tuple") return left.from === right.from;
  return same(left.value, right.value);
}
