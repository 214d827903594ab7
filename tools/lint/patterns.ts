// Tries constant patterns in the evaluator, so that `check` and a run find the same faults.
import { BUILTINS, type BuiltinName } from "../../core/builtins/builtins.js";
import type { Fault } from "../../core/contract/faults.js";
import { resolveProgram } from "../../core/front-end.js";
import { type Warning, warning } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { type Place, Source } from "../../gg/source.js";
import { callToEnd, within } from "../../vm/run.js";
import { Run, UNLIMITED } from "../../vm/runtime/control/budget.js";
import { textOf } from "../../vm/runtime/text/strings.js";
import type { RuntimeValue } from "../../vm/runtime/values.js";
import { Linker } from "../../vm/tiers/linker.js";
import type { Shape } from "./shape.js";

/** Thousands of usual patterns fit in these steps, which take about a fifth of a second. */
const MOST_STEPS = 5_000_000;

const TRIAL = '{ (pattern, new) = !in; !out = !regexReplace < ("", pattern, new) }';

let trial: RuntimeValue | undefined;

function linkTrial(): RuntimeValue {
  return new Linker(resolveProgram(new Source("<pattern>", TRIAL)), new Map()).main();
}

/** Tries the patterns of one file. They share one run, and so one budget. */
export class PatternTrials {
  /** Once the budget has run out, says so at the first pattern that was not checked. */
  readonly warnings: Warning[] = [];
  private readonly run: Run;
  /** What each pattern gave with each replacement, so that none is tried twice. */
  private readonly faults: Map<string, Map<string, Fault | undefined>> = new Map();

  constructor(
    private readonly source: Source | undefined,
    maxSteps: number = MOST_STEPS,
  ) {
    this.run = new Run({ ...UNLIMITED, maxSteps: Math.min(maxSteps, MOST_STEPS) });
  }

  /** What the call at `place` is sure to raise because of its pattern or its replacement. */
  faultOf(
    name: BuiltinName,
    { elements = [] }: Shape,
    place: Place | undefined,
  ): Fault | undefined {
    const [pattern, replacement] = [elements[1]?.string, elements[2]?.string ?? ""];
    if (!Object.hasOwn(BUILTINS[name].shape, "pattern") || pattern === undefined) return undefined;
    // A module's warnings are not shown with its importer's, so its patterns get none of the budget.
    if (place?.source !== this.source) return undefined;
    const known = this.faults.get(pattern) ?? new Map<string, Fault | undefined>();
    this.faults.set(pattern, known);
    if (!known.has(replacement) && this.warnings.length === 0)
      known.set(replacement, this.attempt(pattern, replacement, place));
    return known.get(replacement);
  }

  private attempt(
    pattern: string,
    replacement: string,
    place: Place | undefined,
  ): Fault | undefined {
    trial ??= linkTrial();
    try {
      within(this.run, callToEnd, [trial, [textOf(pattern), textOf(replacement)]]);
      return undefined;
    } catch (error) {
      if (!(error instanceof GingerError)) throw error;
      const [{ code, message, hint }] = error.diagnostics;
      const steps = `more than ${this.run.limits.maxSteps} steps`;
      if (!message.endsWith(steps)) return { code, text: message, hint };
      const text = `this pattern and those that remain are not checked: the file's patterns need ${steps}`;
      const why = "a run also pays for compiling each pattern that it uses";
      this.warnings.push(warning("limit", place, text, why));
      return undefined;
    }
  }
}
