import { type Edge, insOf } from "./edge.js";
import { EdgePool } from "./edge-pool.js";
import { ValueMap } from "./hash.js";
import { visitInputsFirst } from "./order.js";

/**
 * Folds an edge from its leaves, without recursion. Each distinct value vertex is mapped once
 * and each distinct edge reduced once, from what it carries and the results of its vertex: the
 * one mapped value, or the reduced ins of a tuple.
 */
export function mapReduce<E, V, R>(
  edge: Edge<E, V>,
  mapValue: (value: V) => R,
  reduceEdge: (carried: E | undefined, inputs: R[]) => R,
): R {
  const mapped = new ValueMap<V, R>();
  const mapOnce = (value: V): R => mapped.obtain(value, () => mapValue(value));
  return mapReduceShared(new EdgePool<E, V>().share(edge), mapOnce, reduceEdge);
}

/** The same, and much quicker, for a graph whose equal edges are one object already. */
export function mapReduceShared<E, V, R>(
  root: Edge<E, V>,
  mapValue: (value: V) => R,
  reduceEdge: (carried: E | undefined, inputs: R[]) => R,
): R {
  const reduced = new Map<Edge<E, V>, R>();
  const inputsOf = (part: Edge<E, V>): R[] =>
    part.from === "value"
      ? [mapValue(part.value)]
      : part.ins.map((input) => reduced.get(input) as R);
  visitInputsFirst(
    root,
    insOf,
    (part) => reduced.has(part),
    (part) => reduced.set(part, reduceEdge(part.carried, inputsOf(part))),
  );
  return reduced.get(root) as R;
}
