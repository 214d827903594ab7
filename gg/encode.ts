import type { Graph } from "../graph/graph.js";
import { isName } from "./tokens.js";
import { formatFloat, type Value, type ValueEdge } from "./value.js";

function refuse(what: string): never {
  throw new TypeError(`${what} cannot be written as Ginger text`);
}

/** Text that decodes to an equal value. It holds no shorthand, comments or line breaks. */
export function encode(value: Value): string {
  switch (value.kind) {
    case "name":
      return isName(value.value) ? value.value : refuse(`the name "${value.value}"`);
    case "member": {
      const parts = value.value.split(".");
      const valid = parts.length === 2 && parts.every(isName);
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
      return encodeGraph(value.value);
  }
}

function encodeGraph(graph: Graph<Value>): string {
  const bindings = Array.from(graph, ([name, edge]) => {
    if (name.kind !== "name") refuse(`an edge into a value of the kind ${name.kind}`);
    return `${encode(name)} = ${encodeEdge(edge)}`;
  });
  return bindings.length > 0 ? `{ ${bindings.join("; ")} }` : "{}";
}

function encodeEdge(chain: ValueEdge): string {
  let text = "";
  for (let edge = chain; ; edge = edge.ins[0]) {
    // In text, an int on an edge is shorthand for `!tupEl`.
    if (edge.carried?.kind === "int") refuse("an edge that carries an int");
    if (edge.carried) text += `${encode(edge.carried)} < `;
    if (edge.from === "value") return text + encode(edge.value);
    if (edge.ins.length !== 1) return `${text}(${edge.ins.map(encodeEdge).join(", ")})`;
  }
}
