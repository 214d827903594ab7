// The primitives on arrays. The type of the elements says how they are packed: see layout.ts.
import { FAULTS } from "../../core/contract/faults.js";
import { ARRAY, BOOL, FLOAT, INT, type Kinds, NUMBER } from "../../core/contract/kinds.js";
import { ARRAY_FIELDS, NAN_INT_BITS, NAN_ZERO, PACKINGS, type Packing } from "../layout.js";
import { type ArrayUpdate, type Atom, boolAtom, intAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import { describeFlat, flatOf, flatten, mayBeFlat, readFlat, writeFlat } from "./flat.js";
import type { Lowering } from "./numbers.js";
import type { Type } from "./type.js";

const RAW: ReadonlyMap<Kinds, Exclude<Packing, "value">> = new Map([
  [INT, "int"],
  [FLOAT, "float"],
  [BOOL, "bool"],
]);

/** How an array of such elements is written, unless it is flat or holds ints and floats. */
export function packingOf(element: Type): Packing {
  return RAW.get(element.kinds) ?? "value";
}

function packingAtom(packing: Packing): Atom {
  return intAtom(PACKINGS.indexOf(packing));
}

/** Whether an array that is written as words may still be packed as when its type was narrower. */
function mayBeRaw(element: Type): boolean {
  return (element.kinds & (INT | FLOAT | BOOL)) !== 0 || mayBeFlat(element);
}

function isPacked(b: Builder, array: Atom, packing: Packing): Atom {
  return b.pure("eq", "bool", b.pure("arrayPacking", "int", array), packingAtom(packing));
}

/** From an array of ints and floats. Most such are packed as floats: see `NAN_ZERO`. */
function numberAt(b: Builder, array: Atom, index: Atom): TypedValue {
  const type = b.types.number;
  const among = (): TypedValue => {
    const float = b.pure("floatAt", "float", array, index);
    const bits = b.pure("floatToBits", "int", float);
    const int = b.pure("sub", "int", bits, intAtom(NAN_ZERO));
    return { type, atoms: [float, int, b.pure("feq", "bool", float, float)] };
  };
  const int = (): TypedValue => b.scalar(INT, b.pure("intAt", "int", array, index));
  const word = (): TypedValue => {
    const boxed = wordAt(b, array, index, b.types.of(NUMBER));
    return { type, atoms: b.convert(boxed, type) };
  };
  const otherwise = (): TypedValue => b.branch(isPacked(b, array, "int"), int, word);
  return b.branch(isPacked(b, array, "float"), among, otherwise, true);
}

/** The bits of an int or a float in an array of floats, and whether they can stand for it. */
function amongFloats(b: Builder, { type, atoms: [atom] }: TypedValue): [bits: Atom, fits: Atom] {
  if (type.kinds === FLOAT) return [atom, boolAtom(true)];
  const plus = (amount: bigint): Atom => b.pure("add", "int", atom, intAtom(amount));
  const half = 1n << BigInt(NAN_INT_BITS - 1);
  return [
    b.pure("bitsToFloat", "float", plus(NAN_ZERO)),
    b.pure("below", "bool", plus(half), intAtom(2n * half)),
  ];
}

function wordAt(b: Builder, array: Atom, index: Atom, type: Type): TypedValue {
  return b.load(array, b.pure("add", "int", index, intAtom(ARRAY_FIELDS.elements)), type);
}

export function arraySize(b: Builder, array: Atom): Atom {
  return b.pure("arraySize", "int", array);
}

/** The element at an index that is within bounds. */
export function elementAt(b: Builder, array: Atom, index: Atom, type: Type): TypedValue {
  const flat = flatOf(type);
  if (flat) return readFlat(b, flat, array, index);
  const packing = packingOf(type);
  if (packing !== "value") return { type, atoms: [b.pure(`${packing}At`, packing, array, index)] };
  if (type.kinds === NUMBER && !b.frugal) return numberAt(b, array, index);
  const word = (): TypedValue => wordAt(b, array, index, type);
  if (!mayBeRaw(type)) return word();
  return b.branch(isPacked(b, array, "value"), word, () =>
    b.runtime("array_at", type, array, index),
  );
}

/** Makes `array` ready with `prepare`, and then stores `value` in it with `store`. */
function write(
  b: Builder,
  array: TypedValue,
  [prepare, store]: readonly ArrayUpdate[],
  index: readonly Atom[],
  value: TypedValue,
): TypedValue {
  const before = b.types.elementOf(array.type);
  const type = b.types.join(array.type, b.types.seq(ARRAY, value.type));
  const packing = packingOf(b.types.elementOf(type));
  const isMixed = b.types.elementOf(type).kinds === NUMBER;
  const update = (name: ArrayUpdate, ...args: Atom[]): Atom =>
    b.emit({ op: "update", name, packing: isMixed ? "float" : packing }, args, ["cell"])[0];
  const [cell] = array.atoms;
  const flat = flatOf(b.types.elementOf(type));
  if (flat) {
    const raw = flatten(b, flat, value);
    const at = index[0] ?? arraySize(b, cell);
    const ready = index[0]
      ? update(prepare, cell)
      : b.runtime("array_extend", type, cell, ...describeFlat(flat)).atoms[0];
    return { type, atoms: [writeFlat(b, flat, ready, at, raw)] };
  }
  if (isMixed) {
    return b.byKind(value, (number) => {
      const [raw, fits] = amongFloats(b, number);
      return b.branch(
        b.all([isPacked(b, cell, "float"), fits]),
        () => ({ type, atoms: [update(store, update(prepare, cell), ...index, raw)] }),
        () =>
          b.runtime("array_put_number", type, cell, index[0] ?? arraySize(b, cell), b.word(number)),
        true,
      );
    });
  }
  const element = packing === "value" ? b.word(value) : value.atoms[0];
  const packed = packing === "value" && mayBeRaw(before) ? update("widen", cell) : cell;
  return { type, atoms: [update(store, update(prepare, packed), ...index, element)] };
}

function intKey(b: Builder, array: TypedValue, key: TypedValue, site: Atom): TypedValue {
  b.require(b.test(key, INT), FAULTS.indexKind, site, array, key);
  return b.assume(key, INT);
}

export const putElement: Lowering = (b, [array, key, value], site) => {
  const index = intKey(b, array, key, site);
  const size = arraySize(b, array.atoms[0]);
  const isInside = b.pure("below", "bool", index.atoms[0], size);
  b.require(isInside, FAULTS.putIndex, site, index, b.scalar(INT, size));
  return write(b, array, ["unshare", "set"], index.atoms, value);
};

export const ARRAY_PRIMITIVES = {
  "!fill": (b, [count, value], site) => {
    const [size] = count.atoms;
    b.require(b.pure("le", "bool", intAtom(0), size), FAULTS.negativeCount, site, count);
    const type = b.types.seq(ARRAY, value.type);
    const flat = flatOf(b.types.elementOf(type));
    if (flat) {
      const [blank] = b.runtime("array_flat", type, site, size, ...describeFlat(flat)).atoms;
      return b.runtime(
        "array_spread",
        type,
        writeFlat(b, flat, blank, intAtom(0), flatten(b, flat, value)),
      );
    }
    return b.runtime(
      "array_fill",
      type,
      site,
      size,
      b.word(value),
      packingAtom(value.type.kinds === NUMBER ? "float" : packingOf(value.type)),
    );
  },
  "!push": (b, [array, value]) => write(b, array, ["reserve", "append"], [], value),
  "!pop": (b, [{ type, atoms }], site) => {
    b.require(b.pure("lt", "bool", intAtom(0), arraySize(b, atoms[0])), FAULTS.emptyPop, site);
    return b.runtime("array_pop", type, atoms[0]);
  },
  _emptyArray: (b) =>
    b.runtime("array_new", b.types.seq(ARRAY, b.types.never), packingAtom("value")),
  _at: (b, [given, key], site) => {
    const array = b.assume(given, ARRAY);
    const index = intKey(b, array, key, site);
    const size = arraySize(b, array.atoms[0]);
    const fromEnd = (): TypedValue => {
      const wrapped = b.pure("add", "int", index.atoms[0], size);
      b.require(b.pure("below", "bool", wrapped, size), FAULTS.missingIndex, site, array, index);
      return b.scalar(INT, wrapped);
    };
    const inside = b.branch(
      b.pure("below", "bool", index.atoms[0], size),
      () => index,
      fromEnd,
      true,
    );
    return elementAt(b, array.atoms[0], inside.atoms[0], b.types.elementOf(array.type));
  },
} satisfies Record<string, Lowering>;
