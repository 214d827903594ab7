// Arithmetic for every mix of ints and floats. `vm/terms/arithmetic.ts` has the fast paths.
import { FAULTS } from "../../core/contract/faults.js";
import { parseInt64 } from "../../gg/tokens.js";
import { pay } from "./control/budget.js";
import { fail } from "./control/failure.js";
import { type Float, type Int, type RuntimeValue, WholeFloat } from "./values.js";

export type Numeric = Int | Float;

export function isInt(value: RuntimeValue): value is Int {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** For a value that fits in 64 bits. The engine tests the first bound in a machine word. */
function narrowed(value: bigint): Int {
  if (BigInt.asIntN(54, value) !== value) return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Wraps to 64 bits. */
export function intOf(value: bigint): Int {
  return narrowed(BigInt.asIntN(64, value));
}

function widened(value: Int): bigint {
  return BigInt.asIntN(64, typeof value === "bigint" ? value : BigInt(value));
}

// Wrapped in place, these never make a wider `bigint`: the engine does them in machine words.

export function wrappedSum(a: Int, b: Int): Int {
  return narrowed(BigInt.asIntN(64, widened(a) + widened(b)));
}

function wrappedProduct(a: Int, b: Int): Int {
  return narrowed(BigInt.asIntN(64, widened(a) * widened(b)));
}

/** Grids and matrices are often mostly this. */
const ZERO: WholeFloat = new WholeFloat(0);

export function floatOf(value: number): Float {
  if (!Number.isSafeInteger(value)) return value;
  return Object.is(value, 0) ? ZERO : new WholeFloat(value);
}

export function toDouble(value: Numeric): number {
  if (typeof value === "number") return value;
  return typeof value === "bigint" ? Number(value) : value.value;
}

function finite(result: number, a: Numeric, b: Numeric): Float {
  return Number.isFinite(result) ? floatOf(result) : fail(FAULTS.floatOverflow, a, b);
}

function operation(
  onDoubles: (a: number, b: number) => number,
  onInts: (a: Int, b: Int) => Int,
): (a: Numeric, b: Numeric) => Numeric {
  return (a, b) => {
    if (!isInt(a) || !isInt(b)) return finite(onDoubles(toDouble(a), toDouble(b)), a, b);
    if (typeof a === "number" && typeof b === "number") {
      const result = onDoubles(a, b);
      if (Number.isSafeInteger(result)) return result + 0;
    }
    return onInts(a, b);
  };
}

type Binary = (a: Numeric, b: Numeric) => Numeric;

export const add: Binary = operation((a, b) => a + b, wrappedSum);
export const subtract: Binary = operation(
  (a, b) => a - b,
  (a, b) => narrowed(BigInt.asIntN(64, widened(a) - widened(b))),
);
export const multiply: Binary = operation((a, b) => a * b, wrappedProduct);

export function divide(a: Numeric, b: Numeric): Float {
  if (toDouble(b) === 0) fail(FAULTS.divisionByZero, a);
  return finite(toDouble(a) / toDouble(b), a, b);
}

export function negate(a: Numeric): Numeric {
  return isInt(a) ? subtract(0, a) : floatOf(-toDouble(a));
}

export function absolute(a: Numeric): Numeric {
  if (!isInt(a)) return floatOf(Math.abs(toDouble(a)));
  return a < 0 ? negate(a) : a;
}

export function remainder(a: Int, b: Int): Int {
  if (b === 0) fail(FAULTS.divisionByZero, a);
  if (typeof a === "number" && typeof b === "number") return (a % b) + 0;
  return intOf(BigInt(a) % BigInt(b));
}

export function quotient(a: Int, b: Int): Int {
  if (b === 0) fail(FAULTS.divisionByZero, a);
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  return intOf(BigInt(a) / BigInt(b));
}

export function modulo(a: Int, b: Int): Int {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? (add(rest, b) as Int) : rest;
}

export function power(base: Int, exponent: Int): Int {
  if (exponent < 0) fail(FAULTS.negativePower, exponent);
  let result: Numeric = 1;
  let square: Numeric = base;
  for (let bits = exponent; bits !== 0; bits = quotient(bits, 2)) {
    pay(1);
    if (remainder(bits, 2) === 1) result = multiply(result, square);
    if (bits !== 1) square = multiply(square, square);
  }
  return result as Int;
}

export function squareRoot(a: Numeric): Float {
  const value = toDouble(a);
  return value < 0 ? fail(FAULTS.negativeRoot, a) : floatOf(Math.sqrt(value));
}

export function rounded(a: Numeric, round: (value: number) => number): Int {
  if (isInt(a)) return a;
  const whole = round(toDouble(a));
  if (Number.isSafeInteger(whole)) return whole + 0;
  return whole >= -(2 ** 63) && whole < 2 ** 63 ? BigInt(whole) : fail(FAULTS.intTooLarge, a);
}

export function halfAwayFromZero(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

const HALF: number = 2 ** 32;

/** Works on the two halves of safe integers, which spares making a `bigint` of each. */
export function bitwise(
  onHalves: (a: number, b: number) => number,
  onInts: (a: bigint, b: bigint) => bigint,
): (a: Int, b: Int) => Int {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const high = onHalves(Math.floor(a / HALF), Math.floor(b / HALF));
      const result = high * HALF + (onHalves(a, b) >>> 0);
      if (Number.isSafeInteger(result)) return result;
    }
    return intOf(onInts(BigInt(a), BigInt(b)));
  };
}

function shiftCount(count: Int): number {
  return count >= 0 && count <= 63 ? (count as number) : fail(FAULTS.shiftCount, count);
}

export const POWERS_OF_TWO: Float64Array = Float64Array.from(
  { length: 64 },
  (_, bits) => 2 ** bits,
);

export function shiftLeft(a: Int, count: Int): Int {
  const scaled = Number(a) * POWERS_OF_TWO[shiftCount(count)];
  return Number.isSafeInteger(scaled) ? scaled : intOf(BigInt(a) << BigInt(count));
}

export function shiftRight(a: Int, count: Int): Int {
  const scale = POWERS_OF_TWO[shiftCount(count)];
  if (typeof a === "number" && a >= 0) return Math.floor(a / scale);
  return intOf(BigInt.asUintN(64, BigInt(a)) >> BigInt(count));
}

export function toFixed(a: Numeric, decimals: Int): string {
  if (decimals < 0 || decimals > 20) fail(FAULTS.decimals, decimals);
  const count = Number(decimals);
  const value = toDouble(a);
  if (isInt(a) || Math.abs(value) >= 1e21) {
    return String(BigInt(isInt(a) ? a : value)) + (count > 0 ? `.${"0".repeat(count)}` : "");
  }
  const digits = Math.abs(value).toFixed(count);
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** The number that a literal of the language spells, if it spells one that fits. */
export function parseNumber(spelling: string): Numeric | undefined {
  const match = /^-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?$/.exec(spelling);
  if (!match) return undefined;
  const value = Number(spelling);
  if (match[1] || match[2]) return Number.isFinite(value) ? floatOf(value) : undefined;
  return Number.isSafeInteger(value) ? value + 0 : parseInt64(spelling);
}
