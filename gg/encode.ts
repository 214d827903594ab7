import type { Graph } from "../graph/graph.js";
import { MAX_NESTING } from "./limits.js";
import { isName } from "./tokens.js";
import { formatFloat, type Value, type ValueEdge } from "./value.js";

function refuse(what: string): never {
  throw new TypeError(`${what} cannot be written as Ginger text`);
}

/** Text on one line that decodes to an equal value. */
export function encode(value: Value): string {
  return encodeValue(value, 0);
}

/** `depth` is how many brackets stand around it. */
function encodeValue(value: Value, depth: number): string {
  switch (value.kind) {
    case "name":
      return isName(value.value) ? value.value : refuse(`the name "${value.value}"`);
    case "member": {
      const parts = value.value.split(".");
      const valid = (parts.length === 2 || value.shorthand === "macro") && parts.every(isName);
      return valid ? value.value : refuse(`the member "${value.value}"`);
    }
    case "int":
      if (BigInt.asIntN(64, value.value) !== value.value) refuse(`the int ${value.value}`);
      return String(value.value);
    case "float":
      return Number.isFinite(value.value) ? formatFloat(value.value) : refuse(String(value.value));
    case "string":
      if (/[\ud800-\udfff]/u.test(value.value)) refuse("half of a surrogate pair");
      return JSON.stringify(value.value);
    case "graph":
      return encodeGraph(value.value, inside(depth));
  }
}

function inside(depth: number): number {
  return depth < MAX_NESTING ? depth + 1 : refuse(`a nest of more than ${MAX_NESTING} brackets`);
}

function encodeGraph(graph: Graph<Value>, depth: number): string {
  const bindings = Array.from(graph, ([name, edge]) => {
    if (name.kind !== "name") refuse(`an edge into a value of the kind ${name.kind}`);
    return `${encode(name)} = ${encodeEdge(edge, depth)}`;
  });
  return bindings.length > 0 ? `{ ${bindings.join("; ")} }` : "{}";
}

/** The `2` of what can be written `2 < t`. Written out, a chain of those would nest too deeply. */
function indexOf({ carried, ins }: ValueEdge): Value | undefined {
  if (carried?.kind !== "name" || carried.value !== "!tupEl" || ins.length !== 2) return undefined;
  const [, index] = ins;
  return index.from === "value" && !index.carried && index.value.kind === "int"
    ? index.value
    : undefined;
}

function encodeEdge(chain: ValueEdge, depth: number): string {
  let text = "";
  for (let edge = chain; ; edge = edge.ins[0]) {
    if (edge.carried?.kind === "int") refuse("an edge that carries an int");
    const index = indexOf(edge);
    if (edge.carried) text += `${encodeValue(index ?? edge.carried, depth)} < `;
    if (edge.from === "value") return text + encodeValue(edge.value, depth);
    if (!index && edge.ins.length !== 1) {
      const inner = inside(depth);
      return `${text}(${edge.ins.map((input) => encodeEdge(input, inner)).join(", ")})`;
    }
  }
}
