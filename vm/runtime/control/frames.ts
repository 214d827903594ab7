// Making frames. Literals of a few sizes allocate fastest, and the `null` that ends each keeps
// the engine from laying out a frame of numbers in another way than the rest.
import type { Frame, RuntimeValue } from "../values.js";

export function frame4(a: RuntimeValue, b: RuntimeValue, c: RuntimeValue): Frame {
  return [a, b, c, null];
}

export function frame8(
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

export function frame16(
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
