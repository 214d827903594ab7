// A kernel's primitives on data. None runs a host's code or Ginger's, or has an effect to undo
// but for its steps and an array's update.
import type { Primitive } from "../../core/resolve/operations.js";
import { stepsLeft } from "../runtime/control/budget.js";
import { entriesOf, Walk } from "../runtime/lists.js";
import { Shape } from "../runtime/maps/shapes.js";
import { Tally } from "../runtime/maps/tally.js";
import {
  ArrayVersion,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  type Text,
  WholeFloat,
} from "../runtime/values.js";
import { primitiveTerm } from "../terms/expressions.js";
import { constantTerm, nothing, type Read, type Term, termOf } from "../terms/term.js";
import { element, pushed, updated } from "./arrays.js";
import { DOUBLES, type Homes, STEPS_AT_START } from "./homes.js";
import { GIVE_UP, leaf, type Part, part } from "./parts.js";
import { field, fieldUpdated, shaped } from "./records.js";
import { asAny, asTruth, typed, type Value } from "./typed.js";

/** These look into no list and pay nothing. */
const FREE: ReadonlySet<string> = new Set(
  `!add !sub !mul !div !quot !rem !mod !neg !abs !sqrt !toFloat !floor !ceil !round !isZero !bitAnd
  !bitOr !bitXor !shiftLeft !shiftRight _exponent _twoTo _hasMinus _asciiAt !kind !cons !tupEl
  !range _record`.split(/\s+/),
);

/** These are safe on scalars. */
const COMPARING: ReadonlySet<string> = new Set("!eq !ne !lt !le !gt !ge !min !max".split(" "));

/** These are safe with a scalar for a key, in what is not a host's. */
const KEYED: ReadonlySet<string> = new Set("!get _step !has !put !insert _index".split(" "));

/** The closure of the usual tree that `make` gives for `inputs`. */
export function usual(bytes: number, inputs: Value[], make: (terms: Term[]) => Read): Value {
  const termFor = (code: Read, at: number): Term => {
    const { constant, isFresh } = inputs[at];
    return constant === undefined ? { ...termOf(code), isFresh } : constantTerm(constant);
  };
  const made = part(bytes, (...codes) => make(codes.map(termFor)), ...inputs.map(asAny));
  return typed("any", made);
}

function general(name: Primitive, inputs: Value[]): Value {
  return usual(130, inputs, (terms) => primitiveTerm(name, terms, nothing).code as Read);
}

function only(isFit: (value: RuntimeValue) => boolean, value: Value): Value {
  if (value.constant !== undefined && isFit(value.constant)) return value;
  const tested = part(
    60,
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
    value instanceof WholeFloat
  );
}

function isOwn(value: RuntimeValue): boolean {
  if (value instanceof Keyed) return !value.source || value.source instanceof Tally;
  return Array.isArray(value) || typeof value === "string";
}

function isOpen(value: RuntimeValue): boolean {
  return value?.constructor === List && (value as List).tail !== undefined;
}

/** `_head` and `_tail`, of a cell that has been opened. */
function ofCell(name: Primitive, list: Value): Value {
  const cell = part(
    25,
    (x) => (f) => {
      const opened = x(f) as List;
      if (opened.tail !== null) return opened;
      throw GIVE_UP;
    },
    asAny(list),
  );
  const read =
    name === "_head"
      ? part<unknown, [List]>(14, (x) => (f) => x(f).head, cell)
      : part<unknown, [List]>(14, (x) => (f) => x(f).tail, cell);
  return typed("any", read);
}

/** What the first operand of a primitive has been while it was cold. A shape stands for its records. */
export type Holder = "array" | Shape | "other";

export function holderOf(value: RuntimeValue | undefined): Holder {
  if (value instanceof ArrayVersion) return "array";
  return value instanceof Keyed && value.row ? (value.order as Shape) : "other";
}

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
      part(16, (x) => (f) => x(f).tail === null, cell),
    );
  }
  if (name === "!not") {
    return typed(
      "bool",
      part(12, (x) => (f) => !x(f), asTruth(first)),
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
  // What an array pays for is remembered, and so is not paid for again.
  if (name === "_at" || (name === "_index" && holder === "array")) return element(first, second);
  if (name === "!push" || (name === "!put" && holder === "array")) {
    const { at } = homes.add("any");
    homes.updated.push(at);
    return (name === "!push" ? pushed : updated)(inputs, at);
  }
  homes.paysEarly = true;
  if (slot >= 0 && name === "!put") return fieldUpdated(first, holder as Shape, slot, others[0]);
  if (KEYED.has(name)) {
    const putsField = name === "!put" && typeof second.constant === "string";
    const map = first.isFresh ? first : only(isOwn, first);
    return { ...general(name, [map, only(isScalar, second), ...others]), isFresh: putsField };
  }
  if (!COMPARING.has(name)) return undefined;
  // A comparison with a scalar looks into nothing else.
  const isSafe = inputs.length === 2 && inputs.some(({ constant = [] }) => isScalar(constant));
  const result = general(name, isSafe ? inputs : inputs.map((input) => only(isScalar, input)));
  return name === "!min" || name === "!max" ? result : typed("bool", result.part);
}

/** The steps of this stay paid if the round gives up, since its slot keeps the cell. */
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
  }, 50);
}

export function opened(seq: Value): Value {
  return only(isOpen, seq);
}
