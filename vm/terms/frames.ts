// Fills the frame of a call, or the slots of a loop, from the terms of its arguments.

import { frame4, frame8, frame16, newFrame } from "../runtime/control/frames.js";
import type { Code, Frame, Routine } from "../runtime/values.js";
import { relay } from "../tiers/roots.js";
import type { Effect, Read } from "./term.js";

/** Makes the callee's frame from the caller's. */
export type Framer = (caller: Frame) => Frame;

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
