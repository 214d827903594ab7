// Whole expressions of floats, with no box for any value on the way. A result that is not whole is
// a float whatever its operands were. Any other becomes NaN, and the usual code starts over.
import type { Primitive } from "../../core/resolve/operations.js";
import { apart } from "../tiers/roots.js";
import { doubleOf, NO_DOUBLE } from "./arithmetic.js";
import { type Double, type Term, termOf } from "./term.js";

type FloatFunction = (a: number, b: number) => number;

const OPERATIONS: Partial<Record<Primitive, FloatFunction>> = {
  "!add": (a: number, b: number) => a + b,
  "!sub": (a: number, b: number) => a - b,
  "!mul": (a: number, b: number) => a * b,
  "!div": (a: number, b: number) => a / b,
  "!sqrt": (a: number) => Math.sqrt(a),
};

export function mayGiveFloats(name: Primitive): boolean {
  return Object.hasOwn(OPERATIONS, name);
}

/** Only what is free to compute twice has one. */
function operandOf({ code, slot, value, double }: Term): Double | undefined {
  if (slot !== undefined) return (f) => doubleOf(code(f));
  if (value === undefined) return double;
  const fixed = doubleOf(value);
  return () => fixed;
}

function applied(operation: FloatFunction, x: Double, y: Double): Double {
  const compute: Double = (f) => operation(x(f), y(f));
  return (f) => {
    const result = compute(f);
    return Math.floor(result) < result ? result : NO_DOUBLE;
  };
}

/** `usual`, which is the primitive `name` on `inputs`, made quick for floats that are not whole. */
export function onUnboxedFloats(name: Primitive, inputs: readonly Term[], usual: Term): Term {
  const operands = inputs.map(operandOf);
  if (operands.includes(undefined) || operands.length > 4) return usual;
  const [first, second = (): number => 0, ...others] = operands as Double[];
  const double = [second, ...others].reduce(
    (x, y) => applied(OPERATIONS[name] as FloatFunction, x, y),
    first,
  );
  const otherwise = apart(usual.code);
  return { ...termOf((f) => double(f) || otherwise(f)), double };
}
