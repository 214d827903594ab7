// Sorts the keys of a large map. The keys lie all over the heap, so each is summed up by a float that
// is in the same order, and only those with the same float are compared themselves.
import { LONGEST_RECORD_KEY } from "../../../core/contract/records.js";
import { pay } from "../control/budget.js";
import { compare } from "../order.js";
import { unitsOf } from "../text/strings.js";
import { BoxedString, type RuntimeValue, type Text } from "../values.js";

/** Seven characters of seven bits. It ends at one that needs more, as the highest. */
function textSummary(units: string, start: number): number {
  let summary = 0;
  let isOver = false;
  for (let at = start; at < start + 7; at++) {
    const unit: number = isOver || at >= units.length ? 0 : Math.min(units.charCodeAt(at), 127);
    summary = summary * 128 + unit;
    isOver ||= unit === 127;
  }
  return summary;
}

/** Each of the first two elements of a tuple gets half of a float's bits. */
const HALF: number = 2 ** 26;

function isHalf(value: RuntimeValue): value is number {
  return Number.isInteger(value) && Math.abs(value as number) < HALF / 2;
}

/** The summary of a key that is unlike the rest is NaN, which is neither below nor above another. */
function summariser(keys: readonly RuntimeValue[]): (key: RuntimeValue) => number {
  if (keys.every((key): key is Text => typeof key === "string" || key instanceof BoxedString)) {
    let common = unitsOf(keys[0] ?? "");
    for (const key of keys)
      while (!unitsOf(key).startsWith(common))
        common = common.slice(0, Math.min(common.length - 1, LONGEST_RECORD_KEY));
    return (key) => textSummary(unitsOf(key as Text), common.length);
  }
  const [first] = keys;
  if (!Array.isArray(first)) return (key) => (typeof key === "number" ? key : Number.NaN);
  return (key) =>
    Array.isArray(key) && key.length === first.length && isHalf(key[0]) && isHalf(key[1])
      ? key[0] * HALF + key[1]
      : Number.NaN;
}

/** The slots that have a value, in ascending order of key. It is a stable merge sort. */
export function ascendingSlots(
  keys: readonly RuntimeValue[],
  values: readonly unknown[],
): Int32Array {
  const { length } = keys;
  pay(length * Math.ceil(Math.log2(length + 1)));
  const summaryOf = summariser(keys);
  const [slots, spareSlots] = [new Int32Array(length), new Int32Array(length)];
  const [summaries, spares] = [new Float64Array(length), new Float64Array(length)];
  const isAfter = (a: number, slotOfA: number, at: number): boolean =>
    a > summaries[at] || (!(a < summaries[at]) && compare(keys[slotOfA], keys[slots[at]]) > 0);
  const sort = (start: number, end: number): void => {
    if (end - start < 2) return;
    const middle = (start + end) >> 1;
    sort(start, middle);
    sort(middle, end);
    if (!isAfter(summaries[middle - 1], slots[middle - 1], middle)) return;
    for (let at = start; at < middle; at++) {
      spares[at] = summaries[at];
      spareSlots[at] = slots[at];
    }
    for (let at = start, left = start, right = middle; left < middle; at++) {
      const takesRight = right < end && isAfter(spares[left], spareSlots[left], right);
      summaries[at] = takesRight ? summaries[right] : spares[left];
      slots[at] = takesRight ? slots[right++] : spareSlots[left++];
    }
  };
  let count = 0;
  for (let slot = 0; slot < length; slot++) {
    if (values[slot] === undefined) continue;
    slots[count] = slot;
    summaries[count++] = summaryOf(keys[slot]);
  }
  sort(0, count);
  return slots.subarray(0, count);
}
