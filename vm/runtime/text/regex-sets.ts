// Merges the sets of a pattern into bounds. core/contract/regex-code.ts describes both.
import { pay } from "../control/budget.js";
import { arrayOf } from "../lists.js";
import { List, type RuntimeValue, type Text } from "../values.js";
import { unitsOf } from "./strings.js";

/** Reading or merging this many bounds takes about the time of a step. */
const BOUNDS_PER_STEP = 4;

/** Above every bound, and still a small integer to the engine. */
const BEYOND = 2_000_000;

function payForBounds(count: number): void {
  pay(Math.ceil(count / BOUNDS_PER_STEP));
}

function decode(table: string): number[] {
  payForBounds(table.length);
  const bounds: number[] = [];
  for (let at = 0, bound = 0, distance = 0; at < table.length; at++) {
    const digit = table.charCodeAt(at) - 35;
    distance = 32 * distance + (digit & 31);
    if (digit < 32) {
      bound += distance;
      bounds.push(bound);
      distance = 0;
    }
  }
  return bounds;
}

/** A point is in a set if an odd number of its bounds have been passed. */
function union(left: number[], right: number[]): number[] {
  payForBounds(left.length + right.length);
  const bounds: number[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length; ) {
    const a = i < left.length ? left[i] : BEYOND;
    const b = j < right.length ? right[j] : BEYOND;
    if (a <= b) i++;
    if (b <= a) j++;
    if (((i | j) & 1) !== (bounds.length & 1)) bounds.push(Math.min(a, b));
  }
  return bounds;
}

function boundsOfMember(member: RuntimeValue): number[] {
  if (Array.isArray(member)) return [member[0] as number, (member[1] as number) + 1];
  // A bound at 0 turns a set inside out. If it had one there already, the two cancel.
  if (member instanceof List) return [0, ...boundsOf(arrayOf(member))];
  return decode(unitsOf(member as Text));
}

/** It merges by halves, so that each bound takes part in only a few merges. */
export function boundsOf(members: RuntimeValue[]): number[] {
  const half = members.length >> 1;
  if (half > 0) return union(boundsOf(members.slice(0, half)), boundsOf(members.slice(half)));
  return members.length > 0 ? boundsOfMember(members[0]) : [];
}
