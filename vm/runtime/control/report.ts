// Turns whatever a run throws into the error that the host sees.

import { FAULTS } from "../../../core/contract/faults.js";
import { ANY, FUNCTION, KIND_NAMES, UNIT } from "../../../core/contract/kinds.js";
import { reword, stepText } from "../../../core/contract/wording.js";
import { GingerError } from "../../../gg/error.js";
import { keysNear } from "../maps/nearest-keys.js";
import { showBriefly } from "../print.js";
import { InternedName, type Keyed, kindIndex, kindOf, type RuntimeValue } from "../values.js";
import { notesOf, recursingFunction } from "./backtrace.js";
import { Failure, isInstance, reasonFor } from "./failure.js";

function brief(value: RuntimeValue): string {
  try {
    return showBriefly(value);
  } catch {
    // A host's object that cannot be converted must not hide the error being reported.
    return "...";
  }
}

function describe(value: RuntimeValue): string {
  const kind = kindOf(value);
  if (kind === UNIT) return "`()`";
  return kind === FUNCTION
    ? "a function"
    : `the ${KIND_NAMES[kindIndex(value)]} \`${brief(value)}\``;
}

function nearestKeys(map: Keyed, key: RuntimeValue, stepsLeft: number): string {
  let keys: RuntimeValue[] = [];
  try {
    keys = map.source?.keysNear?.(key, stepsLeft) ?? keysNear(map.tree, key);
  } catch {
    // As in `brief`, the error being reported matters more.
  }
  if (keys.length === 0) return "";
  return `; the nearest ${keys.length > 1 ? "keys are" : "key is"} ${keys.map(brief).join(" and ")}`;
}

/** Whether the engine ran out of stack. Firefox has an error class of its own for that. */
export function isStackOverflow(thrown: unknown): boolean {
  return isInstance(thrown, Error) && /call stack size|too much recursion/i.test(reasonFor(thrown));
}

/** `stepsLeft` is what the failed run had not spent. */
export function toGingerError(thrown: unknown, stepsLeft: number = 0): unknown {
  if (thrown instanceof GingerError) return thrown;
  if (isStackOverflow(thrown)) return toGingerError(new Failure(FAULTS.tooDeep));
  // This is how engines refuse a string or an array that is too long.
  if (thrown instanceof RangeError) return toGingerError(new Failure(FAULTS.outOfMemory));
  if (!(thrown instanceof Failure)) return thrown;

  const { fault, values, site, options } = thrown;
  const origin = site?.origin;
  const worded = reword(fault, origin?.style ?? "");
  let { text: message, hint } = worded;
  if (worded.hintKinds !== ANY && !(kindOf(values[0]) & worded.hintKinds)) hint = undefined;
  if (values.length > 0) {
    message = message.replace(/([$#@])([12])/g, (_, style: string, position: string) => {
      const value = values[Number(position) - 1];
      if (style === "@" && position === "2") return origin ? stepText(origin) : "";
      if (style === "@") return nearestKeys(value as Keyed, values[1], stepsLeft);
      if (style === "#") return brief(value);
      if (value instanceof InternedName) hint = site?.hintFor?.(value.text) ?? hint;
      return describe(value);
    });
  }
  const place = (fault === FAULTS.tooDeep && recursingFunction(thrown.callers)) || site?.place;
  const notes = fault.code === "input" ? [] : notesOf(thrown);
  return new GingerError({ code: fault.code, message, hint, place, notes }, options);
}
