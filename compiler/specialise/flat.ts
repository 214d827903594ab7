// Arrays of tuples or records whose fields are all ints and floats. They hold the raw fields side by
// side, so that an element is read into registers and has no cell.
import { FLOAT, INT, MAP, NUMBER, TUPLE } from "../../core/contract/kinds.js";
import { flatPacking, IMMEDIATES, MOST_FLAT } from "../layout.js";
import { type Atom, intAtom, wordAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import { fieldAt } from "./records.js";
import { shapeCell } from "./shapes.js";
import type { Type } from "./type.js";

export interface Flat {
  readonly fields: readonly Type[];
  /** Of a record. */
  readonly keys: readonly string[] | undefined;
  /** What the array's cell says of them. */
  readonly packing: number;
}

function fits(fields: readonly Type[], test: (field: Type) => boolean): boolean {
  return fields.length > 0 && fields.length <= MOST_FLAT && fields.every(test);
}

/** Nothing unless an array of such elements is flat. */
export function flatOf({ kinds, fields: inTuple, record }: Type): Flat | undefined {
  const fields = kinds === TUPLE ? inTuple : kinds === MAP ? record?.fields : undefined;
  if (!fields || !fits(fields, (each) => each.kinds === INT || each.kinds === FLOAT))
    return undefined;
  return {
    fields,
    keys: record?.keys,
    packing: flatPacking(fields.map((each) => each.kinds === FLOAT)),
  };
}

/** Whether an array of such elements may have been written when its type was narrow enough to be flat. */
export function mayBeFlat({ kinds, deep, fields, record }: Type): boolean {
  const may = (known: readonly Type[] | undefined): boolean =>
    known ? fits(known, (each) => (each.kinds & NUMBER) !== 0) : (deep & NUMBER) !== 0;
  return ((kinds & TUPLE) !== 0 && may(fields)) || ((kinds & MAP) !== 0 && may(record?.fields));
}

/** What the runtime needs to make such an array. */
export function describeFlat({ packing, keys }: Flat): Atom[] {
  return [intAtom(packing), keys ? shapeCell(keys) : wordAtom(IMMEDIATES.UNIT)];
}

function slotsOf(
  b: Builder,
  { fields }: Flat,
  index: Atom,
): { slot: Atom; packing: "int" | "float" }[] {
  const first = b.pure("mul", "int", index, intAtom(fields.length));
  return fields.map(({ kinds }, at) => ({
    slot: b.pure("add", "int", first, intAtom(at)),
    packing: kinds === INT ? "int" : "float",
  }));
}

export function readFlat(b: Builder, flat: Flat, array: Atom, index: Atom): TypedValue {
  const { keys, fields } = flat;
  return {
    type: keys ? b.types.record(keys, fields) : b.types.tuple(fields),
    atoms: slotsOf(b, flat, index).map(({ slot, packing }) =>
      b.pure(`${packing}At`, packing, array, slot),
    ),
  };
}

/** The raw fields of an element. */
export function flatten(b: Builder, { keys, fields }: Flat, value: TypedValue): Atom[] {
  const parts = keys
    ? keys.map((_, at) => fieldAt(b, value, { keys, fields }, at))
    : b.elementsOf(value, fields.length);
  return parts.map(({ atoms }) => atoms[0]);
}

/** Takes over a unique array, and gives it back. */
export function writeFlat(
  b: Builder,
  flat: Flat,
  array: Atom,
  index: Atom,
  raw: readonly Atom[],
): Atom {
  return slotsOf(b, flat, index).reduce(
    (before, { slot, packing }, at) =>
      b.emit({ op: "update", name: "set", packing }, [before, slot, raw[at]], ["cell"])[0],
    array,
  );
}
