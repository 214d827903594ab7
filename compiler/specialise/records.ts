// Records, and JSON as a string. compiler/runtime/map.h describes the cells.
import { BOOL, LIST, MAP, NUMBER, STRING, UNIT, UNSET } from "../../core/kinds.js";
import { keysAndValues } from "../../core/records.js";
import { IMMEDIATES } from "../layout.js";
import { type Atom, boolAtom, intAtom, wordAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import type { Lowering } from "./numbers.js";
import type { Type } from "./type.js";
import type { Types } from "./types.js";

interface Shape {
  readonly keys: readonly string[];
  readonly cell: Atom;
}

/** The literals met so far. Inference follows the data, so it meets one before its readers. */
const literals: WeakMap<Types, Map<string, Shape>> = new WeakMap();

/** A reader tests for this many shapes in line, before it asks the runtime. */
const MOST_GUESSES = 2;

function shapeOf(b: Builder, atoms: readonly Atom[]): Shape {
  const keys = atoms.map((atom) => (atom as { value: string }).value);
  const ascending = [...keys.keys()].sort((x, y) =>
    Buffer.compare(Buffer.from(keys[x]), Buffer.from(keys[y])),
  );
  const slots = ascending.map((slot) => b.wordOfAtom(intAtom(slot)));
  const shape = { keys, cell: b.make("TUPLE", [...atoms, ...slots]) };
  literals.set(b.types, (literals.get(b.types) ?? new Map()).set(JSON.stringify(keys), shape));
  return shape;
}

/** The value of `key`, which has `type`: one load if the map has a literal's shape. */
export function fieldOr(
  b: Builder,
  map: TypedValue,
  key: TypedValue,
  type: Type,
  otherwise: () => TypedValue,
): TypedValue {
  const name = key.type.kinds === STRING ? key.atoms[0] : undefined;
  if (b.frugal || name?.kind !== "string" || type.kinds === 0) return otherwise();
  const shapes = [...(literals.get(b.types)?.values() ?? [])]
    .filter(({ keys }) => keys.includes(name.value))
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
    const read = (): TypedValue =>
      b.load(holder, intAtom(1 + shape.keys.indexOf(name.value)), type);
    return b.branch(has(shape), read, () => guess(others), true);
  };
  return guess(shapes);
}

export const RECORD_PRIMITIVES = {
  _record: (b, args) => {
    const { types } = b;
    const [keys, values] = keysAndValues(args);
    const { cell } = shapeOf(
      b,
      keys.map(({ atoms }) => atoms[0]),
    );
    const value = types.joinAll(values.map(({ type }) => types.built(type)));
    const record = b.make("RECORD", [cell, ...values.map((each) => b.word(each))]);
    return { type: types.seq(MAP, types.tuple([types.of(STRING), value])), atoms: [record] };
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
