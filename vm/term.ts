// The nodes of the tree of functions.
import type { Primitive } from "../core/operations.js";
import type { Code, Frame, Site, Value } from "./values.js";

/** What a term computes, so that the term that uses it can take over the work. */
export interface Shape {
  readonly name: Primitive | "if";
  readonly inputs: readonly Term[];
  /** Computes a primitive from the values of its inputs, for any kinds. */
  readonly general: General;
}

export type General = (frame: Frame, a: Value, b?: Value, c?: Value) => Value;

/** A slot, a constant or a function. Telling them apart is much cheaper than a call. */
export class Term {
  declare readonly slot: number;
  declare readonly value: Value;
  declare readonly code: Code | null;
  declare readonly shape: Shape | undefined;

  constructor(slot: number, value: Value, code: Code | null, shape: Shape | undefined) {
    this.slot = slot;
    this.value = value;
    this.code = code;
    this.shape = shape;
  }

  get isConstant(): boolean {
    return this.slot < 0 && this.code === null;
  }
}

export function slotTerm(slot: number): Term {
  return new Term(slot, null, null, undefined);
}

export function constantTerm(value: Value): Term {
  return new Term(-1, value, null, undefined);
}

export function codeTerm(code: Code, shape?: Shape): Term {
  return new Term(-1, null, code, shape);
}

/** The value of an expression. An expression never unwinds the stack. */
export function read(frame: Frame, term: Term): Value {
  const { slot } = term;
  if (slot >= 0) return frame[slot] as Value;
  const { code } = term;
  return code === null ? term.value : (code(frame) as Value);
}

/** Runs the rest of a call, which may unwind the stack. */
export const proceed: (frame: Frame, term: Term) => Value | undefined = read;

export function readAll(frame: Frame, terms: readonly Term[]): Value[] {
  const values: Value[] = [];
  for (const term of terms) values.push(read(frame, term));
  return values;
}

export function siteIn(frame: Frame, site: Term | undefined): Site | undefined {
  return site && (read(frame, site) as Site);
}

/** Lets go of the values that the call no longer needs. */
export function clear(frame: Frame, slots: readonly number[]): void {
  for (let at = 0; at < slots.length; at++) frame[slots[at]] = undefined;
}
