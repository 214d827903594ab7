// What is known of a value, which also decides how it is held.
import {
  ARRAY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  KIND_NAMES,
  type Kinds,
  MAP,
  NAME,
  NUMBER,
  SEQ,
  STRING,
  TUPLE,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import type { Lambda } from "../../core/resolve/operations.js";
import type { Representation } from "../typed/form.js";

/** Beside `LIST`: some of its cells may be lazy. */
export const LAZY: Kinds = UNSET * 2;

/** The kinds that a word holds by itself, and that equal only the same word. */
export const PLAIN_WORDS: Kinds = BOOL | NAME | UNIT | UNSET;

export interface RecordType {
  /** In the order of their slots. */
  readonly keys: readonly string[];
  readonly fields: readonly Type[];
}

/** Equal for records of the same shape. */
export function spellKeys(record: RecordType | undefined): string {
  return record ? JSON.stringify(record.keys) : "";
}

export interface ClosureType {
  readonly lambda: Lambda;
  readonly captures: readonly Type[];
}

/**
 * Where `fields`, `element` or `closures` is missing although `kinds` calls for it, all that is
 * known of those parts is `deep`. That is how recursive data is typed.
 */
export interface TypeParts {
  readonly kinds: Kinds;
  /**
   * A tuple, record or closure whose parts are held one by one, a range held as three ints, or a walk:
   * the list of an array's elements, held as the array and an index. A number that may be of either
   * kind is held as a float, an int, and whether it is the float. If it is not, the float is NaN.
   */
  readonly unbuilt?: "tuple" | "closure" | "record" | "range" | "walk" | "number";
  readonly fields?: readonly Type[];
  /** Of a list, a set, an array or, as a pair, a map. */
  readonly element?: Type;
  /** Beside `element`, if all of its maps are records of one shape. */
  readonly record?: RecordType;
  readonly closures?: readonly ClosureType[];
  /** The kinds of everything inside, at any depth. */
  readonly deep?: Kinds;
}

/** Equal types are one object. */
export interface Type extends TypeParts {
  readonly id: number;
  readonly deep: Kinds;
  /** The registers that hold a value of the type. */
  readonly layout: readonly Representation[];
  /** How deeply unbuilt values nest in it, and how many there are. */
  readonly height: number;
  readonly weight: number;
}

/** The types that an unbuilt tuple, record or closure is made of. */
export function partsOf(type: TypeParts): readonly Type[] {
  if (type.unbuilt === "tuple") return type.fields ?? [];
  if (type.unbuilt === "record") return type.record?.fields ?? [];
  return type.unbuilt === "closure" ? (type.closures?.[0].captures ?? []) : [];
}

/** How a value of these kinds is held in a cell's field. */
export function wordFor(kinds: Kinds): Representation {
  if (!(kinds & ~PLAIN_WORDS)) return "word";
  if (!(kinds & ~(PLAIN_WORDS | NUMBER))) return "number";
  return kinds & ~(STRING | TUPLE | ARRAY | FUNCTION) ? "value" : "cell";
}

const SCALAR_LAYOUTS: ReadonlyMap<Kinds, Representation[]> = new Map([
  [0, []],
  [UNIT, []],
  [UNSET, []],
  [INT, ["int"]],
  [FLOAT, ["float"]],
  [BOOL, ["bool"]],
]);

export function layoutOf(type: TypeParts): readonly Representation[] {
  if (type.unbuilt === "range") return ["int", "int", "int"];
  if (type.unbuilt === "walk") return ["value", "int"];
  if (type.unbuilt === "number") return ["float", "int", "bool"];
  if (type.unbuilt) return partsOf(type).flatMap((part) => part.layout);
  return SCALAR_LAYOUTS.get(type.kinds) ?? [wordFor(type.kinds)];
}

/** Whether values of the type are held as one tagged word. */
export function isWord(type: Type): boolean {
  return !type.unbuilt && !SCALAR_LAYOUTS.has(type.kinds);
}

/**
 * Whether a recursion should pass it in a cell. In parts, it would take more than the machine's 16
 * registers, and so be copied into every frame.
 */
export function isWide(type: Type): boolean {
  return type.layout.length > 16;
}

/** For each register of the layout, whether it may hold a lazy list. */
export function streamsOf(type: Type): boolean[] {
  if (isWord(type)) return [((type.kinds | type.deep) & LAZY) !== 0];
  if (type.unbuilt === "walk") return [(type.deep & LAZY) !== 0, false];
  return type.unbuilt === "range" || type.unbuilt === "number" || !type.unbuilt
    ? type.layout.map(() => false)
    : partsOf(type).flatMap(streamsOf);
}

/** For people. Cells are in angle brackets. */
export function describeType(type: Type, levels: number = 3): string {
  if (type.unbuilt === "range" || type.unbuilt === "number") return type.unbuilt;
  if (type.unbuilt === "walk") return `walk of ${describeType(type.element as Type, levels)}`;
  const inner = (parts: readonly Type[] | undefined): string =>
    parts && levels > 0 ? parts.map((part) => describeType(part, levels - 1)).join(", ") : "…";
  const alternatives = KIND_NAMES.flatMap((name, bit) => {
    const kind = type.kinds & (1 << bit);
    if (kind === UNIT) return ["()"];
    if (kind === TUPLE)
      return [type.unbuilt ? `(${inner(type.fields)})` : `<${inner(type.fields)}>`];
    if (kind === MAP && type.record) {
      const text = `{${type.record.keys.join(", ")}: ${inner(type.record.fields)}}`;
      return [type.unbuilt ? text : `<${text}>`];
    }
    if (kind & SEQ)
      return [
        `${type.kinds & LAZY ? "lazy " : ""}${name} of ${inner(type.element && [type.element])}`,
      ];
    if (kind === FUNCTION) return type.closures?.map(({ lambda }) => `fn ${lambda.name}`) ?? [name];
    return kind ? [name] : [];
  });
  return alternatives.join(" | ") || (type.kinds ? "unset" : "never");
}
