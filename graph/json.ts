import { type Edge, insOf, tupleOut, valueOut } from "./edge.js";
import { visitInputsFirst } from "./order.js";

/** A graph as flat data. Edges are named by index and follow their ins, so sharing survives. */
export interface GraphJSON<E, V = E> {
  edges: ({ carried?: E; value: V } | { carried?: E; ins: number[] })[];
  valueIns: { value: V; edge: number }[];
}

export function writeJSON<E, V>(entries: Iterable<readonly [V, Edge<E, V>]>): GraphJSON<E, V> {
  const json: GraphJSON<E, V> = { edges: [], valueIns: [] };
  const indexes = new Map<Edge<E, V>, number>();
  const indexOf = (edge: Edge<E, V>): number => indexes.get(edge) as number;
  const write = (edge: Edge<E, V>): void => {
    const vertex = edge.from === "value" ? { value: edge.value } : { ins: edge.ins.map(indexOf) };
    indexes.set(edge, json.edges.length);
    json.edges.push(edge.carried === undefined ? vertex : { carried: edge.carried, ...vertex });
  };
  for (const [value, edge] of entries) {
    visitInputsFirst(edge, insOf, (part) => indexes.has(part), write);
    json.valueIns.push({ value, edge: indexOf(edge) });
  }
  return json;
}

function malformed(problem: string): never {
  throw new TypeError(`not a graph's JSON: ${problem}`);
}

function records(holder: unknown, key: string): Record<string, unknown>[] {
  const list: unknown = Object(holder)[key];
  if (Array.isArray(list) && list.every((item) => Object(item) === item)) return list;
  return malformed(`\`${key}\` must be an array of objects`);
}

export function readJSON<E, V>(
  json: unknown,
  revive: (value: unknown) => unknown,
): [V, Edge<E, V>][] {
  const edges: Edge<E, V>[] = [];
  const edgeAt = (index: unknown): Edge<E, V> =>
    (typeof index === "number" && edges[index]) || malformed(`no earlier edge ${String(index)}`);
  const vertexOf = (record: Record<string, unknown>): V =>
    "value" in record ? (revive(record.value) as V) : malformed("a vertex has no `value`");
  for (const record of records(json, "edges")) {
    const carried = record.carried === undefined ? undefined : (revive(record.carried) as E);
    edges.push(
      Array.isArray(record.ins)
        ? tupleOut(carried, record.ins.map(edgeAt))
        : valueOut(carried, vertexOf(record)),
    );
  }
  return records(json, "valueIns").map((record) => [vertexOf(record), edgeAt(record.edge)]);
}
