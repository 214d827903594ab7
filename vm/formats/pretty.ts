// Compact JSON, indented as `JSON.stringify` does it.
import { payForText } from "../runtime/control/budget.js";
import { joined, willAllocate } from "../runtime/control/memory-use.js";

export type JsonPainter = (role: "key" | "string" | "number" | "word", text: string) => string;

/** Pieces are joined in batches, because a string grown one piece at a time is a large tree. */
const BATCH = 4096;

function tokenEnd(json: string, start: number): number {
  let end = start + 1;
  if (json.charCodeAt(start) === 34) {
    for (let unit = json.charCodeAt(end); unit !== 34; unit = json.charCodeAt(end)) {
      end += unit === 92 ? 2 : 1;
    }
    return end + 1;
  }
  for (; end < json.length; end++) {
    const unit = json.charCodeAt(end);
    if (unit === 44 || unit === 93 || unit === 125) break;
  }
  return end;
}

function painted(token: string, isKey: boolean, paint: JsonPainter): string {
  if (token[0] === '"') return paint(isKey ? "key" : "string", token);
  return paint(token[0] >= "a" ? "word" : "number", token);
}

export function indented(json: string, paint: JsonPainter | undefined): string {
  // Reading the text first copies it, since it was made in pieces.
  willAllocate(json.length);
  const breaks = ["\n"];
  let batch: string[] = [];
  let [text, depth] = ["", 0];
  for (let at = 0; at < json.length; at++) {
    const unit = json.charCodeAt(at);
    if (unit === 91 || unit === 123) {
      // A closing bracket's code is two more than its opening one's.
      if (json.charCodeAt(at + 1) === unit + 2) {
        batch.push(json[at], json[++at]);
        continue;
      }
      if (++depth === breaks.length) breaks.push(`${breaks[depth - 1]}  `);
      batch.push(json[at], breaks[depth]);
    } else if (unit === 93 || unit === 125) {
      batch.push(breaks[--depth], json[at]);
    } else if (unit === 44) {
      batch.push(",", breaks[depth]);
    } else if (unit === 58) {
      batch.push(": ");
    } else {
      const end = tokenEnd(json, at);
      const token = json.slice(at, end);
      batch.push(paint ? painted(token, json[end] === ":", paint) : token);
      at = end - 1;
    }
    payForText(2 * depth);
    if (batch.length < BATCH) continue;
    text += joined(batch);
    batch = [];
  }
  return text + joined(batch);
}
