// A kernel's primitives, other than those on unboxed numbers. Most reuse the hot tree's closure.
//
// A round can be dropped and run again, so it may do nothing that cannot be undone. Steps can be
// given back and an array's update taken back, but a lazy cell cannot be uncomputed, nor a host's
// getter uncalled. So where a primitive might do either, its operands are tested first. For
// example, `has(set, key)` becomes
//
//   general("!has", only(isOwn, set), only(isInert, key))
//
// which gives up at a host's set, and at a key that could hold a lazy list.
import { BUILTINS, isBuiltin } from "../../core/builtins/builtins.js";
import { BOOL } from "../../core/contract/kinds.js";
import type { Primitive } from "../../core/resolve/operations.js";
import { stepsLeft } from "../runtime/control/budget.js";
import { entriesOf, Walk } from "../runtime/lists.js";
import { Shape } from "../runtime/maps/shapes.js";
import {
  ArrayVersion,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  type Text,
  WholeFloat,
  WideString,
} from "../runtime/values.js";
import { primitiveTerm } from "../terms/expressions.js";
import { constantTerm, nothing, type Read, type Term, termOf } from "../terms/term.js";
import { element, resized, updated } from "./arrays.js";
import { DOUBLES, type Homes, STEPS_AT_START } from "./homes.js";
import { GIVE_UP, leaf, type Part, part } from "./parts.js";
import { field, fieldUpdated, shaped } from "./records.js";
import { asAny, asTruth, typed, type Value } from "./typed.js";

/** These compute no lazy cell and pay no steps, whatever their operands. */
// biome-ignore format: a list of names reads best in rows
const FREE: ReadonlySet<Primitive> = new Set([
  "!add", "!sub", "!mul", "!div", "!quot", "!rem", "!mod", "!neg", "!abs", "!sqrt", "!isZero",
  "!toFloat", "!floor", "!ceil", "!round", "_exponent", "_twoTo", "_hasMinus",
  "!bitAnd", "!bitOr", "!bitXor", "!shiftLeft", "!shiftRight",
  "_asciiAt", "!kind", "!cons", "!tupEl", "!range", "_record",
]);

/** These are safe on inert values, which hold no lazy cell. */
// biome-ignore format: a list of names reads best in rows
const ON_INERT: ReadonlySet<Primitive> = new Set([
  "!eq", "!ne", "!lt", "!le", "!gt", "!ge", "!min", "!max", "!compare",
  "!toString", "!toNumber", "!slice", "_append", "_intPower",
]);

/** These are safe if the key is inert and the collection is not a host's. */
const KEYED: ReadonlySet<Primitive> = new Set([
  "!get",
  "_step",
  "!has",
  "!put",
  "!insert",
  "!remove",
  "_index",
]);

/** One of the closures of vm/terms/, which `make` gives for the inputs as boxed values. */
export function fromTerms(inputs: Value[], make: (terms: Term[]) => Read): Value {
  const termFor = (code: Read, at: number): Term => {
    const { constant, isFresh } = inputs[at];
    return constant === undefined ? { ...termOf(code), isFresh } : constantTerm(constant);
  };
  const made = part((...codes) => make(codes.map(termFor)), ...inputs.map(asAny));
  return typed("any", made);
}

/** It needs no site for its errors, since the hot tree runs a round that fails again. */
function general(name: Primitive, inputs: Value[]): Value {
  return fromTerms(inputs, (terms) => primitiveTerm(name, terms, nothing).code as Read);
}

/** The same value, which gives up unless it `isFit`. */
function only(isFit: (value: RuntimeValue) => boolean, value: Value): Value {
  if (value.constant !== undefined && isFit(value.constant)) return value;
  const tested = part(
    (x) => (f) => {
      const given = x(f);
      if (isFit(given)) return given;
      throw GIVE_UP;
    },
    asAny(value),
  );
  return typed("any", tested);
}

function isScalar(value: RuntimeValue): boolean {
  return (
    typeof value !== "object" ||
    !value ||
    value instanceof InternedName ||
    value instanceof WholeFloat ||
    value instanceof WideString
  );
}

function isInert(value: RuntimeValue): boolean {
  return isScalar(value) || (Array.isArray(value) && value.every(isScalar));
}

/** Whether it is a map, set, tuple or string that can be read without calling a host. */
function isOwn(value: RuntimeValue): boolean {
  if (value instanceof Keyed) return !value.source;
  return Array.isArray(value) || typeof value === "string" || value instanceof WideString;
}

/** Whether it is a list whose first cell is computed. */
function isOpen(value: RuntimeValue): boolean {
  return value?.constructor === List && (value as List).tail !== undefined;
}

/** `_head` and `_tail`, of a cell that has been opened. */
function ofCell(name: Primitive, list: Value): Value {
  const cell = part(
    (x) => (f) => {
      const opened = x(f) as List;
      if (opened.tail !== null) return opened;
      throw GIVE_UP;
    },
    asAny(list),
  );
  const read =
    name === "_head"
      ? part<unknown, [List]>((x) => (f) => x(f).head, cell)
      : part<unknown, [List]>((x) => (f) => x(f).tail, cell);
  return typed("any", read);
}

/**
 * What a primitive has looked into in the cold tree: only arrays, only records of one shape, or
 * other.
 */
export type Holder = "array" | Shape | "other";

export function holderOf(value: RuntimeValue | undefined): Holder {
  if (value instanceof ArrayVersion) return "array";
  return value instanceof Keyed && value.row ? (value.order as Shape) : "other";
}

/** Whether a kernel wants to know the primitive's `Holder`. */
export function isKeyed(name: Primitive): boolean {
  return name === "_ordered" || KEYED.has(name);
}

/** Nothing if a kernel cannot have the primitive. */
export function onData(
  name: Primitive,
  inputs: Value[],
  holder: Holder | undefined,
  homes: Homes,
): Value | undefined {
  const [first, second, ...others] = inputs;
  if (FREE.has(name)) return general(name, inputs);
  if (name === "_head" || name === "_tail") return ofCell(name, first);
  if (name === "_isEmpty") {
    const cell = asAny(first) as Part<List>;
    return typed(
      "bool",
      part((x) => (f) => x(f).tail === null, cell),
    );
  }
  if (name === "!not") {
    return typed(
      "bool",
      part((x) => (f) => !x(f), asTruth(first)),
    );
  }
  if (name === "_size") {
    const isSized = (value: RuntimeValue): boolean => value instanceof ArrayVersion || isOwn(value);
    return typed("int", general(name, [only(isSized, first)]).part);
  }
  if (name === "_ordered")
    return holder instanceof Shape ? typed("any", shaped(first, holder)) : undefined;
  const slot = holder instanceof Shape ? holder.keys.indexOf(second.constant as Text) : -1;
  if (slot >= 0 && name === "!get" && !others[0]) return field(first, holder as Shape, slot);
  if (name === "_at" || (name === "_index" && holder === "array")) return element(first, second);
  if (name === "!push" || name === "!pop" || (name === "!put" && holder === "array")) {
    const { at } = homes.add("any");
    homes.updated.push(at);
    return (name === "!put" ? updated : resized)(inputs, at);
  }
  // All that follows may pay steps. An array's primitives may too, but the work that they pay for
  // stays done when a round is dropped, so nothing is paid twice.
  homes.paysEarly = true;
  if (slot >= 0 && name === "!put") return fieldUpdated(first, holder as Shape, slot, others[0]);
  if (KEYED.has(name)) {
    const putsField = name === "!put" && typeof second.constant === "string";
    const map = first.isFresh ? first : only(isOwn, first);
    return { ...general(name, [map, only(isInert, second), ...others]), isFresh: putsField };
  }
  if (!ON_INERT.has(name)) return undefined;
  const isTest = isBuiltin(name) && BUILTINS[name].result === BOOL;
  // Appending looks into neither operand, and a comparison with a constant scalar not into the other.
  const isSafe =
    name === "_append" || (isTest && inputs.some(({ constant = [] }) => isScalar(constant)));
  const result = general(name, isSafe ? inputs : inputs.map((input) => only(isInert, input)));
  return isTest ? typed("bool", result.part) : result;
}

/**
 * Computes the first cell of an array's list or of a `Walk`, neither of which runs Ginger code. The
 * cell stays in its slot if the round is dropped, so its steps are not among those to give back.
 */
function firstCell(seq: RuntimeValue): List {
  const before = stepsLeft();
  let cell: List;
  if (seq instanceof ArrayVersion) cell = entriesOf(seq);
  else if (seq instanceof List && seq.head instanceof Walk) cell = seq.head.fill(seq);
  else throw GIVE_UP;
  DOUBLES[STEPS_AT_START] -= before - stepsLeft();
  return cell;
}

/** Makes the parameter in `slot` a list whose first cell is computed. */
export function opening(slot: number): Part {
  return leaf((f) => {
    const seq = f[slot] as RuntimeValue;
    if (!isOpen(seq)) f[slot] = firstCell(seq);
  });
}

/** Any other seq must have its first cell computed already. */
export function opened(seq: Value): Value {
  return only(isOpen, seq);
}
