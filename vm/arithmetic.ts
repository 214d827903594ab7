// Fast paths for numbers. Each operation has a function literal of its own, because the engine
// specialises code by literal: one shared by all would be slow for every one of them.
import type { Primitive } from "../core/operations.js";
import { type General, read, type Term } from "./term.js";
import type { Code, Value } from "./values.js";

const { floor, trunc } = Math;
const { isSafeInteger } = Number;

function isSmall(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** Whether the result of doubles needs no second look: a float with a fraction, or a safe int. */
function isPlain(result: number, a: number, b: number): boolean {
  return (
    floor(result) !== result || (isSafeInteger(result) && isSafeInteger(a) && isSafeInteger(b))
  );
}

// These give `undefined` for what they leave to the general code.

function add(a: Value, b: Value): Value | undefined {
  if (typeof a === "number" && typeof b === "number") {
    if ((a | 0) === a && (b | 0) === b) return a + b;
    const result = a + b;
    return isPlain(result, a, b) ? result : undefined;
  }
  if (typeof a !== "bigint" || typeof b !== "bigint") return undefined;
  const wrapped = BigInt.asIntN(64, a + b);
  return wrapped > 9007199254740991n || wrapped < -9007199254740991n ? wrapped : undefined;
}

function subtract(a: Value, b: Value): number | undefined {
  if (typeof a !== "number" || typeof b !== "number") return undefined;
  if ((a | 0) === a && (b | 0) === b) return a - b;
  const result = a - b;
  return isPlain(result, a, b) ? result : undefined;
}

function multiply(a: Value, b: Value): number | undefined {
  if (typeof a !== "number" || typeof b !== "number") return undefined;
  const result = a * b;
  return isPlain(result, a, b) ? result + 0 : undefined;
}

function fraction(result: number): number | undefined {
  return result - floor(result) > 0 ? result : undefined;
}

/** For a positive divisor, and a dividend that is not negative. */
function remainder(a: Value, b: Value): number | undefined {
  if (!isSmall(b) || b <= 0 || typeof a !== "number" || a < 0) return undefined;
  if ((a | 0) === a) return (a | 0) % b;
  return isSafeInteger(a) ? a - trunc(a / b) * b : undefined;
}

function quotient(a: Value, b: Value): number | undefined {
  return isSmall(b) && b !== 0 && isSafeInteger(a) ? trunc((a as number) / b) + 0 : undefined;
}

/** Adding a small constant to a slot is how nearly every loop counts. */
function counter(x: Term, step: number, y: Term, general: General): Code {
  const { slot } = x;
  return (f) => {
    const a = f[slot] as Value;
    return isSmall(a) ? a + step : general(f, a, y.value);
  };
}

function binary(name: Primitive, x: Term, y: Term, general: General): Code | undefined {
  if (x.slot >= 0 && y.isConstant && isSmall(y.value)) {
    if (name === "!add") return counter(x, y.value, y, general);
    if (name === "!sub") return counter(x, 0 - y.value, y, general);
  }
  switch (name) {
    case "!add":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return add(a, b) ?? general(f, a, b);
      };
    case "!sub":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return subtract(a, b) ?? general(f, a, b);
      };
    case "!mul":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return multiply(a, b) ?? general(f, a, b);
      };
    case "!div":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        const plain = typeof a === "number" && typeof b === "number";
        return (plain ? fraction(a / b) : undefined) ?? general(f, a, b);
      };
    case "!rem":
    case "!mod":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return remainder(a, b) ?? general(f, a, b);
      };
    case "!quot":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return quotient(a, b) ?? general(f, a, b);
      };
    case "!bitAnd":
      return (f) => {
        const a = read(f, x),
          b = read(f, y);
        return isSmall(a) && isSmall(b) ? a & b : general(f, a, b);
      };
    default:
      return undefined;
  }
}

function ternary(name: Primitive, [x, y, z]: readonly Term[], general: General): Code | undefined {
  if (name === "!add") {
    return (f) => {
      const a = read(f, x),
        b = read(f, y),
        c = read(f, z);
      return add(add(a, b) ?? null, c) ?? general(f, a, b, c);
    };
  }
  if (name !== "!mul") return undefined;
  return (f) => {
    const a = read(f, x),
      b = read(f, y),
      c = read(f, z);
    return multiply(multiply(a, b) ?? null, c) ?? general(f, a, b, c);
  };
}

function unary(name: Primitive, x: Term, general: General): Code | undefined {
  if (name === "!sqrt") {
    return (f) => {
      const a = read(f, x);
      return (typeof a === "number" ? fraction(Math.sqrt(a)) : undefined) ?? general(f, a);
    };
  }
  if (name !== "!abs") return undefined;
  return (f) => {
    const a = read(f, x);
    return typeof a === "number" ? Math.abs(a) : general(f, a);
  };
}

/** The code for a primitive on numbers, if it has a fast path. */
export function arithmetic(
  name: Primitive,
  inputs: readonly Term[],
  general: General,
): Code | undefined {
  if (inputs.length === 1) return unary(name, inputs[0], general);
  if (inputs.length === 2) return binary(name, inputs[0], inputs[1], general);
  return inputs.length === 3 ? ternary(name, inputs, general) : undefined;
}
