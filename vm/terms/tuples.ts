// Gathers the values of terms into a tuple. vm/runtime/tuples.ts says why each ends in a `null`.
import { endingIn, pairOf } from "../runtime/tuples.js";
import type { Frame, RuntimeValue } from "../runtime/values.js";
import { type Read, readAll } from "./term.js";

/** Makes an array of the values, for a tuple or for a closure's captures. */
export function gathering(inputs: readonly Read[]): (frame: Frame) => RuntimeValue[] {
  const [a, b, c, d, e, g, h, i] = inputs;
  switch (inputs.length) {
    case 2:
      return (f) => pairOf(a(f), b(f));
    case 3:
      return (f) => endingIn([a(f), b(f), null], c(f));
    case 4:
      return (f) => endingIn([a(f), b(f), c(f), null], d(f));
    case 5:
      return (f) => endingIn([a(f), b(f), c(f), d(f), null], e(f));
    case 6:
      return (f) => endingIn([a(f), b(f), c(f), d(f), e(f), null], g(f));
    case 7:
      return (f) => endingIn([a(f), b(f), c(f), d(f), e(f), g(f), null], h(f));
    case 8:
      return (f) => endingIn([a(f), b(f), c(f), d(f), e(f), g(f), h(f), null], i(f));
    default:
      return (f) => readAll(f, inputs);
  }
}
