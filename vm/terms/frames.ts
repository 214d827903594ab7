// Making frames. Literals of a few sizes allocate fastest, and the `null` that ends each keeps
// the engine from laying out a frame of numbers in another way than the rest.

import type { Code, Frame, Routine, RuntimeValue } from "../runtime/values.js";
import { relay } from "../tiers/roots.js";
import type { Effect, Read } from "./term.js";

/** Makes the callee's frame from the caller's. */
export type Framer = (caller: Frame) => Frame;

function frame4(a: RuntimeValue, b: RuntimeValue, c: RuntimeValue): Frame {
  return [a, b, c, null];
}

function frame8(
  a: RuntimeValue,
  b: RuntimeValue,
  c: RuntimeValue,
  d: RuntimeValue,
  e: RuntimeValue,
  g: RuntimeValue,
  h: RuntimeValue,
): Frame {
  return [a, b, c, d, e, g, h, null];
}

function frame16(
  a: RuntimeValue,
  b: RuntimeValue,
  c: RuntimeValue,
  d: RuntimeValue,
  e: RuntimeValue,
  g: RuntimeValue,
  h: RuntimeValue,
): Frame {
  return [a, b, c, d, e, g, h, null, null, null, null, null, null, null, null, null];
}

export function newFrame(size: number): Frame {
  if (size <= 4) return frame4(null, null, null);
  if (size <= 8) return frame8(null, null, null, null, null, null, null);
  const frame = frame16(null, null, null, null, null, null, null);
  while (frame.length < size) frame.push(null);
  return frame;
}

/** A frame for one argument. The usual size takes little of the engine's budget for inlining. */
export function frameWith(argument: RuntimeValue, size: number): Frame {
  return size <= 4 ? [argument, null, null, null] : largeFrameWith(argument, size);
}

function largeFrameWith(argument: RuntimeValue, size: number): Frame {
  const frame = newFrame(size);
  frame[0] = argument;
  return frame;
}

/** For a routine that may not know its size yet. */
export function anyFramer(routine: Routine, args: readonly Read[]): Framer {
  return (f) => {
    const callee = newFrame(routine.size);
    for (let at = 0; at < args.length; at++) callee[at] = args[at](f);
    return callee;
  };
}

const empty: Read = (): null => null;

/** For a routine that has run, and so knows its size. */
export function fixedFramer(routine: Routine, args: readonly Read[]): Framer {
  const size = Math.max(routine.size, args.length + 1);
  const [a, b = empty, c = empty, d = empty, e = empty, g = empty, h = empty] = args;
  if (args.length > 7 || size > 16) return anyFramer(routine, args);
  if (size <= 4) return (f) => frame4(a(f), b(f), c(f));
  const frame = size <= 8 ? frame8 : frame16;
  return (f) => frame(a(f), b(f), c(f), d(f), e(f), g(f), h(f));
}

/** Reads all the values, and only then puts each into its slot. */
export function assigning(slots: readonly number[], values: readonly Read[], last: Effect): Effect {
  const [i, j] = slots;
  const [x, y] = values;
  if (slots.length === 0) return last;
  if (slots.length === 1) {
    return (f) => {
      const a = x(f);
      last(f);
      f[i] = a;
    };
  }
  const others = assigning(slots.slice(2), values.slice(2), last);
  const rest = slots.length > 3 ? relay(others as Code) : others;
  return (f) => {
    const a = x(f);
    const b = y(f);
    rest(f);
    f[i] = a;
    f[j] = b;
  };
}
