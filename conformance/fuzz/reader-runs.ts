// Gives trials to both backends and compares what comes of them. Thousands take only seconds: the
// evaluator runs in this process, and one shell starts all the runs of an executable.
import { join } from "node:path";
import { build } from "../../compiler/build.js";
import { runArguments } from "../../core/contract/run-options.js";
import { resolveProgram } from "../../core/front-end.js";
import type { Program } from "../../core/resolve/program.js";
import { renderDiagnostic, type Warning } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { Source } from "../../gg/source.js";
import type { Outcome } from "../../tools/outcome.js";
import { runFilter } from "../../vm/filter.js";
import { type ByteSource, sourceOfBytes } from "../../vm/formats/decoder.js";
import { UNLIMITED } from "../../vm/runtime/control/budget.js";
import { withFiles, writeFiles } from "../harness/harness.js";
import { shellIn } from "../harness/shell.js";
import type { Trial } from "./reader-trials.js";

export interface ReaderReport {
  readonly compared: number;
  readonly accepted: number;
  readonly problems: readonly string[];
}

/** So many runs end well within the time that a script is given. */
const TRIALS_IN_SCRIPT = 5000;

/** It follows each run's stdout and stderr. No trial is likely to write it. */
const END_OF_RUN = "<end of run>";

function operandsOf({ operandCount }: Trial, file: string): string[] {
  return new Array(operandCount).fill(file);
}

function evaluate(program: Program, trial: Trial, file: string): Outcome {
  let [stdout, stderr] = ["", ""];
  const open = (operand: string): ByteSource => {
    const { name, read } = sourceOfBytes(operand === "-" ? "stdin" : operand, trial.bytes);
    return { name, read: (buffer, at) => read(buffer.subarray(0, at + trial.readSize), at) };
  };
  const print = (text: string): void => {
    stdout += text;
  };
  const report = (line: string): void => {
    stderr += `${line}\n`;
  };
  const warn = (warning: Warning): void => report(renderDiagnostic(warning));
  const [operands, { options }] = [operandsOf(trial, file), trial];
  try {
    runFilter(
      { program, where: undefined, operands, options, limits: UNLIMITED, takesAnyResult: false },
      { open, print, report, warn, paint: undefined },
    );
    return { status: 0, stdout, stderr };
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    return { status: thrown.code === "input" ? 2 : 1, stdout, stderr: `${stderr}${thrown}\n` };
  }
}

/** The trials' files are named by their indexes. */
async function runNatively(folder: string, trials: readonly Trial[]): Promise<Outcome[]> {
  const lines = trials.map((trial, at) => {
    const args = [...runArguments(trial.options), ...operandsOf(trial, `${at}`)].join(" ");
    return `./main ${args} < ${at}; printf "\\n$?${END_OF_RUN}" >&2; printf "${END_OF_RUN}"`;
  });
  const files = Object.fromEntries(trials.map(({ bytes }, at) => [at, bytes]));
  writeFiles(folder, { ...files, script: lines.join("\n") });
  const { status, stdout, stderr } = await shellIn(folder, ". ./script");
  if (status !== 0) throw new Error(`the script of native runs ${status}`);
  const [stdouts, stderrs] = [stdout.split(END_OF_RUN), stderr.split(END_OF_RUN)];
  return trials.map((_, at) => {
    const end = stderrs[at].lastIndexOf("\n");
    const status = Number(stderrs[at].slice(end));
    return { status, stdout: stdouts[at], stderr: stderrs[at].slice(0, end) };
  });
}

/** Gives `take` the outcomes of each trial, in the evaluator and in an executable. */
export async function runTrials(
  trials: readonly Trial[],
  take: (trial: Trial, evaluated: Outcome, native: Outcome) => void,
): Promise<void> {
  for (const formula of new Set(trials.map((trial) => trial.formula))) {
    const text = `{ !out = $(${formula}) }`;
    const left = trials.filter((trial) => trial.formula === formula);
    await withFiles({ "main.gg": text }, async (folder) => {
      const file = join(folder, "main.gg");
      const program = resolveProgram(new Source(file, text), {});
      await build(file, { out: join(folder, "main"), checkLeaks: true, verify: true });
      while (left.length > 0) {
        const batch = left.splice(0, TRIALS_IN_SCRIPT);
        const natives = await runNatively(folder, batch);
        batch.forEach((trial, at) => {
          take(trial, evaluate(program, trial, `${at}`), natives[at]);
        });
      }
    });
  }
}

/** In a name of `gg`, an executable takes any character beyond ASCII for a letter. */
function mayDiffer({ options }: Trial, evaluated: Outcome, native: Outcome): boolean {
  const isRefused = options.input === "gg" && evaluated.status === 2;
  return isRefused && native.status !== 2 && /[^ -~\n]/.test(native.stdout + native.stderr);
}

/** The evaluator reads `gg` with the language's parser, which has its own words for mistakes. */
function comparable({ status, stdout, stderr }: Outcome): string {
  return JSON.stringify([status, stdout, stderr.replace(/:\d+:\d+: not a value: .*/s, "")]);
}

export async function compareReaders(trials: readonly Trial[]): Promise<ReaderReport> {
  const problems: string[] = [];
  let [compared, accepted] = [0, 0];
  await runTrials(trials, (trial, evaluated, native) => {
    compared++;
    if (evaluated.status === 0) accepted++;
    if (comparable(evaluated) === comparable(native) || mayDiffer(trial, evaluated, native)) return;
    const { bytes, options, ...rest } = trial;
    const [latin1, args] = [bytes.toString("latin1"), runArguments(options).join(" ")];
    problems.push(JSON.stringify({ latin1, args, ...rest, evaluated, native }));
  });
  return { compared, accepted, problems };
}
