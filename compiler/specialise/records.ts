// Records, and JSON as a string. compiler/runtime/values/map.h describes the cells.
import { BOOL, INT, LIST, MAP, NUMBER, STRING, UNIT, UNSET } from "../../core/contract/kinds.js";
import { keysAndValues, LONGEST_RECORD_KEY } from "../../core/contract/records.js";
import type { Primitive } from "../../core/resolve/operations.js";
import { IMMEDIATES } from "../layout.js";
import { type Atom, boolAtom, intAtom, wordAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import type { Lowering } from "./numbers.js";
import { shapeCell } from "./shapes.js";
import { type RecordType, type Type, wordFor } from "./type.js";
import type { Types } from "./types.js";

interface Shape {
  readonly keys: readonly string[];
  readonly cell: Atom;
}

/** The literals met so far. Inference follows the data, so it meets one before its readers. */
const literals: WeakMap<Types, Map<string, Shape>> = new WeakMap();

/** A reader tests for this many shapes in line, before it asks the runtime. */
const MOST_GUESSES = 2;

/** A wider record stays in a cell, since anything but a constant key would build it anew. */
const MOST_UNBUILT = 12;

function recordOf(b: Builder, keys: readonly string[], values: readonly TypedValue[]): TypedValue {
  const shapes = literals.get(b.types) ?? new Map();
  literals.set(b.types, shapes.set(JSON.stringify(keys), { keys, cell: shapeCell(keys) }));
  const types = values.map(({ type }) => type);
  const record = b.compose(b.types.record(keys, types), values);
  return keys.length > MOST_UNBUILT ? b.build(record) : record;
}

/** The key, if it is a constant that a shape can hold. */
function nameOf({ type, atoms: [atom] }: TypedValue): string | undefined {
  const isName = type.kinds === STRING && atom.kind === "string";
  return isName && atom.value.length <= LONGEST_RECORD_KEY ? atom.value : undefined;
}

/** The value in `slot` of a map whose type knows its shape. */
export function fieldAt(
  b: Builder,
  map: TypedValue,
  { fields }: RecordType,
  slot: number,
): TypedValue {
  if (map.type.unbuilt) return b.partsOf(map)[slot];
  const layout = ["cell" as const, ...fields.map(({ kinds }) => wordFor(kinds))];
  return b.load(map.atoms[0], intAtom(1 + slot), fields[slot], layout);
}

/** The primitive's result, if its first argument is a record whose type settles that. */
export function onKnownShape(
  b: Builder,
  primitive: Primitive,
  [map, key, third]: readonly TypedValue[],
): TypedValue | undefined {
  const record = map?.type.kinds === MAP ? map.type.record : undefined;
  if (!record) return undefined;
  const { keys } = record;
  if (primitive === "_ordered") return map;
  if (primitive === "_size") return b.scalar(INT, intAtom(keys.length));
  const name = key && nameOf(key);
  if (name === undefined) return undefined;
  const slot = keys.indexOf(name);
  if (primitive === "!has") return b.scalar(BOOL, boolAtom(slot >= 0));
  if (primitive === "!get" || primitive === "_step")
    return slot < 0 ? third : fieldAt(b, map, record, slot);
  const after = slot < 0 ? [...keys, name] : keys;
  if (primitive !== "!put" || after.length > MOST_UNBUILT) return undefined;
  const values = after.map((each, at) => (each === name ? third : fieldAt(b, map, record, at)));
  return recordOf(b, after, values);
}

/** The type of a record in its cell once `key` has a new value, if that leaves its shape as it is. */
export function withField(
  types: Types,
  { record }: Type,
  key: TypedValue,
  value: Type,
): Type | undefined {
  const slot = record?.keys.indexOf(nameOf(key) as string) ?? -1;
  if (!record || slot < 0) return undefined;
  return types.built(types.record(record.keys, record.fields.with(slot, value)));
}

/** All other operations take a map in its cell. */
export function inCell(b: Builder, value: TypedValue): TypedValue {
  return value.type.unbuilt === "record" ? b.build(value) : value;
}

/** The value of `key`, which has `type`: one load if the map has a literal's shape. */
export function fieldOr(
  b: Builder,
  map: TypedValue,
  key: TypedValue,
  type: Type,
  otherwise: () => TypedValue,
): TypedValue {
  const name = nameOf(key);
  if (b.frugal || name === undefined || type.kinds === 0) return otherwise();
  const known = map.type.record?.keys.includes(name) && onKnownShape(b, "!get", [map, key]);
  if (known) return known;
  const shapes = [...(literals.get(b.types)?.values() ?? [])]
    .filter(({ keys }) => keys.includes(name))
    .slice(0, MOST_GUESSES);
  const [holder] = map.atoms;
  if (shapes.length === 0 || holder.kind !== "variable") return otherwise();
  // The first field of any other map's cell is no shape.
  const has = ({ cell }: Shape): Atom =>
    b.branch(
      b.pure("eq", "bool", holder, wordAtom(IMMEDIATES.EMPTY_MAP)),
      () => b.scalar(BOOL, boolAtom(false)),
      () => {
        const [first] = b.emit({ op: "load", fields: undefined }, [holder, intAtom(0)], ["word"]);
        return b.scalar(BOOL, b.pure("eq", "bool", first, cell));
      },
      false,
    ).atoms[0];
  const guess = ([shape, ...others]: readonly Shape[]): TypedValue => {
    if (!shape) return otherwise();
    const read = (): TypedValue => b.load(holder, intAtom(1 + shape.keys.indexOf(name)), type);
    return b.branch(has(shape), read, () => guess(others), true);
  };
  return guess(shapes);
}

export const RECORD_PRIMITIVES = {
  _record: (b, args) => {
    const [keys, values] = keysAndValues(args);
    return recordOf(b, keys.map(nameOf) as string[], values);
  },
  _ordered: (b, [map]) => b.runtime("ordered", map.type, map.atoms[0]),
  _arrivals: (b, [map]) =>
    b.runtime("arrivals", b.types.seq(LIST, b.types.elementOf(map.type)), map.atoms[0]),
  "!toJson": (b, [value], site) => b.runtime("to_json", b.types.of(STRING), site, b.word(value)),
  "!parseJson": (b, [text, fallback], site) => {
    const json = b.types.of(BOOL | NUMBER | STRING | UNIT | LIST | MAP);
    const type = fallback ? b.types.join(json, b.types.of(UNSET)) : json;
    const value = b.runtime("parse_json", type, site, text.atoms[0], intAtom(fallback ? 1 : 0));
    if (!fallback) return value;
    return b.branch(
      b.test(value, UNSET),
      () => fallback,
      () => b.assume(value, ~UNSET),
    );
  },
} satisfies Record<string, Lowering>;
