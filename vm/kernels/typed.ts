// The values of a kernel, and the conversions between their types. Each gives up at a wrong kind.
import { floatOf, intOf } from "../runtime/numbers.js";
import { isTrue, type RuntimeValue, WholeFloat } from "../runtime/values.js";
import { fixed, GIVE_UP, GIVING_UP, type Part, part } from "./parts.js";

/**
 * An `int` is a safe integer and a `float` is finite, both as doubles. A `long` is any int as a
 * `bigint`, which the engine keeps in a machine word. `never` stands for code that gives up.
 */
export type Type = "int" | "float" | "long" | "bool" | "any" | "never";

export interface Value {
  readonly type: Type;
  readonly part: Part;
  /** Whether it cannot fail and is as cheap to compute again as to store. */
  readonly isCheap: boolean;
  /** As for a `Term`. */
  readonly isFresh: boolean;
  readonly constant: RuntimeValue | undefined;
  /** A float before its test for overflow, which a sum or product can leave to its own. */
  readonly untested: Part<number> | undefined;
  /** The same, where it is expected to be a float and that is quicker to get. */
  readonly asFloat: (() => Part<number>) | undefined;
  /** Its truth, where that is quicker to get than the value. */
  readonly truth: Part<boolean> | undefined;
}

export function typed(type: Type, part: Part, isCheap: boolean = false): Value {
  return {
    type,
    part,
    isCheap,
    isFresh: false,
    constant: undefined,
    untested: undefined,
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

/** The engine drops these tests where it knows that the result has 32 bits. */
export function intFrom(result: Part<number>): Value {
  const tested = part(
    30,
    (x) => (f) => {
      const value = x(f);
      if (value < 2 ** 53 && value > -(2 ** 53)) return value;
      throw GIVE_UP;
    },
    result,
  );
  return typed("int", tested);
}

export function floatFrom(untested: Part<number>): Value {
  const tested = part(
    30,
    (x) => (f) => {
      const value = x(f);
      if (value - value === 0) return value;
      throw GIVE_UP;
    },
    untested,
  );
  return { ...typed("float", tested), untested };
}

export function asAny({ type, part: input, constant }: Value): Part<RuntimeValue> {
  if (constant !== undefined) return fixed(constant);
  if (type === "float") return part(70, (x) => (f) => floatOf(x(f)), input as Part<number>);
  if (type === "long") return part(100, (x) => (f) => intOf(x(f)), input as Part<bigint>);
  if (type !== "int") return input as Part<RuntimeValue>;
  // A register gives even a small int in a box, which would spoil the engine's view of other code.
  return part(
    30,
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
    35,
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
    65,
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "number" && !Number.isSafeInteger(given)) return +given;
      if (given instanceof WholeFloat) return +given.value;
      throw GIVE_UP;
    },
    asAny(value),
  );
}

/** For a float or a safe integer. */
export function asDouble(value: Value): Part<number> {
  if (value.type === "int" || value.type === "float") return value.part as Part<number>;
  return part(
    45,
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "number") return +given;
      if (given instanceof WholeFloat) return +given.value;
      throw GIVE_UP;
    },
    asAny(value),
  );
}

export function asLong(value: Value): Part<bigint> {
  if (value.type === "long") return value.part as Part<bigint>;
  if (value.type === "int" && value.constant !== undefined)
    return fixed(BigInt(value.constant as number));
  return part(
    60,
    (x) => (f) => {
      const given = x(f);
      if (typeof given === "bigint") return given;
      if (Number.isSafeInteger(given)) return BigInt(given as number);
      throw GIVE_UP;
    },
    asAny(value),
  );
}

export function asTruth(value: Value): Part<boolean> {
  if (value.truth) return value.truth;
  if (value.type === "bool") return value.part as Part<boolean>;
  if (value.type === "int") return part(14, (x) => (f) => x(f) !== 0, asInt(value));
  return part(70, (x) => (f) => isTrue(x(f)), asAny(value));
}

/** `type` must hold all that the value's own type does, or else be that of a register. */
export function as(type: Type, value: Value): Part {
  if (value.type === type || value.type === "never") return value.part;
  if (type === "int") return asInt(value);
  if (type === "float") return asFloat(value);
  return type === "long" ? asLong(value) : asAny(value);
}
