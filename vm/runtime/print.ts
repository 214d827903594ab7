// Printed forms. Nesting is walked with a stack of its own, since values can be very deep.

import { BRIEF_LENGTH } from "../../core/contract/faults.js";
import { SET } from "../../core/contract/kinds.js";
import { own } from "../../gg/own.js";
import { formatFloat } from "../../gg/value.js";
import { payForText } from "./control/budget.js";
import { inQuotes } from "./control/memory-use.js";
import { Cursor } from "./lists.js";
import { isInt, toDouble } from "./numbers.js";
import { slice, unitsOf } from "./text/strings.js";
import {
  ArrayVersion,
  BoxedString,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  WholeFloat,
} from "./values.js";

/** A value with elements, as a notation writes it. */
export interface Brackets {
  readonly open: string;
  readonly close: string;
  readonly separator: string;
  readonly cursor: Cursor;
  /** How to write its elements, if not in the notation of the whole. */
  readonly inside?: Notation;
}

export type Notation = (value: RuntimeValue) => string | Brackets;

/** Pieces are joined in batches, because a string grown one piece at a time is a large tree. */
const BATCH = 4096;

/** With a `limit`, stops once the text is longer, and writes `...` for what is still lazy. */
export function write(root: RuntimeValue, notation: Notation, limit?: number): string {
  const open: Brackets[] = [];
  let pieces: string[] = [];
  let text = "";
  let length = 0;
  const emit = (piece: string): void => {
    payForText(piece.length);
    length += piece.length;
    if (pieces.push(piece) < BATCH) return;
    text += pieces.join("");
    pieces = [];
  };
  const enter = (form: string | Brackets): void => {
    if (typeof form !== "string") open.push(form);
    emit(typeof form === "string" ? form : form.open);
  };
  enter(notation(root));
  while (open.length > 0 && !(limit && length > limit)) {
    const innermost = open[open.length - 1];
    const { cursor, separator, close } = innermost;
    const before = cursor.count > 0 ? separator : "";
    const skipped = limit && cursor.wouldCompute;
    const element = skipped ? undefined : cursor.next();
    if (element === undefined) {
      emit(skipped ? `${before}...${close}` : close);
      open.pop();
    } else {
      emit(before);
      enter((own(innermost, "inside") ?? notation)(element));
    }
  }
  return text + pieces.join("");
}

export function showNumber(value: number | bigint | WholeFloat): string {
  return isInt(value) ? String(value) : formatFloat(toDouble(value));
}

function brackets(
  open: string,
  close: string,
  container: RuntimeValue[] | List | Keyed | ArrayVersion,
): Brackets {
  return { open, close, separator: ", ", cursor: new Cursor(container) };
}

function printedForm(value: RuntimeValue): string | Brackets {
  if (typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat) {
    return showNumber(value);
  }
  if (typeof value === "string" || value instanceof BoxedString) return inQuotes(unitsOf(value));
  if (typeof value === "boolean") return `!${value}`;
  if (value === null) return "()";
  if (value instanceof InternedName) return value.text;
  if (Array.isArray(value)) return brackets("(", ")", value);
  if (value instanceof List) return brackets("[", "]", value);
  if (value instanceof ArrayVersion) return brackets("!toArray < [", "]", value);
  if (!(value instanceof Keyed)) return "<fn>";
  return brackets(value.kind === SET ? "!toSet < [" : "!toMap < [", "]", value);
}

export function show(value: RuntimeValue): string {
  return typeof value === "number" ? showNumber(value) : write(value, printedForm);
}

/** As `show`, but a string stays as it is. */
export function showPlain(value: RuntimeValue): string {
  return typeof value === "string" || value instanceof BoxedString ? unitsOf(value) : show(value);
}

/** The start of the printed form, for a message. It computes nothing lazy. */
export function showBriefly(value: RuntimeValue): string {
  const limit = 2 * BRIEF_LENGTH;
  const shortForm: Notation = (part) => {
    // Showing a host's object would run its getters, and list keys that nobody has paid for.
    if (part instanceof Keyed && part.source?.path) return "!toMap < [...]";
    const isText = typeof part === "string" || part instanceof BoxedString;
    return printedForm(isText ? slice(part, 0, limit) : part);
  };
  const characters = Array.from(write(value, shortForm, limit).slice(0, limit + 1));
  const start = characters.slice(0, BRIEF_LENGTH).join("");
  return characters.length > BRIEF_LENGTH ? `${start}...` : start;
}
