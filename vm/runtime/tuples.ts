// Makes tuples. The engine stores an array literal of numbers in another way than one of objects,
// and code that meets both is slower. So each literal ends in a `null`, which the last element
// replaces.
import type { RuntimeValue } from "./values.js";

export function endingIn(elements: RuntimeValue[], last: RuntimeValue): RuntimeValue[] {
  elements[elements.length - 1] = last;
  return elements;
}

export function pairOf(a: RuntimeValue, b: RuntimeValue): RuntimeValue[] {
  return endingIn([a, null], b);
}
