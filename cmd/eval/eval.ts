// `ginger eval`

import type { RunOptions } from "../../core/contract/run-options.js";
import { resolveProgram } from "../../core/front-end.js";
import type { AnalyseOptions } from "../../core/modules/modules.js";
import type { Program } from "../../core/resolve/program.js";
import type { Warning } from "../../gg/diagnostic.js";
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import { requireExterns } from "../../system/shared-libraries.js";
import { importsFrom, readSource } from "../../system/source-files.js";
import { runFilter, type Surroundings } from "../../vm/filter.js";
import type { ByteSource } from "../../vm/formats/decoder.js";
import { macroEngine } from "../../vm/macros.js";
import { type CFunctions, type Limits, UNLIMITED } from "../../vm/runtime/control/budget.js";
import { inputFile } from "../io/input-files.js";
import { givenProgram, type ProgramText } from "../io/program.js";
import { printDiagnostics } from "../io/report.js";
import { print, printError } from "../io/stdio.js";
import { inlineOnlyHotCode, tuneEngine } from "./engine.js";
import { admitSource, watchMemory } from "./memory.js";

/** With a program's text, `file` only names the program in errors. */
export interface EvalOptions extends ProgramText, RunOptions {
  readonly maxSteps?: number;
  readonly link?: readonly string[];
  readonly profile?: boolean;
}

/** The limits of a run on the command line. */
export function commandLimits(maxSteps: number = UNLIMITED.maxSteps, linked?: CFunctions): Limits {
  const trace = (text: string): void => printError(`trace: ${text}`);
  return { ...UNLIMITED, maxSteps, trace, linked, watch: watchMemory, inlining: tuneEngine };
}

/** About 3,000 bindings. From there on, the engine starts to optimise the front end itself. */
const LARGE_SOURCE = 100_000;

function parse(source: Source): GraphSyntax {
  admitSource(source);
  if (source.text.length > LARGE_SOURCE) inlineOnlyHotCode();
  return parseFile(source);
}

export function frontEndOptions(source: Source, limits: Limits): AnalyseOptions {
  return { ...importsFrom(source.name), parse, macros: macroEngine(limits) };
}

export function loadProgram(source: Source, limits: Limits): Program {
  const program = resolveProgram(source, frontEndOptions(source, limits));
  requireExterns(program.externs, limits.linked);
  printDiagnostics(program.warnings);
  return program;
}

export const SURROUNDINGS: Surroundings = {
  open: (operand: string): ByteSource => inputFile(operand),
  print,
  report: printError,
  warn: (warning: Warning): void => printDiagnostics([warning]),
  paint: undefined,
};

export function evalCommand(
  file: string,
  operands: readonly string[],
  options: EvalOptions,
  linked?: CFunctions,
): undefined {
  const limits = commandLimits(options.maxSteps, linked);
  const program = loadProgram(givenProgram(file, options) ?? readSource(file), limits);
  const job = { program, where: undefined, operands, options, limits, takesAnyResult: false };
  runFilter(job, SURROUNDINGS);
}
