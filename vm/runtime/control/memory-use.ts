// Shows a run's memory watch what the readers and writers build. They pay steps for text alone, but
// the values of one record can take a hundred times the memory of its text. This costs no steps.
import { meter } from "./budget.js";

/** What a builtin allocates for a step: a list's cell, with its element and its place in an array. */
export const BYTES_PER_STEP = 64;

/** A small value with its place in a list or a row takes about as much. */
export const BYTES_PER_VALUE: number = BYTES_PER_STEP;

/** A look takes some microseconds, and building this many bytes takes some milliseconds. */
const BYTES_BETWEEN_LOOKS: number = 4 << 20;

let bytesSinceLook: number = 0;

/** Raises a `limit` error if there is no room for about so many more bytes. */
export function willAllocate(bytes: number): void {
  bytesSinceLook += bytes;
  if (bytesSinceLook < BYTES_BETWEEN_LOOKS) return;
  bytesSinceLook = 0;
  meter.run.limits.watch?.(bytes / BYTES_PER_STEP);
}

const ITEMS_BETWEEN_LOOKS = 4096;

/** V8 moves a full array to one that is half as long again, with eight bytes for each item. */
const GROWTH_BYTES_PER_ITEM = 12;

/** `push`, for an array that may get as long as the input. */
export function append<T>(array: T[], item: T): void {
  if (array.push(item) % ITEMS_BETWEEN_LOOKS > 0) return;
  willAllocate(ITEMS_BETWEEN_LOOKS * BYTES_PER_VALUE + array.length * GROWTH_BYTES_PER_ITEM);
}

/** `join`, which copies all of the parts at once. */
export function joined(parts: readonly string[], separator: string = ""): string {
  let length = 0;
  for (const part of parts) length += part.length;
  willAllocate(length);
  return parts.join(separator);
}

const UNITS_IN_SLICE: number = 1 << 16;

/** Replaces characters in a text that may be huge, where `convert` would need many times its size. */
export function inSlices(text: string, convert: (slice: string) => string): string {
  if (text.length <= UNITS_IN_SLICE) return convert(text);
  let converted = "";
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + UNITS_IN_SLICE;
    // The halves of a surrogate pair stay together.
    if ((text.charCodeAt(end) & 0xfc00) === 0xdc00) end++;
    const slice = convert(text.slice(start, end));
    willAllocate(2 * slice.length);
    converted += slice;
  }
  return converted;
}

/** `JSON.stringify`, for a text that may be huge. Its escapes can make it six times as long. */
export function inQuotes(text: string): string {
  if (text.length <= UNITS_IN_SLICE) return JSON.stringify(text);
  return `"${inSlices(text, (slice) => JSON.stringify(slice).slice(1, -1))}"`;
}
