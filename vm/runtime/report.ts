// Turns whatever a run throws into the error that the host sees.
import { FAULTS } from "../../core/faults.js";
import { FUNCTION, KIND_NAMES, UNIT } from "../../core/kinds.js";
import { GingerError } from "../../gg/error.js";
import { Failure } from "./failure.js";
import { showBriefly } from "./print.js";
import { Atom, kindIndex, kindOf, type Value } from "./values.js";

function brief(value: Value): string {
  try {
    return showBriefly(value);
  } catch {
    // A host's object that cannot be converted must not hide the error being reported.
    return "...";
  }
}

function describe(value: Value): string {
  const kind = kindOf(value);
  if (kind === UNIT) return "`()`";
  return kind === FUNCTION
    ? "a function"
    : `the ${KIND_NAMES[kindIndex(value)]} \`${brief(value)}\``;
}

/** Whether the engine ran out of stack. Firefox has an error class of its own for that. */
export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack size|too much recursion/i.test(thrown.message);
}

export function toGingerError(thrown: unknown): unknown {
  if (thrown instanceof GingerError) return thrown;
  if (isStackOverflow(thrown)) return toGingerError(new Failure(FAULTS.tooDeep));
  // This is how engines refuse a string or an array that is too long.
  if (thrown instanceof RangeError) return toGingerError(new Failure(FAULTS.outOfMemory));
  if (!(thrown instanceof Failure)) return thrown;

  const { fault, values, site, options } = thrown;
  let { text: message, hint } = fault;
  if (values.length > 0) {
    message = message.replace(/([$#])([12])/g, (_, style: string, position: string) => {
      const value = values[Number(position) - 1];
      if (style === "#") return brief(value);
      if (value instanceof Atom) hint = site?.hintFor?.(value.text) ?? hint;
      return describe(value);
    });
  }
  return new GingerError({ code: fault.code, message, hint, place: site?.place }, options);
}
