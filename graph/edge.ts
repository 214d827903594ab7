import { hashOf, mix } from "./hash.js";

interface EdgeBase<E, V> {
  /** The value on the edge, if it carries one. */
  readonly carried: E | undefined;
  /** The edges into the vertex that this edge leaves; none for a value vertex. */
  readonly ins: readonly Edge<E, V>[];
  /** The same for equal edges. */
  readonly hash: number;
}

/** An edge that leaves a value vertex. */
export interface ValueEdge<E, V> extends EdgeBase<E, V> {
  readonly from: "value";
  readonly value: V;
}

/** An edge that leaves a tuple vertex. */
export interface TupleEdge<E, V> extends EdgeBase<E, V> {
  readonly from: "tuple";
}

/** An edge whose far end is still open. It may carry an `E`; value vertices hold a `V`. */
export type Edge<E, V = E> = ValueEdge<E, V> | TupleEdge<E, V>;

const NO_EDGES: readonly never[] = Object.freeze([]);

/** An edge from the vertex `value`. */
export function valueOut<E, V>(carried: E | undefined, value: V): Edge<E, V> {
  const hash = mix(mix(1, hashOf(carried)), hashOf(value));
  return { from: "value", carried, value, ins: NO_EDGES, hash };
}

/**
 * An edge from the tuple vertex that `ins` lead into. A tuple of one is its element, unless
 * both edges carry a value.
 */
export function tupleOut<E, V>(carried: E | undefined, ins: readonly Edge<E, V>[]): Edge<E, V> {
  if (ins.length === 1) {
    const [only] = ins;
    if (carried === undefined) return only;
    if (only.carried === undefined) {
      return only.from === "value" ? valueOut(carried, only.value) : tupleOut(carried, only.ins);
    }
  }
  let hash = mix(2, hashOf(carried));
  for (const edge of ins) hash = mix(hash, edge.hash);
  return { from: "tuple", carried, ins: ins.slice(), hash };
}

export function insOf<E, V>(edge: Edge<E, V>): readonly Edge<E, V>[] {
  return edge.ins;
}
