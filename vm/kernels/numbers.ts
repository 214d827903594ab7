// A kernel's arithmetic and comparisons, on numbers with no box.
import type { Primitive } from "../../core/resolve/operations.js";
import { own } from "../../gg/own.js";
import { type Compute, GIVE_UP, type Part, part } from "./parts.js";
import {
  asDouble,
  asFloat,
  asInt,
  asLong,
  floatFrom,
  intFrom,
  type Type,
  typed,
  type Value,
} from "./typed.js";

type Table<A, R> = Partial<Record<Primitive, (x: Compute<A>, y: Compute<A>) => Compute<R>>>;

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

/** Adding 0 turns -0 into 0. A division by zero gives what is no safe integer. */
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
};

const LONGS: Table<bigint, bigint> = {
  "!add": (x, y) => (f) => BigInt.asIntN(64, x(f) + y(f)),
  "!sub": (x, y) => (f) => BigInt.asIntN(64, x(f) - y(f)),
  "!mul": (x, y) => (f) => BigInt.asIntN(64, x(f) * y(f)),
  "!bitAnd": (x, y) => (f) => BigInt.asIntN(64, x(f) & y(f)),
  "!bitOr": (x, y) => (f) => BigInt.asIntN(64, x(f) | y(f)),
  "!bitXor": (x, y) => (f) => BigInt.asIntN(64, x(f) ^ y(f)),
};

const TESTS: Table<number, boolean> = {
  "!eq": (x, y) => (f) => x(f) === y(f),
  "!ne": (x, y) => (f) => x(f) !== y(f),
  "!lt": (x, y) => (f) => x(f) < y(f),
  "!le": (x, y) => (f) => x(f) <= y(f),
  "!gt": (x, y) => (f) => x(f) > y(f),
  "!ge": (x, y) => (f) => x(f) >= y(f),
};

const UNARY: ReadonlySet<string> = new Set([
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

/** A value with the types that it is expected to have. Where none was met, it is taken for an int. */
export interface Operand {
  readonly value: Value;
  readonly types: readonly Type[];
}

function isAll({ types }: Operand, ...allowed: Type[]): boolean {
  return types.every((type) => allowed.includes(type));
}

function isFloat(operand: Operand): boolean {
  return operand.types.length > 0 && isAll(operand, "float");
}

function unary(name: Primitive, operand: Operand): Value | undefined {
  if (!isAll(operand, "int", "float")) return undefined;
  const double = asDouble(operand.value);
  if (name === "!sqrt") return floatFrom(part(25, (x) => (f) => Math.sqrt(x(f)), double));
  if (name === "!toFloat") return typed("float", double);
  if (name === "!floor") return intFrom(part(28, (x) => (f) => Math.floor(x(f)) + 0, double));
  if (name === "!isZero") {
    const truth = part(14, (x) => (f) => x(f) === 0, double);
    const flag = part(14, (x) => (f) => (x(f) ? 1 : 0), truth);
    return { ...typed("int", flag), truth };
  }
  const type = isFloat(operand) ? "float" : "int";
  if (!isAll(operand, type)) return undefined;
  const input = (type === "int" ? asInt : asFloat)(operand.value);
  const zero = type === "int" ? 0 : -0;
  const result =
    name === "!abs"
      ? part(25, (x) => (f) => Math.abs(x(f)), input)
      : part(16, (x) => (f) => zero - x(f), input);
  return typed(type, result);
}

/** The ints that JavaScript's operators on bits take whole. */
function small(value: Value): Part<number> {
  return part(
    30,
    (x) => (f) => {
      const given = x(f);
      if ((given | 0) === given) return given | 0;
      throw GIVE_UP;
    },
    asInt(value),
  );
}

const BITS: Table<number, number> = {
  "!bitAnd": (x, y) => (f) => x(f) & y(f),
  "!bitOr": (x, y) => (f) => x(f) | y(f),
  "!bitXor": (x, y) => (f) => x(f) ^ y(f),
};

function onInts(name: Primitive, a: Value, b: Value, met: Met): Value | undefined {
  const [int, extreme, bits] = [INTS, EXTREMES, BITS].map((table) => own(table, name));
  if (int) return intFrom(part(Object.hasOwn(DOUBLES, name) ? 22 : 55, int, asInt(a), asInt(b)));
  if (extreme) return typed("int", part(32, extreme, asInt(a), asInt(b)));
  return bits && !met.wide ? typed("int", part(20, bits, small(a), small(b))) : undefined;
}

/** What a primitive has met while it was cold. */
export interface Met {
  /** The types of each operand, and then those of the result. */
  readonly types: readonly Type[][];
  /** Whether any was a number that 32 bits do not hold. */
  wide: boolean;
}

function binary(name: Primitive, left: Operand, right: Operand, met: Met): Value | undefined {
  const [a, b] = [left.value, right.value];
  const both = (...types: Type[]): boolean => isAll(left, ...types) && isAll(right, ...types);
  if (both("int") && !met.types.at(-1)?.includes("long")) {
    const result = onInts(name, a, b, met);
    if (result) return result;
  } else if (both("int", "long")) {
    const long = own(LONGS, name);
    if (long) return typed("long", part(40, long, asLong(a), asLong(b)));
  }
  if (!both("int", "float")) return undefined;
  const [test, double, extreme] = [own(TESTS, name), own(DOUBLES, name), own(EXTREMES, name)];
  if (test) return typed("bool", part(20, test, asDouble(a), asDouble(b)));
  if (name === "!div")
    return floatFrom(part(20, (x, y) => (f) => x(f) / y(f), asDouble(a), asDouble(b)));
  if (extreme && isFloat(left) && isFloat(right))
    return typed("float", part(32, extreme, asFloat(a), asFloat(b)));
  // One float is enough to make the result one.
  const sure = [left, right].find(({ value }) => value.type === "float");
  const float = sure ?? [left, right].find(isFloat);
  if (!double || !float) return undefined;
  const [x, y] = [left, right].map(
    (each) =>
      each.value.untested ??
      (each === float || (each.value.asFloat && isFloat(each)) ? asFloat : asDouble)(each.value),
  );
  return floatFrom(part(20, double, x, y));
}

/** Nothing if the operands are of types that need the general code. */
export function numeric(name: Primitive, values: readonly Value[], met: Met): Value | undefined {
  const operandOf = (value: Value, at: number): Operand => ({
    value,
    types: value.type === "any" && value.constant === undefined ? met.types[at] : [value.type],
  });
  const [first, ...others] = values.map(operandOf);
  if (UNARY.has(name)) return unary(name, first);
  let result: Value | undefined = first.value;
  for (const other of others) result &&= binary(name, operandOf(result, 0), other, met);
  return result;
}
