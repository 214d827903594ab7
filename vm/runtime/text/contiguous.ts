// Strings that are held in one piece, and their positions in code points.
import { WideString } from "../values.js";

export type Contiguous = string | WideString;

export function isLowSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xdc00;
}

/** The value for `text`, which has `size` code points. */
export function sized(text: string, size: number): Contiguous {
  return size === text.length ? text : new WideString(text, size);
}

function offsetsOf(wide: WideString): Uint32Array {
  if (!wide.offsets) {
    const { text, size } = wide;
    wide.offsets = new Uint32Array(size + 1);
    for (let at = 0, count = 0; at <= text.length; at++) {
      if (!isLowSurrogate(text.charCodeAt(at))) wide.offsets[count++] = at;
    }
  }
  return wide.offsets;
}

/** This near an end, counting code points is quicker than making a table of them. */
const NEAR = 16;

/** Where code point `index` starts, counted from the nearer end. */
function offsetNearEnd({ text, size }: WideString, index: number): number {
  const backwards = size - index < index;
  let at = backwards ? text.length : 0;
  for (let left = backwards ? size - index : index; left > 0; left--) {
    if (backwards) at -= isLowSurrogate(text.charCodeAt(at - 1)) ? 2 : 1;
    else at += isLowSurrogate(text.charCodeAt(at + 1)) ? 2 : 1;
  }
  return at;
}

/** Takes constant time: the engine's slices share their string, and wide ones its offsets. */
export function sliceContiguous(text: Contiguous, start: number, end: number): Contiguous {
  if (typeof text === "string") return text.slice(start, end);
  if (!text.offsets && (end <= NEAR || start >= text.size - NEAR)) {
    const units = text.text.slice(offsetNearEnd(text, start), offsetNearEnd(text, end));
    return sized(units, end - start);
  }
  const offsets = offsetsOf(text);
  const units = text.text.slice(offsets[start] - offsets[0], offsets[end] - offsets[0]);
  if (units.length === end - start) return units;
  return new WideString(units, end - start, offsets.subarray(start, end + 1));
}
