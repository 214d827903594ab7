// Makes one operation of a record whose keys are written in the source.
import { LONGEST_RECORD_KEY, MOST_RECORD_KEYS } from "../contract/records.js";
import { NIL_NODE, primitive } from "./nodes.js";
import type { Node } from "./operations.js";

function keyOf(node: Node): string | undefined {
  if (node.op !== "constant" || node.constant.kind !== "string") return undefined;
  return node.constant.value.length <= LONGEST_RECORD_KEY ? node.constant.value : undefined;
}

/** `!record < pairs` as one operation, if the text shows its keys and they fit a shape. */
export function recordLiteral(pairs: Node): Node | undefined {
  const fields = new Map<string, readonly Node[]>();
  let list = pairs;
  for (; list.op === "primitive" && list.name === "!cons"; list = list.args[1]) {
    const [pair] = list.args;
    const key = pair.op === "tuple" && pair.args.length === 2 ? keyOf(pair.args[0]) : undefined;
    if (key === undefined || fields.has(key) || fields.size === MOST_RECORD_KEYS) return undefined;
    fields.set(key, pair.args);
  }
  if (list !== NIL_NODE || fields.size === 0) return undefined;
  const column = (at: number): Node[] => Array.from(fields.values(), (pair) => pair[at]);
  return primitive("_record", [...column(0), ...column(1)]);
}
