// `ginger graph`
import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import { didYouMean } from "../core/check/suggest.js";
import type { RunOptions } from "../core/contract/run-options.js";
import { quoted } from "../gg/diagnostic.js";
import { Source } from "../gg/source.js";
import { isSameFile, writeAtomically } from "../system/output-file.js";
import { importsFrom } from "../system/source-files.js";
import { type PictureFormat, render } from "../tools/draw/render.js";
import { functionsIn, type Subject, wholeOf } from "../tools/draw/subject.js";
import type { ExplainedRun } from "../tools/explain/filter.js";
import { usageError } from "./cli-parts.js";
import { readOperand, STANDARD_STREAM } from "./io/operands.js";
import { givenProgram } from "./io/program.js";
import { printDiagnostics } from "./io/report.js";
import { screenOfStdout } from "./io/screen.js";
import { print } from "./io/stdio.js";

export interface GraphOptions extends RunOptions {
  readonly run?: boolean;
  readonly maxSteps?: number;
  readonly formula?: string;
  readonly format?: PictureFormat;
  readonly out?: string;
  readonly function?: string;
  readonly expand?: boolean;
}

const ENDINGS: Readonly<Record<string, PictureFormat>> = {
  ".svg": "svg",
  ".dot": "dot",
  ".gv": "dot",
  ".json": "json",
};

/** How many functions a hint lists. */
const LISTED = 30;

function functionNamed(name: string, whole: Subject): Subject {
  const functions = functionsIn(whole.syntax);
  const found = functions.find(({ title }) => title === name);
  if (found) return found;
  const names = [...new Set(functions.map(({ title }) => title))];
  const inner = names.filter((each) => each.endsWith(`.${name}`)).map((each) => quoted(each));
  const more = names.length > LISTED ? ` and ${names.length - LISTED} more` : "";
  const all = `it has ${names.slice(0, LISTED).join(", ") || "none with a name"}${more}`;
  const hint = inner.length > 0 ? `did you mean ${inner.join(" or ")}?` : didYouMean(name, names);
  throw usageError(`${whole.title} has no function ${quoted(name)}`, hint ?? all);
}

async function expanded(source: Source, file: string): Promise<Source> {
  const { expand } = await import("../tools/format/expand.js");
  return new Source(source.name, expand(source, importsFrom(file)));
}

/** Runs the program as `eval` would, but prints no result. An error in its input is thrown. */
async function explained(
  source: Source,
  operands: readonly string[],
  options: GraphOptions,
): Promise<ExplainedRun> {
  const { commandLimits, frontEndOptions, SURROUNDINGS } = await import("./eval/eval.js");
  const { Explainer } = await import("../tools/explain/explainer.js");
  const { explainFilter } = await import("../tools/explain/filter.js");
  const limits = commandLimits(options.maxSteps);
  const explainer = new Explainer(source, frontEndOptions(source, limits));
  printDiagnostics(explainer.program.warnings);
  const run = explainFilter(
    explainer,
    { operands, options, limits },
    { ...SURROUNDINGS, print: (): void => {} },
  );
  if (run.error?.code === "input") throw run.error;
  return run;
}

/** A run that fails is drawn all the same, and then its error is thrown. */
export async function graphCommand(
  file: string,
  operands: readonly string[],
  options: GraphOptions,
): Promise<undefined> {
  const { out = STANDARD_STREAM, format = ENDINGS[extname(out).toLowerCase()] ?? "text" } = options;
  if (isSameFile(file, out)) throw usageError(`the output would replace the program ${file}`);
  const input = options.input && operands.find((operand) => isSameFile(operand, out));
  if (input) throw usageError(`the output would replace the input ${input}`);
  const written = givenProgram(file, options) ?? readOperand(file);
  const source = options.expand ? await expanded(written, file) : written;
  const whole = wholeOf(source);
  const subject = options.function === undefined ? whole : functionNamed(options.function, whole);
  const { findings: run, error } = options.run
    ? await explained(source, operands, options)
    : { findings: undefined, error: undefined };
  if (out === STANDARD_STREAM) {
    print(render(source, { format, subject, run, screen: screenOfStdout() }));
  } else {
    const text = render(source, { format, subject, run });
    await writeAtomically(out, (temporary) => writeFileSync(temporary, text));
  }
  if (error) throw error;
}
