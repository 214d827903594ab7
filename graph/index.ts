export { type Edge, type TupleEdge, tupleOut, type ValueEdge, valueOut } from "./edge.js";
export { Graph } from "./graph.js";
export type { Hashable } from "./hash.js";
export type { GraphJSON } from "./json.js";
export { mapReduce } from "./map-reduce.js";
