// What compiled code does with strings in place. compiler/runtime/values/text.h describes the cells.
import { BOOL, INT, STRING } from "../../core/contract/kinds.js";
import { type Atom, boolAtom, intAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";

/** A constant of up to this many bytes is compared with no call. It has one word for each eight. */
const LONGEST_COMPARED = 16;

/** The fields of a short string's cell: its counts, and then its bytes. */
function wordsOf(text: string): bigint[] {
  const bytes = Buffer.from(text);
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 8) * 8);
  const words = [(BigInt([...text].length) << 32n) | BigInt(bytes.length)];
  for (let at = 0; at < padded.length; at += 8) words.push(padded.readBigInt64LE(at));
  return words;
}

/** Whether `value` equals `constant`. Nothing unless that is a short string. */
export function equalsShortText(
  b: Builder,
  value: TypedValue,
  { atoms: [constant], type }: TypedValue,
): Atom | undefined {
  if (type.kinds !== STRING || constant.kind !== "string" || b.frugal) return undefined;
  if (Buffer.byteLength(constant.value) > LONGEST_COMPARED) return undefined;
  const words = wordsOf(constant.value);
  // Each word is there to read only if the counts are equal.
  const from = (at: number, isSoFar: Atom): Atom => {
    if (at === words.length) return isSoFar;
    const next = (): TypedValue => {
      const word = b.pure("stringWord", "int", value.atoms[0], intAtom(at));
      return b.scalar(BOOL, from(at + 1, b.pure("eq", "bool", word, intAtom(words[at]))));
    };
    return b.branch(isSoFar, next, () => b.scalar(BOOL, boolAtom(false))).atoms[0];
  };
  return from(0, b.test(value, STRING));
}

export function stringSize(b: Builder, string: Atom): Atom {
  return b.pure("lshr", "int", b.pure("stringWord", "int", string, intAtom(0)), intAtom(32));
}

/** The code point at `key` as a string, if that is an index from the start. */
export function letterOr(
  b: Builder,
  { atoms: [string] }: TypedValue,
  key: TypedValue,
  otherwise: () => TypedValue,
): TypedValue {
  if (key.type.kinds !== INT) return otherwise();
  const [index] = key.atoms;
  const isInside = b.pure("below", "bool", index, stringSize(b, string));
  const letter = (): TypedValue => b.runtime("letter_at", b.types.of(STRING), string, index);
  return b.branch(isInside, letter, otherwise, true);
}
