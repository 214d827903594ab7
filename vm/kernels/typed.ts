// The typed values of a kernel, and the conversions between their types.
//
// A `Value` is the code that computes something, with what is known of it while the kernel is
// built. A conversion costs nothing if the type is already right. Otherwise it adds a test, which
// gives up the round at a value of another kind. If `x` is a float and `y` comes out of a tuple, `x
// * y` is
//
//   floatFrom(multiply(x, asDouble(y)))
//   |                  '-- gives up unless y is a number
//   '-- gives up if the product has overflowed
import { floatOf, intOf } from "../runtime/numbers.js";
import { isTrue, type RuntimeValue, WholeFloat } from "../runtime/values.js";
import { fixed, GIVE_UP, GIVING_UP, type Part, part } from "./parts.js";

/**
 * An `int` is a safe integer and a `float` is finite, and both are held as doubles. A `long` is an
 * int of up to 64 bits, held as a `bigint`, which the engine keeps in a machine word. An `any` is a
 * `RuntimeValue`, as the other trees hold it. `never` is the type of code that always gives up.
 */
export type Type = "int" | "float" | "long" | "bool" | "any" | "never";

export interface Value {
  readonly type: Type;
  readonly part: Part;
  /** Whether it cannot fail and is as cheap to compute again as to store. */
  readonly isCheap: boolean;
  /** Whether it is a record that nothing else holds, which an update may change in place. */
  readonly isFresh: boolean;
  /** Its value, if that is always the same. */
  readonly constant: RuntimeValue | undefined;
  /** A quicker way to get it as a float, which an array's element has. */
  readonly asFloat: (() => Part<number>) | undefined;
  /** A quicker way to get its truth, which `!isZero` has, since its value is 0 or 1. */
  readonly truth: Part<boolean> | undefined;
}

export function typed(type: Type, part: Part, isCheap: boolean = false): Value {
  return {
    type,
    part,
    isCheap,
    isFresh: false,
    constant: undefined,
    asFloat: undefined,
    truth: undefined,
  };
}

export const NEVER: Value = typed("never", GIVING_UP);

export function typeOf(value: RuntimeValue | undefined): Type {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "int" : "float";
  if (typeof value === "bigint") return "long";
  return value instanceof WholeFloat ? "float" : "any";
}

/** The type that holds the values of both. */
export function joined(a: Type, b: Type): Type {
  if (a === b || b === "never") return a;
  if (a === "never") return b;
  return [a, b].every((type) => type === "int" || type === "long") ? "long" : "any";
}

export function constantOf(constant: RuntimeValue): Value {
  const type = typeof constant === "boolean" ? "bool" : typeOf(constant);
  const unboxed = constant instanceof WholeFloat ? constant.value : constant;
  return { ...typed(type, fixed(unboxed), true), constant };
}

/**
 * Gives up unless the result is a safe integer. The engine drops the test if it knows the range.
 */
export function intFrom(result: Part<number>): Value {
  const tested = part(
    (x) => (f) => {
      const value = x(f);
      if (value < 2 ** 53 && value > -(2 ** 53)) return value;
      throw GIVE_UP;
    },
    result,
  );
  return typed("int", tested);
}

/** Gives up unless the result is finite, which is when subtracting it from itself gives 0. */
export function floatFrom(result: Part<number>): Value {
  const tested = part(
    (x) => (f) => {
      const value = x(f);
      if (value - value === 0) return value;
      throw GIVE_UP;
    },
    result,
  );
  return typed("float", tested);
}

export function asAny({ type, part: input, constant }: Value): Part<RuntimeValue> {
  if (constant !== undefined) return fixed(constant);
  if (type === "float") return part((x) => (f) => floatOf(x(f)), input as Part<number>);
  if (type === "long") return part((x) => (f) => intOf(x(f)), input as Part<bigint>);
  if (type !== "int") return input as Part<RuntimeValue>;
  // An int from a register would leave as a boxed double, and slow all the code that meets it
  // later. `| 0` makes it one of the engine's small integers again.
  return part(
    (x) => (f) => {
      const value = x(f);
      return (value | 0) === value ? value | 0 : value;
    },
    input as Part<number>,
  );
}

export function asInt(value: Value): Part<number> {
  if (value.type === "int") return value.part as Part<number>;
  return part(
    (x) => (f) => {
      const given = x(f);
      if (Number.isSafeInteger(given)) return given as number;
      throw GIVE_UP;
    },
    asAny(value),
  );
}

export function asFloat(value: Value): Part<number> {
  if (value.type === "float") return value.part as Part<number>;
  if (value.asFloat) return value.asFloat();
  return part(
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "number" && !Number.isSafeInteger(given)) return +given;
      if (given instanceof WholeFloat) return +given.value;
      throw GIVE_UP;
    },
    asAny(value),
  );
}

/** Takes a float or a safe integer, for an operation that treats both alike. */
export function asDouble(value: Value): Part<number> {
  if (value.type === "int" || value.type === "float") return value.part as Part<number>;
  return part(
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "number") return +given;
      if (given instanceof WholeFloat) return +given.value;
      throw GIVE_UP;
    },
    asAny(value),
  );
}

const HALF: number = 2 ** 32;

/** The engine calls into C++ for `BigInt(x)` and `Number(x)`, so they go through this memory. */
const LONG: BigInt64Array = BigInt64Array.of(1n);
const HALVES: Int32Array = new Int32Array(LONG.buffer);
const LOW: number = HALVES[1];

export function asLong(value: Value): Part<bigint> {
  if (value.type === "long") return value.part as Part<bigint>;
  if (value.type === "int" && value.constant !== undefined)
    return fixed(BigInt(value.constant as number));
  const [long, halves, low, high, half] = [LONG, HALVES, LOW, 1 - LOW, HALF];
  if (value.type === "int") {
    return part(
      (x) => (f) => {
        const int = x(f);
        halves[low] = int;
        halves[high] = Math.floor(int / half);
        return long[0];
      },
      asInt(value),
    );
  }
  return part(
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "bigint") return given;
      if (Number.isSafeInteger(given)) return BigInt(given as number);
      throw GIVE_UP;
    },
    asAny(value),
  );
}

/** The double that is nearest to an int of any size. */
export function nearestDouble(value: Value): Part<number> {
  const [long, halves, low, high, half] = [LONG, HALVES, LOW, 1 - LOW, HALF];
  return part(
    (x) => (f) => {
      long[0] = x(f);
      return halves[high] * half + (halves[low] >>> 0);
    },
    asLong(value),
  );
}

export function asTruth(value: Value): Part<boolean> {
  if (value.truth) return value.truth;
  if (value.type === "bool") return value.part as Part<boolean>;
  if (value.type === "int") return part((x) => (f) => x(f) !== 0, asInt(value));
  return part((x) => (f) => isTrue(x(f)), asAny(value));
}

/**
 * The value as a `type`. Only numbers are tested, so any other `type` must hold the value's own.
 */
export function as(type: Type, value: Value): Part {
  if (value.type === type || value.type === "never") return value.part;
  if (type === "int") return asInt(value);
  if (type === "float") return asFloat(value);
  return type === "long" ? asLong(value) : asAny(value);
}
