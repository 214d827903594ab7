import type { RuntimeValue } from "./values.js";

export function endingIn(elements: RuntimeValue[], last: RuntimeValue): RuntimeValue[] {
  elements[elements.length - 1] = last;
  return elements;
}

export function pairOf(a: RuntimeValue, b: RuntimeValue): RuntimeValue[] {
  return endingIn([a, null], b);
}
