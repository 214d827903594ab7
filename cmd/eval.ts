// `ginger eval`
import { importsFrom, readSource } from "../compiler/source-files.js";
import type { InputMode, OutputMode } from "../core/modes.js";
import { resolveProgram } from "../core/program.js";
import { parseFile } from "../gg/parse.js";
import { Source } from "../gg/source.js";
import type { GraphSyntax } from "../gg/syntax.js";
import { type Limits, Run, UNLIMITED } from "../vm/budget.js";
import { Linker } from "../vm/linker.js";
import { callToEnd, within } from "../vm/run.js";
import type { Frame } from "../vm/values.js";
import { tuneEngine } from "./engine.js";
import { readInput } from "./input.js";
import { admitSource, watchMemory } from "./memory.js";
import { writeOutput } from "./output.js";
import { printError } from "./stdio.js";

export interface EvalOptions {
  /** The program's text. With it, `file` only names the program in errors. */
  readonly eval?: string;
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
  const source = options.eval === undefined ? readSource(file) : new Source(file, options.eval);
  const main = new Linker(resolveProgram(source, { ...importsFrom(file), parse })).main();
  const call = (): Frame => [main, readInput(options.input, values)];
  within(
    new Run(commandLimits(options.maxSteps)),
    (mode) => writeOutput(mode, () => callToEnd(call())),
    options.output ?? "text",
  );
}
