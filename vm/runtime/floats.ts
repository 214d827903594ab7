// The sign and the exponent of a float, which the maths in `std/` are built on.

import { floatOf, toDouble } from "./numbers.js";
import type { Float } from "./values.js";

const BIAS = 1023;
const bits: DataView = new DataView(new ArrayBuffer(8));

export function exponentOf(value: Float): number {
  bits.setFloat64(0, toDouble(value));
  return ((bits.getUint16(0) >> 4) & 0x7ff) - BIAS;
}

/** Made from its bits, since engines need not compute `2 ** n` exactly. */
export function twoTo(exponent: number): Float {
  bits.setUint32(0, (exponent + BIAS) << 20);
  bits.setUint32(4, 0);
  return floatOf(bits.getFloat64(0));
}

export function hasMinus(value: Float): boolean {
  return toDouble(value) < 0 || Object.is(toDouble(value), -0);
}

export function canAdd(a: Float, b: Float): boolean {
  return Number.isFinite(toDouble(a) + toDouble(b));
}
