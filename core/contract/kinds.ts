/** A set of kinds, one bit each, in the language's order of kinds. */
export type Kinds = number;

export const BOOL = 1;
export const INT = 2;
export const FLOAT = 4;
export const NAME = 8;
export const STRING = 16;
/** The empty tuple has a bit of its own, because it is false and has no elements. */
export const UNIT = 32;
/** A tuple of two or more. */
export const TUPLE = 64;
export const LIST = 128;
export const SET = 256;
export const MAP = 512;
export const ARRAY = 1024;
export const FUNCTION = 2048;
/** No value: what stands in for a shared edge on a path that has not evaluated it. */
export const UNSET = 4096;

export const NUMBER: Kinds = INT | FLOAT;
export const SEQ: Kinds = LIST | SET | MAP | ARRAY;
export const ANY: Kinds = UNSET - 1;

/** What `!kind` calls each bit, lowest first. */
export const KIND_NAMES: readonly string[] =
  "bool int float name string tuple tuple list set map array function".split(" ");

/** Words for a message or the manual: "a number", "a set or a map". */
export function describeKinds(kinds: Kinds): string {
  if (kinds === ANY) return "any value";
  if (kinds === UNIT) return "`()`";
  const words = KIND_NAMES.flatMap((name, bit) => {
    const kind = 1 << bit;
    if (!(kinds & kind)) return [];
    if (kind & NUMBER && (kinds & NUMBER) === NUMBER) return kind === INT ? ["a number"] : [];
    if (kind === UNIT) return kinds & TUPLE ? [] : ["`()`"];
    return [`${kind & (INT | ARRAY) ? "an" : "a"} ${name}`];
  });
  const last = words.pop();
  return words.length > 0 ? `${words.join(", ")} or ${last}` : `${last}`;
}
