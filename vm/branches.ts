// Branches. A branch on a comparison does the comparing itself, which saves a call and a bool.
import { codeTerm, type General, proceed, read, type Shape, type Term } from "./term.js";
import { Atom, type Code, isTrue, type List, type Value } from "./values.js";

/** Longer strings are compared by the general code, which pays for their length. */
const LONGEST_IDENTICAL = 64;

/** Whether only the identical value is equal to `value`. */
function equalsOnlyItself(value: Value): boolean {
  if (typeof value === "string") return value.length <= LONGEST_IDENTICAL;
  return value instanceof Atom || value === null || typeof value === "boolean";
}

function onEqual(x: Term, y: Term, equal: General, yes: Term, no: Term): Code {
  const [variable, fixed] = x.isConstant ? [y, x] : [x, y];
  const { value } = fixed;
  if (fixed.isConstant && equalsOnlyItself(value)) {
    return (f) => proceed(f, read(f, variable) === value ? yes : no);
  }
  return (f) => {
    const a = read(f, x),
      b = read(f, y);
    const holds = typeof a === "number" && typeof b === "number" ? a === b : equal(f, a, b);
    return proceed(f, holds ? yes : no);
  };
}

function onLess(x: Term, y: Term, less: General, yes: Term, no: Term): Code {
  return (f) => {
    const a = read(f, x),
      b = read(f, y);
    const holds = typeof a === "number" && typeof b === "number" ? a < b : less(f, a, b);
    return proceed(f, holds ? yes : no);
  };
}

function onGreater(x: Term, y: Term, greater: General, yes: Term, no: Term): Code {
  return (f) => {
    const a = read(f, x),
      b = read(f, y);
    const holds = typeof a === "number" && typeof b === "number" ? a > b : greater(f, a, b);
    return proceed(f, holds ? yes : no);
  };
}

function onZero(x: Term, isZero: General, yes: Term, no: Term): Code {
  return (f) => {
    const a = read(f, x);
    return proceed(f, (typeof a === "number" ? a === 0 : isZero(f, a)) ? yes : no);
  };
}

function fused({ name, inputs, general }: Shape, yes: Term, no: Term): Code | null | undefined {
  const [x, y, z] = inputs;
  const opposite: General = (f, a, b) => !general(f, a, b);
  switch (name) {
    case "!eq":
      return onEqual(x, y, general, yes, no);
    case "!ne":
      return onEqual(x, y, opposite, no, yes);
    case "!lt":
      return onLess(x, y, general, yes, no);
    case "!ge":
      return onLess(x, y, opposite, no, yes);
    case "!gt":
      return onGreater(x, y, general, yes, no);
    case "!le":
      return onGreater(x, y, opposite, no, yes);
    case "!isZero":
      return onZero(x, general, yes, no);
    case "!not":
      return branch(x, no, yes).code;
    case "_isEmpty":
      return (f) => proceed(f, (read(f, x) as List).tail === null ? yes : no);
    case "if":
      return branch(x, branch(y, yes, no), branch(z, yes, no)).code;
    default:
      return undefined;
  }
}

const noGeneral: General = (): Value => null;

/** Serves as an expression too, when both `yes` and `no` are expressions. */
export function branch(condition: Term, yes: Term, no: Term): Term {
  if (condition.isConstant) return isTrue(condition.value) ? yes : no;
  const general: Code = (f) => proceed(f, isTrue(read(f, condition)) ? yes : no);
  const code = (condition.shape && fused(condition.shape, yes, no)) ?? general;
  return codeTerm(code, { name: "if", inputs: [condition, yes, no], general: noGeneral });
}
