// The nodes of the tree of functions.
//
// Each node is a small closure over its children and over constants, and never over an array that
// it must loop through. That is what lets the engine compile a hot tree as a whole: see roots.ts.
import type { Path } from "../runtime/path.js";
import type { Code, Frame, RuntimeValue, Site } from "../runtime/values.js";

/** The code of an expression, which never unwinds the stack. */
export type Read = (frame: Frame) => RuntimeValue;

/** Computes a primitive from the values of its inputs, whatever their kinds. */
export type General = (
  frame: Frame,
  a: RuntimeValue,
  b?: RuntimeValue,
  c?: RuntimeValue,
) => RuntimeValue;

export type FindObject = (frame: Frame) => Path | undefined;

export type Effect = (frame: Frame) => void;

/** A function, with what is known of it before it runs. */
export interface Term {
  readonly code: Code;
  /** The slot, if reading one is all that it does. */
  readonly slot: number | undefined;
  /** Its value, if that is always the same. */
  readonly value: RuntimeValue | undefined;
  /** Whether JavaScript's idea of its truth is Ginger's, as for a bool. */
  readonly isTest: boolean;
  /** Whether nothing else holds its value, if that is a record, or the row of that. */
  readonly isFresh: boolean;
  /** Finds the host's object that its value may stand for, without making that value. */
  readonly findObject: FindObject | undefined;
}

/** A term of which nothing else is known. Every field is its own, whatever a prototype holds. */
export function termOf(
  code: Code,
  isTest: boolean = false,
  slot?: number,
  value?: RuntimeValue,
): Term {
  return { code, slot, value, isTest, isFresh: false, findObject: undefined };
}

export function slotTerm(slot: number): Term {
  return termOf((f) => f[slot], false, slot);
}

export function constantTerm(value: RuntimeValue): Term {
  return termOf(() => value, typeof value === "boolean", undefined, value);
}

export function readsOf(terms: readonly Term[]): Read[] {
  return terms.map(({ code }) => code as Read);
}

/** For one or more. */
export function readAll(frame: Frame, reads: readonly Read[]): RuntimeValue[] {
  const values: RuntimeValue[] = [null];
  for (let at = 0; at < reads.length; at++) values[at] = reads[at](frame);
  return values;
}

/** Gives the site that a statement's errors point at. */
export type Locate = (frame: Frame) => Site | undefined;

export function nothing(): undefined {}

/** Lets go of values that the call no longer needs. */
export function clearing(slots: readonly number[]): Effect {
  const [i, j, k = j] = slots;
  if (slots.length === 0) return nothing;
  if (slots.length === 1) {
    return (f) => {
      f[i] = null;
    };
  }
  if (slots.length <= 3) {
    return (f) => {
      f[i] = f[j] = f[k] = null;
    };
  }
  return (f) => {
    for (let at = 0; at < slots.length; at++) f[slots[at]] = null;
  };
}
