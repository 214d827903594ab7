// A kernel's arithmetic and comparisons, on numbers with no box.
//
// The types that the operands have, or that the cold tree met, choose one closure. For `a + b`:
//
//   both ints                 DOUBLES, and then a test that the sum is a safe integer
//   ints, some beyond 2^53    LONGS, which wrap at 64 bits
//   one always a float        DOUBLES, and then a test that the sum is finite
//   any other mixture         none: data.ts uses the hot tree's closure
//
// This cannot share the code of vm/terms/arithmetic.ts, which tests the kinds of boxed values at
// each operation. Leaving out those tests and boxes is what a kernel gains. What neither handles,
// such as an error, ends up in vm/runtime/numbers.ts, and kernel.test.ts holds them to the same
// results.
import type { Primitive } from "../../core/resolve/operations.js";
import { own } from "../../gg/own.js";
import { POWERS_OF_TWO, shiftRight } from "../runtime/numbers.js";
import { type Compute, GIVE_UP, part } from "./parts.js";
import {
  asDouble,
  asFloat,
  asInt,
  asLong,
  floatFrom,
  intFrom,
  nearestDouble,
  type Type,
  typed,
  type Value,
} from "./typed.js";

type Table<A, R> = Partial<Record<Primitive, (x: Compute<A>, y: Compute<A>) => Compute<R>>>;

/** These serve ints and floats alike. */
const DOUBLES: Table<number, number> = {
  "!add": (x, y) => (f) => x(f) + y(f),
  "!sub": (x, y) => (f) => x(f) - y(f),
  "!mul": (x, y) => (f) => x(f) * y(f),
};

/** Unlike `Math.min` and `Math.max`, they give the first of 0.0 and -0.0. */
const EXTREMES: Table<number, number> = {
  "!min": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return a - b <= 0 ? a : b;
  },
  "!max": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return a - b >= 0 ? a : b;
  },
};

/**
 * Adding 0 turns -0 into 0. Dividing by zero gives NaN or an infinity, at which `intFrom` gives up.
 */
const INTS: Table<number, number> = {
  ...DOUBLES,
  "!mul": (x, y) => (f) => x(f) * y(f) + 0,
  "!quot": (x, y) => (f) => Math.trunc(x(f) / y(f)) + 0,
  "!rem": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return a - Math.trunc(a / b) * b;
  },
  "!mod": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    const rest = a - Math.trunc(a / b) * b;
    return rest * b < 0 ? rest + b : rest;
  },
  // JavaScript's operators take the low half of an int, so the high half is done apart.
  "!bitAnd": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return (Math.floor(a / 2 ** 32) & Math.floor(b / 2 ** 32)) * 2 ** 32 + ((a & b) >>> 0);
  },
  "!bitOr": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return (Math.floor(a / 2 ** 32) | Math.floor(b / 2 ** 32)) * 2 ** 32 + ((a | b) >>> 0);
  },
  "!bitXor": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return (Math.floor(a / 2 ** 32) ^ Math.floor(b / 2 ** 32)) * 2 ** 32 + ((a ^ b) >>> 0);
  },
  "!shiftLeft": (x, y) => (f) => x(f) * POWERS_OF_TWO[y(f)],
  "!shiftRight": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    return a < 0 ? Number(shiftRight(a, b)) : Math.floor(a / POWERS_OF_TWO[b]);
  },
};

/** The engine computes these in machine words, because `asIntN` wraps each result at once. */
const LONGS: Table<bigint, bigint> = {
  "!add": (x, y) => (f) => BigInt.asIntN(64, x(f) + y(f)),
  "!sub": (x, y) => (f) => BigInt.asIntN(64, x(f) - y(f)),
  "!mul": (x, y) => (f) => BigInt.asIntN(64, x(f) * y(f)),
  "!bitAnd": (x, y) => (f) => BigInt.asIntN(64, x(f) & y(f)),
  "!bitOr": (x, y) => (f) => BigInt.asIntN(64, x(f) | y(f)),
  "!bitXor": (x, y) => (f) => BigInt.asIntN(64, x(f) ^ y(f)),
  "!shiftLeft": (x, y) => (f) => BigInt.asIntN(64, x(f) << y(f)),
  "!shiftRight": (x, y) => (f) => BigInt.asIntN(64, BigInt.asUintN(64, x(f)) >> y(f)),
  "!quot": (x, y) => (f) => BigInt.asIntN(64, x(f) / y(f)),
  "!rem": (x, y) => (f) => BigInt.asIntN(64, x(f) % y(f)),
  "!mod": (x, y) => (f) => {
    const a = x(f);
    const b = y(f);
    const rest = BigInt.asIntN(64, a % b);
    return rest < 0n ? BigInt.asIntN(64, rest + b) : rest;
  },
};

const LARGEST_INT: bigint = 2n ** 63n - 1n;

const TESTS: Table<number, boolean> = {
  "!eq": (x, y) => (f) => x(f) === y(f),
  "!ne": (x, y) => (f) => x(f) !== y(f),
  "!lt": (x, y) => (f) => x(f) < y(f),
  "!le": (x, y) => (f) => x(f) <= y(f),
  "!gt": (x, y) => (f) => x(f) > y(f),
  "!ge": (x, y) => (f) => x(f) >= y(f),
};

const UNARY: ReadonlySet<Primitive> = new Set([
  "!neg",
  "!abs",
  "!sqrt",
  "!toFloat",
  "!floor",
  "!isZero",
]);

/** Whether a kernel wants to know the types that the primitive has met. */
export function isNumeric(name: Primitive): boolean {
  const tables = [INTS, EXTREMES, LONGS, TESTS];
  return name === "!div" || UNARY.has(name) || tables.some((table) => Object.hasOwn(table, name));
}

/**
 * A value with the types that it is expected to have. Where none was met, it is taken for an int.
 */
interface Operand {
  readonly value: Value;
  readonly types: readonly Type[];
}

function isAll({ types }: Operand, ...allowed: Type[]): boolean {
  return types.every((type) => allowed.includes(type));
}

function isFloat(operand: Operand): boolean {
  return operand.types.length > 0 && isAll(operand, "float");
}

function isLong(operand: Operand): boolean {
  return operand.types.includes("long") && isAll(operand, "int", "long");
}

function unary(name: Primitive, operand: Operand): Value | undefined {
  if (name === "!toFloat" && isLong(operand)) return typed("float", nearestDouble(operand.value));
  if (!isAll(operand, "int", "float")) return undefined;
  const double = asDouble(operand.value);
  if (name === "!sqrt") return floatFrom(part((x) => (f) => Math.sqrt(x(f)), double));
  if (name === "!toFloat") return typed("float", double);
  if (name === "!floor") return intFrom(part((x) => (f) => Math.floor(x(f)) + 0, double));
  if (name === "!isZero") {
    const truth = part((x) => (f) => x(f) === 0, double);
    const flag = part((x) => (f) => (x(f) ? 1 : 0), truth);
    return { ...typed("int", flag), truth };
  }
  const type = isFloat(operand) ? "float" : "int";
  if (!isAll(operand, type)) return undefined;
  const input = (type === "int" ? asInt : asFloat)(operand.value);
  // Subtracting from -0 negates a float zero too, and subtracting from 0 never gives an int -0.
  const zero = type === "int" ? 0 : -0;
  const result =
    name === "!abs"
      ? part((x) => (f) => Math.abs(x(f)), input)
      : part((x) => (f) => zero - x(f), input);
  return typed(type, result);
}

function onInts(name: Primitive, a: Value, b: Value): Value | undefined {
  const [int, extreme] = [INTS, EXTREMES].map((table) => own(table, name));
  // A mask of up to 32 bits clears the high half.
  const mask = b.constant as number;
  if (name === "!bitAnd" && mask >>> 0 === mask)
    return typed(
      "int",
      part((x) => (f) => (x(f) & mask) >>> 0, asInt(a)),
    );
  if (int) return intFrom(part(int, asInt(a), asInt(b)));
  return extreme && typed("int", part(extreme, asInt(a), asInt(b)));
}

function onLongs(name: Primitive, a: Value, b: Value): Value | undefined {
  const long = own(LONGS, name);
  if (!long) return undefined;
  const isShift = name.startsWith("!shift");
  if (!isShift && name !== "!quot" && name !== "!rem" && name !== "!mod")
    return typed("long", part(long, asLong(a), asLong(b)));
  // It gives up at a count that is out of range, and at a divisor that is not positive.
  const [least, most] = isShift ? [0n, 63n] : [1n, LARGEST_INT];
  const tested = part(
    (x) => (f) => {
      const value = x(f);
      if (value >= least && value <= most) return value;
      throw GIVE_UP;
    },
    asLong(b),
  );
  return typed("long", part(long, asLong(a), tested));
}

/** The types that a primitive has met in the cold tree: of each operand, and last of its result. */
export type Met = readonly Type[][];

function binary(name: Primitive, left: Operand, right: Operand, met: Met): Value | undefined {
  const [a, b] = [left.value, right.value];
  const both = (...types: Type[]): boolean => isAll(left, ...types) && isAll(right, ...types);
  if (both("int") && !met.at(-1)?.includes("long")) {
    const result = onInts(name, a, b);
    if (result) return result;
  } else if (both("int", "long")) {
    const result = onLongs(name, a, b);
    if (result) return result;
  }
  // Where the result is a float, an int of any size is first rounded to one.
  const givesFloat = name === "!div" || (own(DOUBLES, name) && (isFloat(left) || isFloat(right)));
  if (givesFloat && (isLong(left) || isLong(right))) {
    const [x, y] = [left, right].map(
      (each): Operand =>
        isLong(each) ? { value: typed("int", nearestDouble(each.value)), types: ["int"] } : each,
    );
    return binary(name, x, y, met);
  }
  if (!both("int", "float")) return undefined;
  const [test, double, extreme] = [own(TESTS, name), own(DOUBLES, name), own(EXTREMES, name)];
  if (test) return typed("bool", part(test, asDouble(a), asDouble(b)));
  if (name === "!div")
    return floatFrom(part((x, y) => (f) => x(f) / y(f), asDouble(a), asDouble(b)));
  if (extreme && isFloat(left) && isFloat(right))
    return typed("float", part(extreme, asFloat(a), asFloat(b)));
  // The result is a float if either operand is, so only one of them needs testing for that.
  const sure = [left, right].find(({ value }) => value.type === "float");
  const float = sure ?? [left, right].find(isFloat);
  if (!double || !float) return undefined;
  const [x, y] = [left, right].map((each) =>
    (each === float || (each.value.asFloat && isFloat(each)) ? asFloat : asDouble)(each.value),
  );
  return floatFrom(part(double, x, y));
}

/** The primitive on unboxed numbers, or nothing if the operands' types do not allow that. */
export function numeric(name: Primitive, values: readonly Value[], met: Met): Value | undefined {
  const operandOf = (value: Value, at: number): Operand => ({
    value,
    types: value.type === "any" && value.constant === undefined ? met[at] : [value.type],
  });
  const [first, ...others] = values.map(operandOf);
  if (UNARY.has(name)) return unary(name, first);
  let result: Value | undefined = first.value;
  for (const other of others) result &&= binary(name, operandOf(result, 0), other, met);
  // What has always been small, such as a remainder, goes on as an `int`.
  const isSmall = result?.type === "long" && !met.at(-1)?.includes("long");
  return result && isSmall ? intFrom(nearestDouble(result)) : result;
}
