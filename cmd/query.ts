// `ginger query`: `eval --formula` with the defaults of a one-liner.

import { checkAgreement } from "../core/check/parameters.js";
import { hasRecords, MODES_BY_ENDING, type OutputMode } from "../core/contract/modes.js";
import type { RunOptions } from "../core/contract/run-options.js";
import { GingerError } from "../gg/error.js";
import { Source } from "../gg/source.js";
import { isTerminal } from "../system/descriptors.js";
import { runFilter } from "../vm/filter.js";
import type { JsonPainter } from "../vm/formats/pretty.js";
import { commandLimits, loadProgram, SURROUNDINGS } from "./eval/eval.js";
import { inputFile } from "./io/input-files.js";
import { FORMULA_NAME } from "./io/program.js";
import { progressThrough } from "./io/progress.js";
import { wantsColour } from "./io/report.js";
import { showStatus } from "./io/stdio.js";
import type { QueryOptions } from "./query-options.js";

const COLOURS: Readonly<Record<Parameters<JsonPainter>[0], string>> = {
  key: "1;34",
  string: "32",
  number: "36",
  word: "35",
};

const paintJson: JsonPainter = (role: keyof typeof COLOURS, text: string): string =>
  `\x1b[${COLOURS[role]}m${text}\x1b[0m`;

function refuse(message: string): never {
  throw new GingerError({ code: "input", message });
}

function runOptionsOf(given: QueryOptions, firstFile: string = ""): RunOptions {
  const ending = /\.(\w+)$/.exec(firstFile)?.[1].toLowerCase() ?? "";
  const input = given.input ?? MODES_BY_ENDING.get(ending) ?? "jsons";
  if (given.all && given.each) refuse("--all and --each do not go together");
  if (given.raw && (given.output ?? "raw") !== "raw") refuse("-r and --output do not go together");
  if (given.where !== undefined && !hasRecords(input))
    refuse(`--where needs records, which --input ${input} has not`);
  const each = given.each || (hasRecords(input) && !given.all);
  let output: OutputMode = each || given.flatten ? "jsonl" : "json";
  if ((each || !given.flatten) && isTerminal(1)) output = "pretty";
  if (given.raw) output = "raw";
  const flatten = each && given.flatten;
  return { ...given, input, output: given.output ?? output, each, flatten, keepOrder: true };
}

export function queryCommand(
  formula: string,
  files: readonly string[],
  given: QueryOptions,
): number {
  const options = runOptionsOf(given, files[0]);
  const limits = commandLimits(given.maxSteps);
  const program = loadProgram(new Source(FORMULA_NAME, formula, "formula"), limits);
  const where =
    given.where === undefined
      ? undefined
      : loadProgram(new Source("<where>", given.where, "formula"), limits);
  if (where) checkAgreement(program.parameters, where.parameters);
  const onRead = progressThrough(files);
  try {
    const written = runFilter(
      { program, where, operands: files, options, limits, takesAnyResult: true },
      {
        ...SURROUNDINGS,
        open: (operand: string): ReturnType<typeof inputFile> => inputFile(operand, onRead),
        paint: options.output === "pretty" && wantsColour(1) ? paintJson : undefined,
      },
    );
    return given.exitStatus && written === 0 ? 1 : 0;
  } finally {
    showStatus("");
  }
}
