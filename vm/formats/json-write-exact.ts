// The exact JSON writer, which takes a value of any kind and depth, and refuses what JSON lacks.

import { FAULTS } from "../../core/contract/faults.js";
import { MAP } from "../../core/contract/kinds.js";
import { fail } from "../runtime/control/failure.js";
import { inQuotes } from "../runtime/control/memory-use.js";
import { Cursor } from "../runtime/lists.js";
import { entriesInOrder } from "../runtime/maps/maps.js";
import { find } from "../runtime/maps/tree.js";
import { type Brackets, type Notation, showNumber, write } from "../runtime/print.js";
import { textOf, unitsOf } from "../runtime/text/strings.js";
import {
  ArrayVersion,
  BoxedString,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  WholeFloat,
} from "../runtime/values.js";

function spellingOf(value: RuntimeValue): string | undefined {
  if (value instanceof InternedName) return value.text;
  return typeof value === "string" || value instanceof BoxedString ? unitsOf(value) : undefined;
}

function entryNotation(map: Keyed): Notation {
  return (entry) => {
    const [key, value] = entry as RuntimeValue[];
    const spelling = spellingOf(key) ?? fail(FAULTS.jsonKey, key);
    if (key instanceof InternedName && find(map.tree, textOf(spelling))) {
      fail(FAULTS.jsonKeyTwice, textOf(spelling));
    }
    const open = `${inQuotes(spelling)}:`;
    return { open, close: "", separator: "", cursor: new Cursor([value]) };
  };
}

function jsonForm(value: RuntimeValue, keepOrder: boolean): string | Brackets {
  if (typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat) {
    return showNumber(value);
  }
  if (typeof value === "boolean" || value === null) return String(value);
  if (value instanceof Keyed && value.kind === MAP) {
    const inside = entryNotation(value);
    const cursor = new Cursor(keepOrder ? entriesInOrder(value) : value);
    return { open: "{", close: "}", separator: ",", cursor, inside };
  }
  if (
    Array.isArray(value) ||
    value instanceof List ||
    value instanceof ArrayVersion ||
    value instanceof Keyed
  ) {
    return { open: "[", close: "]", separator: ",", cursor: new Cursor(value) };
  }
  return inQuotes(spellingOf(value) ?? fail(FAULTS.jsonFunction));
}

/** With `keepOrder`, keys come in the order that their map remembers, and else ascending. */
export function writeJson(value: RuntimeValue, keepOrder: boolean = false): string {
  return write(value, (part) => jsonForm(part, keepOrder));
}
