// `ginger eval`

import type { InputMode, OutputMode } from "../../core/modes.js";
import { resolveProgram } from "../../core/program.js";
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import { importsFrom, readSource } from "../../system/source-files.js";
import { macroEngine } from "../../vm/macros.js";
import { type Limits, Run, UNLIMITED } from "../../vm/runtime/budget.js";
import { callToEnd, within } from "../../vm/runtime/run.js";
import type { Frame } from "../../vm/runtime/values.js";
import { Linker } from "../../vm/tiers/linker.js";
import { readInput } from "../io/input.js";
import { writeOutput } from "../io/output.js";
import { givenProgram, type ProgramText } from "../io/program.js";
import { printDiagnostics } from "../io/report.js";
import { printError } from "../io/stdio.js";
import { tuneEngine } from "./engine.js";
import { admitSource, watchMemory } from "./memory.js";

/** With a program's text, `file` only names the program in errors. */
export interface EvalOptions extends ProgramText {
  readonly input?: InputMode;
  readonly output?: OutputMode;
  readonly maxSteps?: number;
}

/** The limits of a run on the command line. */
export function commandLimits(maxSteps: number = UNLIMITED.maxSteps): Limits {
  const trace = (text: string): void => printError(`trace: ${text}`);
  return { ...UNLIMITED, maxSteps, trace, watch: watchMemory, inlining: tuneEngine };
}

function parse(source: Source): GraphSyntax {
  admitSource(source);
  return parseFile(source);
}

export function evalCommand(
  file: string,
  values: readonly string[],
  options: EvalOptions,
): undefined {
  const source = givenProgram(file, options) ?? readSource(file);
  const limits = commandLimits(options.maxSteps);
  const program = resolveProgram(source, {
    ...importsFrom(file),
    parse,
    macros: macroEngine(limits),
  });
  printDiagnostics(program.warnings());
  const main = new Linker(program).main();
  const call = (): Frame => [main, readInput(options.input, values)];
  within(
    new Run(limits),
    (mode) => writeOutput(mode, () => callToEnd(call())),
    options.output ?? "text",
  );
}
