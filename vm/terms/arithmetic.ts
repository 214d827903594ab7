// Fast paths for the arithmetic that doubles get right. The helpers give `undefined` for what they
// leave to vm/runtime/numbers.ts: other kinds, most large ints, and errors.
//
// That file defines the arithmetic, for every kind, and is too large for the engine to inline at
// each use. These are small enough. vm/kernels/numbers.ts has the same operations for known types.
//
// Each operation is written out, and its ints apart from its floats, because the engine learns
// about types by place in the source: code shared by all would be slow for every one of them.

import type { Primitive } from "../../core/resolve/operations.js";
import { own } from "../../gg/own.js";
import { wrappedSum } from "../runtime/numbers.js";
import { type RuntimeValue, WholeFloat } from "../runtime/values.js";
import type { General, Read } from "./term.js";

type Quick = RuntimeValue | undefined;

const isExact = Number.isSafeInteger as (value: Quick) => value is number;

function isSmall(value: RuntimeValue): value is number {
  return isExact(value) && (value | 0) === value;
}

/** Stands for what no double holds exactly. Every test on it fails. */
const NO_DOUBLE: number = Number.NaN;

export function doubleOf(value: Quick): number {
  if (typeof value === "number") return value;
  return value instanceof WholeFloat ? value.value : NO_DOUBLE;
}

function float(result: number): Quick {
  if (Math.floor(result) < result) return result;
  return isExact(result) ? new WholeFloat(result) : undefined;
}

function add(a: Quick, b: Quick): Quick {
  if (!isExact(a) || !isExact(b)) {
    const large = typeof a === "bigint" && typeof b === "bigint";
    return large ? wrappedSum(a, b) : float(doubleOf(a) + doubleOf(b));
  }
  const sum = a + b;
  return isExact(sum) ? sum : undefined;
}

function subtract(a: RuntimeValue, b: RuntimeValue): Quick {
  if (!isExact(a) || !isExact(b)) return float(doubleOf(a) - doubleOf(b));
  const difference = a - b;
  return isExact(difference) ? difference : undefined;
}

function multiply(a: Quick, b: Quick): Quick {
  if (!isExact(a) || !isExact(b)) return float(doubleOf(a) * doubleOf(b));
  const product = a * b;
  return isExact(product) ? product || 0 : undefined;
}

/** For a positive divisor, and a dividend that is not negative. */
function quotient(a: RuntimeValue, b: RuntimeValue): Quick {
  if (!isExact(a) || !isExact(b) || a < 0 || b <= 0) return undefined;
  return (a | 0) === a && (b | 0) === b ? ((a | 0) / (b | 0)) | 0 : Math.trunc(a / b);
}

/** For the same as `quotient`, where `!rem` and `!mod` agree. */
function remainder(a: RuntimeValue, b: RuntimeValue): Quick {
  if (!isExact(a) || !isExact(b) || a < 0 || b <= 0) return undefined;
  return (a | 0) === a && (b | 0) === b ? ((a | 0) % (b | 0)) | 0 : a - Math.trunc(a / b) * b;
}

type FastPath = (a: RuntimeValue, b: RuntimeValue) => Quick;

const BINARY: Partial<Record<Primitive, FastPath>> = {
  "!add": add,
  "!sub": subtract,
  "!mul": multiply,
  "!div": (a: RuntimeValue, b: RuntimeValue) => float(doubleOf(a) / doubleOf(b)),
  "!quot": quotient,
  "!rem": remainder,
  "!mod": remainder,
  "!bitAnd": (a: RuntimeValue, b: RuntimeValue) => (isSmall(a) && isSmall(b) ? a & b : undefined),
  "!bitOr": (a: RuntimeValue, b: RuntimeValue) => (isSmall(a) && isSmall(b) ? a | b : undefined),
  "!bitXor": (a: RuntimeValue, b: RuntimeValue) => (isSmall(a) && isSmall(b) ? a ^ b : undefined),
  "!min": (a: RuntimeValue, b: RuntimeValue) =>
    typeof a === "number" && typeof b === "number" ? (a <= b ? a : b) : undefined,
  "!max": (a: RuntimeValue, b: RuntimeValue) =>
    typeof a === "number" && typeof b === "number" ? (a >= b ? a : b) : undefined,
};

const UNARY: Partial<Record<Primitive, (a: RuntimeValue) => Quick>> = {
  "!isZero": (a: RuntimeValue) => (typeof a === "number" ? (a === 0 ? 1 : 0) : undefined),
  "!abs": (a: RuntimeValue) => (typeof a === "number" ? Math.abs(a) : undefined),
  "!neg": (a: RuntimeValue) => (typeof a === "number" ? 0 - a : undefined),
  "!sqrt": (a: RuntimeValue) => float(Math.sqrt(doubleOf(a))),
  "!toFloat": (a: RuntimeValue) => float(doubleOf(a)),
};

function unary(quick: (a: RuntimeValue) => Quick, x: Read, general: General): Read {
  return (f) => {
    const a = x(f);
    return quick(a) ?? general(f, a);
  };
}

function binary(quick: FastPath, x: Read, y: Read, general: General): Read {
  return (f) => {
    const a = x(f);
    const b = y(f);
    return quick(a, b) ?? general(f, a, b);
  };
}

function ternary(quick: typeof add, x: Read, y: Read, z: Read, general: General): Read {
  return (f) => {
    const a = x(f);
    const b = y(f);
    const c = z(f);
    return quick(quick(a, b), c) ?? general(f, a, b, c);
  };
}

/** The code for a primitive on numbers, if it has a fast path. */
export function arithmetic(
  name: Primitive,
  [x, y, z]: readonly Read[],
  general: General,
): Read | undefined {
  const [one, two] = [own(UNARY, name), own(BINARY, name)];
  if (one) return unary(one, x, general);
  if (!two) return undefined;
  if (!z) return binary(two, x, y, general);
  if (name !== "!add" && name !== "!mul") return undefined;
  return ternary(name === "!add" ? add : multiply, x, y, z, general);
}
