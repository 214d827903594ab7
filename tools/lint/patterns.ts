// Tries a constant pattern in the evaluator, so that `check` and a run find the same faults.
import { BUILTINS, type BuiltinName } from "../../core/builtins/builtins.js";
import type { Fault } from "../../core/contract/faults.js";
import { GingerError } from "../../gg/error.js";
import { compile, type Program } from "../../vm/host/library.js";
import type { Shape } from "./shape.js";

/** More than any usual pattern takes, and little enough for an editor to wait for. */
const MOST_STEPS = 5_000_000;

let trial: Program | undefined;

/** What a call with these arguments is sure to raise because of its pattern or its replacement. */
export function patternFault(name: BuiltinName, args: readonly Shape[]): Fault | undefined {
  const [pattern, replacement] = [args[1]?.string, args[2]?.string];
  if (!Object.hasOwn(BUILTINS[name].shape, "pattern") || pattern === undefined) return undefined;
  trial ??= compile('{ !out = !regexReplace < ("", .pattern, .replacement) }', {
    maxSteps: MOST_STEPS,
  });
  try {
    trial.run({ pattern, replacement: replacement ?? "" });
    return undefined;
  } catch (error) {
    if (!(error instanceof GingerError)) throw error;
    const [{ code, message, hint }] = error.diagnostics;
    return message.endsWith(`${MOST_STEPS} steps`) ? undefined : { code, text: message, hint };
  }
}
