// Branches, and fast paths for the tests that they branch on.
import type { Primitive } from "../../core/resolve/operations.js";
import {
  type Code,
  InternedName,
  isTrue,
  type List,
  type RuntimeValue,
} from "../runtime/values.js";
import { doubleOf } from "./arithmetic.js";
import { type General, type Read, type Term, termOf } from "./term.js";

/** Longer strings are compared by the general code, which pays for their length. */
const LONGEST_IDENTICAL = 64;

/** Whether only the identical value is equal to `value`. */
function equalsOnlyItself(value: RuntimeValue | undefined): boolean {
  if (typeof value === "string") return value.length <= LONGEST_IDENTICAL;
  return value instanceof InternedName || value === null || typeof value === "boolean";
}

function equality(left: Term, right: Term, wanted: boolean, general: General): Read {
  const [x, y] = [left.code as Read, right.code as Read];
  if (equalsOnlyItself(left.value) || equalsOnlyItself(right.value)) {
    return wanted ? (f) => x(f) === y(f) : (f) => x(f) !== y(f);
  }
  return (f) => {
    const a = x(f);
    const b = y(f);
    return typeof a === "number" && typeof b === "number" ? (a === b) === wanted : general(f, a, b);
  };
}

/** Its sign is their order. It is NaN unless both are doubles, or both are single characters. */
function gapBetween(a: RuntimeValue, b: RuntimeValue): number {
  if (typeof a !== "string" || typeof b !== "string") return doubleOf(a) - doubleOf(b);
  return a.length === 1 && b.length === 1 ? a.charCodeAt(0) - b.charCodeAt(0) : Number.NaN;
}

/** `!lt`, or with `wanted` false its opposite, `!ge`. */
function less(x: Read, y: Read, wanted: boolean, general: General): Read {
  return (f) => {
    const a = x(f);
    const b = y(f);
    if (typeof a === "number" && typeof b === "number") return a < b === wanted;
    const gap = gapBetween(a, b);
    return Number.isNaN(gap) ? general(f, a, b) === true : gap < 0 === wanted;
  };
}

/** `!gt`, or with `wanted` false its opposite, `!le`. */
function greater(x: Read, y: Read, wanted: boolean, general: General): Read {
  return (f) => {
    const a = x(f);
    const b = y(f);
    if (typeof a === "number" && typeof b === "number") return a > b === wanted;
    const gap = gapBetween(a, b);
    return Number.isNaN(gap) ? general(f, a, b) === true : gap > 0 === wanted;
  };
}

/** The code for a primitive that gives a bool, if it has a fast path. */
export function test(name: Primitive, [left, right]: Term[], general: General): Read | undefined {
  const [x, y] = [left.code as Read, right?.code as Read];
  switch (name) {
    case "!eq":
    case "!ne":
      return equality(left, right, name === "!eq", general);
    case "!lt":
    case "!ge":
      return less(x, y, name === "!lt", general);
    case "!gt":
    case "!le":
      return greater(x, y, name === "!gt", general);
    case "!not":
      return (f) => !isTrue(x(f));
    case "_isEmpty":
      return (f) => (x(f) as List).tail === null;
    default:
      return undefined;
  }
}

function truthOf(x: Read): Read {
  return (f) => isTrue(x(f));
}

function choosing(holds: Read, yes: Code, no: Code): Code {
  return (f) => (holds(f) ? yes(f) : no(f));
}

/** Serves as an expression too, when both `yes` and `no` are expressions. */
export function branch(condition: Term, yes: Term, no: Term): Term {
  if (condition.value !== undefined) return isTrue(condition.value) ? yes : no;
  const read = condition.code as Read;
  const code = choosing(condition.isTest ? read : truthOf(read), yes.code, no.code);
  return termOf(code, yes.isTest && no.isTest);
}
