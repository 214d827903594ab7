// `ginger eval FILE VALUE…` without a process of its own.

import type { Runner } from "../../cmd/test/runner.js";
import { resolveProgram } from "../../core/front-end.js";
import type { Program } from "../../core/resolve/program.js";
import { GingerError } from "../../gg/error.js";
import { importsFrom, readSource } from "../../system/source-files.js";
import { readValues } from "../../vm/filter.js";
import { readParameters } from "../../vm/formats/parameters.js";
import { quietMacros } from "../../vm/macros.js";
import { callToEnd, within } from "../../vm/run.js";
import { Run, UNLIMITED } from "../../vm/runtime/control/budget.js";
import { showPlain } from "../../vm/runtime/print.js";
import { Linker } from "../../vm/tiers/linker.js";

/** Nothing else could stop a case that never ends. */
const MOST_STEPS = 100_000_000;

/** A run can also be given no budget, once it is known to end. */
export type BudgetedRunner = (run: Parameters<Runner>[0], maxSteps?: number) => ReturnType<Runner>;

export function runnerInProcess(
  file: string,
  hotAfter: number = UNLIMITED.hotAfter,
): BudgetedRunner {
  let program: Program | undefined;
  let linker: Linker | undefined;
  return async ({ args }, maxSteps = MOST_STEPS) => {
    let stderr = "";
    const trace = (text: string): void => {
      stderr += `trace: ${text}\n`;
    };
    try {
      program ??= resolveProgram(readSource(file), { ...importsFrom(file), macros: quietMacros });
      // None is given, so this refuses a parameter that has no default.
      readParameters(program.parameters, []);
      linker ??= new Linker(program);
      const main = linker.main();
      const evaluate = (values: readonly string[]): string =>
        showPlain(callToEnd([main, readValues(values)]));
      const result = within(new Run({ ...UNLIMITED, maxSteps, trace, hotAfter }), evaluate, args);
      return { status: 0, stdout: `${result}\n`, stderr };
    } catch (thrown) {
      if (!(thrown instanceof GingerError)) throw thrown;
      return {
        status: thrown.code === "input" ? 2 : 1,
        stdout: "",
        stderr: `${stderr}${thrown}\n`,
      };
    }
  };
}
