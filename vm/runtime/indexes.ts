// `!at` of what is neither a map nor an array. std/indexes.gg has the same for executables.
import { FAULTS } from "../../core/contract/faults.js";
import { INT } from "../../core/contract/kinds.js";
import { fail } from "./control/failure.js";
import { Cursor } from "./lists.js";
import { sizeOfText, slice } from "./text/strings.js";
import { kindOf, List, type RuntimeValue, type Text } from "./values.js";

export type Positional = List | Text | RuntimeValue[] | null;

function inList(list: List, key: number): RuntimeValue | undefined {
  let index = key;
  if (key < 0) {
    const counter = new Cursor(list);
    while (counter.next() !== undefined) index++;
  }
  if (index < 0) return undefined;
  const cursor = new Cursor(list);
  let element = cursor.next();
  while (element !== undefined && cursor.count <= index) element = cursor.next();
  return element;
}

function find(c: Positional, key: number): RuntimeValue | undefined {
  if (c === null) return undefined;
  if (c instanceof List) return inList(c, key);
  if (Array.isArray(c)) return c.at(key);
  const size = sizeOfText(c);
  const index = key < 0 ? key + size : key;
  return index >= 0 && index < size ? slice(c, index, index + 1) : undefined;
}

export function atPosition(c: Positional, key: RuntimeValue): RuntimeValue {
  if (kindOf(key) !== INT) fail(FAULTS.indexKind, c, key);
  const found = find(c, Number(key));
  return found === undefined ? fail(FAULTS.missingIndex, c, key) : found;
}
