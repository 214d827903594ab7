// How a native value fits in one 64-bit word. The C runtime gets these through its header.
//
//   ……1  an int of 63 bits            .100  a name, a bool or an empty value: see IMMEDIATES
//   …10  a float, rotated             .000  a pointer to a cell
//
// A cell starts with a 32-bit reference count, an 8-bit tag, and its size in words (24 bits).
// The few ints and floats that do not fit in a word go in a cell.

/** The low byte of each immediate. The bits above hold a bool's value or a name's number. */
export const IMMEDIATES = {
  FALSE: 0x04,
  UNIT: 0x0c,
  NIL: 0x14,
  EMPTY_SET: 0x1c,
  EMPTY_MAP: 0x24,
  UNSET: 0x2c,
  NAME: 0x34,
} as const;

/** Cells with a tag below `INT` hold only values; the others hold raw data. */
export const TAGS = {
  /** Two or more elements; also what a thunk has captured. */
  TUPLE: 0,
  /** Head and tail. */
  CONS: 1,
  /** A thunk's address, as an int, and its argument. Computing it makes it `CONS` or `EMPTY`. */
  LAZY: 2,
  EMPTY: 3,
  /** The lambda's number, then its captures. */
  CLOSURE: 4,
  /** Tree nodes: size, left, right, key, value, and perhaps a rank. */
  SET: 5,
  MAP: 6,
  /** Maps that remember the order of their keys: see compiler/runtime/values/map.h. */
  RECORD: 7,
  RANKED: 8,
  /** Hash tables: see compiler/runtime/values/table.h. */
  MAP_TABLE: 9,
  SET_TABLE: 10,
  INT: 11,
  FLOAT: 12,
  /** Byte and code point counts, then the bytes, padded with zeros. */
  STRING: 13,
  /** A string that is too long for that: see compiler/runtime/values/text.h. */
  LONG_STRING: 14,
  /** The words of `ARRAY_FIELDS`, then the elements. */
  ARRAY: 15,
} as const;

export type Tag = keyof typeof TAGS;

/**
 * `narrowest` is a size that every element, being an array, has at least; or 0 if none is known.
 * A flat array has there the static shape of its records, or `()` for tuples.
 */
export const ARRAY_FIELDS = {
  size: 0,
  capacity: 1,
  packing: 2,
  narrowest: 3,
  elements: 4,
} as const;

/**
 * How an array holds its elements: as tagged words, raw ints, raw floats or bytes. The type of
 * its elements decides that when it is written, and an element type only ever grows. So an array
 * whose type says ints holds raw ints, and only one of mixed elements must be asked.
 */
export const PACKINGS = ["value", "int", "float", "bool"] as const;

/**
 * An array of ints and floats together is packed as floats, of which none is NaN. An int of up to
 * `NAN_INT_BITS` bits is held as a NaN, whose bits are the int plus `NAN_ZERO`. A larger one makes
 * the array hold words.
 */
export const NAN_INT_BITS = 51;
export const NAN_ZERO: bigint = (0xfffn << 51n) + (1n << 50n);

export type Packing = (typeof PACKINGS)[number];

/** How many fields an element of a flat array has at most: as many as a record in registers. */
export const MOST_FLAT = 12;

/**
 * The packing of a flat array, which holds the raw fields of tuples or records side by side. The second
 * byte is the number of fields, and above that is a bit for each that is a float.
 */
export function flatPacking(areFloats: readonly boolean[]): number {
  return areFloats.reduce(
    (bits, isFloat, at) => bits | (Number(isFloat) << (16 + at)),
    areFloats.length << 8,
  );
}

/** Cells of up to this many words, not counting the header, come from free lists. */
export const MOST_POOLED = 32;

export const LONGEST_SHORT_STRING: number = (MOST_POOLED - 1) * 8;

/** Static cells start with this count, so that they are never unique and never freed. */
export const STATIC_COUNT: number = 2 ** 30;

/**
 * A float is stored as `rotateLeft(bits + FLOAT_BIAS, 4)` if that happens to end in `10`, which
 * it does for zero and all magnitudes from 1e-38 to 1e38 (self-tagging: Melançon, Feeley, Serrano).
 */
export const FLOAT_BIAS: bigint = (1n << 59n) + (1n << 61n);

export function header(tag: Tag, size: number, count: number = 1): bigint {
  return (BigInt(size) << 40n) | (BigInt(TAGS[tag]) << 32n) | BigInt(count);
}

export function boolWord(value: boolean): bigint {
  return BigInt(IMMEDIATES.FALSE + (value ? 0x100 : 0));
}

export function nameWord(index: number): bigint {
  return (BigInt(index) << 8n) | BigInt(IMMEDIATES.NAME);
}

/** Nothing if the int needs a cell. */
export function intWord(value: bigint): bigint | undefined {
  return BigInt.asIntN(63, value) === value ? value * 2n + 1n : undefined;
}

export function floatBits(value: number): bigint {
  return new BigUint64Array(Float64Array.of(value).buffer)[0];
}

/** Nothing if the float needs a cell. */
export function floatWord(value: number): bigint | undefined {
  const biased = BigInt.asUintN(64, floatBits(value) + FLOAT_BIAS);
  const word = BigInt.asIntN(64, (biased << 4n) | (biased >> 60n));
  return (word & 3n) === 2n ? word : undefined;
}
