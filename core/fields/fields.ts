// Which fields of its input a program reads, so that a reader need not build the others.
//
//     $(.ms > 900 ? map(tag => tag?.name, .tags) : .user.id)
//     {!ms: *, !tags: [{?name: *}], !user: {!id: *}}
//
// A value that may be seen in any other way, even in an error's message, is read whole (`*`).
import { LIST, MAP } from "../contract/kinds.js";
import { LONGEST_RECORD_KEY, MOST_RECORD_KEYS } from "../contract/records.js";
import type { Lambda } from "../resolve/operations.js";
import { usageOfInput } from "./infer.js";
import type { Usage } from "./usage.js";

/**
 * `keys` applies only to an object and `elements` only to an array: a reader builds any other value
 * whole. The order of the keys that it keeps cannot be seen.
 */
export type Fields =
  | { readonly kind: "whole" }
  | { readonly kind: "keys"; readonly keys: ReadonlyMap<string, Field> }
  | { readonly kind: "elements"; readonly element: Fields };

export interface Field {
  readonly fields: Fields;
  /**
   * If an object lacks this key, an error may name its nearest keys. So the reader must then keep
   * all of that object's keys. The values of those that are not read may be anything.
   */
  readonly isNeeded: boolean;
}

export const WHOLE: Fields = { kind: "whole" };

/** A usage may be circular, or share its parts many times over. These bound the tree made of it. */
const DEEPEST = 8;
const MOST_FIELDS = 1000;

/** Such a key is spelt in JSON as it is. */
function isPlain(key: string): boolean {
  return key.length <= LONGEST_RECORD_KEY && !/["\\\p{Cc}\p{Cs}]/u.test(key);
}

/** The fields of the argument of `main`. */
export function fieldsRead(main: Lambda): Fields {
  let count = 0;
  const fieldsOf = (usage: Usage, outer: readonly Usage[]): Fields => {
    const { root } = usage;
    const { isWhole, form, kinds, parts, needed } = root;
    if (isWhole || outer.includes(root) || outer.length === DEEPEST) return WHOLE;
    if (++count > MOST_FIELDS) return WHOLE;
    const inner = (part: Usage): Fields => fieldsOf(part, [...outer, root]);
    if (form === "elements" && kinds & LIST) {
      const element = inner(parts.get("element") as Usage);
      return element === WHOLE ? WHOLE : { kind: "elements", element };
    }
    const fitsRecord = parts.size < MOST_RECORD_KEYS && [...parts.keys()].every(isPlain);
    if (form === "elements" || !(kinds & MAP) || !fitsRecord) return WHOLE;
    const keys = new Map<string, Field>();
    for (const key of [...parts.keys()].sort()) {
      keys.set(key, { fields: inner(parts.get(key) as Usage), isNeeded: needed.has(key) });
    }
    return { kind: "keys", keys };
  };
  return fieldsOf(usageOfInput(main), []);
}

/** The fields of each record in a record mode, where the input is one record or the list of all. */
export function recordFields(input: Fields, each: boolean): Fields {
  if (each) return input;
  return input.kind === "elements" ? input.element : WHOLE;
}

/** What two programs read between them. */
export function eitherFields(left: Fields, right: Fields): Fields {
  if (left.kind === "elements" && right.kind === "elements") {
    return { kind: "elements", element: eitherFields(left.element, right.element) };
  }
  if (left.kind !== "keys" || right.kind !== "keys") return WHOLE;
  const keys = new Map(left.keys);
  for (const [key, field] of right.keys) {
    const other = keys.get(key) ?? field;
    const fields = other === field ? field.fields : eitherFields(other.fields, field.fields);
    keys.set(key, { fields, isNeeded: other.isNeeded || field.isNeeded });
  }
  return { kind: "keys", keys };
}

/** As an executable carries it: `*`, `[` and the element, or `{`, the fields and `}`. */
export function encodeFields(fields: Fields): string {
  if (fields.kind === "whole") return "*";
  if (fields.kind === "elements") return `[${encodeFields(fields.element)}`;
  const keys = [...fields.keys].map(
    ([key, field]) => `${field.isNeeded ? "!" : "?"}${key}"${encodeFields(field.fields)}`,
  );
  return `{${keys.join("")}}`;
}
