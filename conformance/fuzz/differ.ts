// Runs random programs in the evaluator and natively, and looks for any difference.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compileTyped } from "../../compiler/build.js";
import { OPTIONAL_PASSES, toTypedForm } from "../../compiler/passes/pipeline.js";
import type { TypedProgram } from "../../compiler/typed/form.js";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { compile, GingerError } from "../../index.js";
import { disagreement, type Outcome } from "../../tools/outcome.js";
import { quietMacros } from "../../vm/macros.js";
import { withFiles } from "../harness/harness.js";
import { viaWorker } from "./form-rules.js";
import { mutualRecursions, type Program, programs, textOf } from "./programs.js";

export interface Settings {
  readonly seed: number;
  readonly count: number;
  readonly sanitize?: boolean;
  /** Splits work at every chance, under ThreadSanitizer unless `sanitize` is set. */
  readonly split?: boolean;
  /** Makes only the large, mutually recursive functions of mutual.ts. */
  readonly onlyMutual?: boolean;
  /** Damages the compiler's work, to show that the search would notice. */
  readonly plant?: (typed: TypedProgram) => void;
  readonly secondsToShrink?: number;
  readonly onProgress?: (tally: Tally) => void;
}

export interface Tally {
  programs: number;
  /** How the runs ended in the evaluator: with a result, or by error code. */
  readonly endings: Record<string, number>;
}

export interface Failure {
  readonly source: string;
  readonly problem: string;
}

export interface Report extends Tally {
  /** The smallest file found on which the backends differ, and how they do. */
  readonly failure?: Failure;
}

const FILE = "fuzz.gg";

/** Programs share a build, which costs far more than a run. */
const MOST_IN_BATCH = 50;

/** More of these would pass the budget of compiler/llvm/effort.ts, and go unoptimised. */
const MOST_RECURSIONS_IN_BATCH = 8;

/** A run that needs more is not compared, since only the evaluator can stop it. */
const MOST_STEPS = 200_000;

/** A value's printed form has its keys in ascending order. This lists the orders that its maps remember. */
const KEY_ORDERS = `keyOrders = x => $(
  kind(x) == 'map
    ? cons(toJson(mapValues(_ => 0, reduce(onlyStrings, x, keys(x)))), flatMap(keyOrders, x))
    : kind(x) in ['tuple, 'list, 'set, 'array] ? flatMap(keyOrders, toList(x)) : []
);
onlyStrings = (m, key) => $(kind(key) == 'string ? m : remove(m, key));`;

/** One file, whose argument chooses a program and an input. */
function sourceOf(batch: readonly Program[]): { source: string; runs: number } {
  const inputs = batch.flatMap((program, at) => program.inputs.map((input) => `(${at}, ${input})`));
  const lines = [
    "viaMacro = !macro < edge => !code < { f = ~edge; !out = f } < ();",
    ...batch.map(
      (program, at) => `program${at} = ${at % 4 === 3 ? "viaMacro < " : ""}${textOf(program)};`,
    ),
    `(which, input) = !nth < ([${inputs.join(", ")}], !in);`,
    `made = !if < (${batch.map((_, at) => `!eq < (which, ${at}), program${at} < input, `).join("")}());`,
    `result = ${viaWorker("made").replaceAll("$", "")};`,
    KEY_ORDERS,
    "!out = !show < (result, keyOrders < result);",
  ];
  return { source: `{\n${lines.join("\n")}\n}\n`, runs: inputs.length };
}

type Evaluated = Outcome & { readonly ending: string };

function evaluateAll(source: string, runs: readonly number[], maxSteps: number): Evaluated[] {
  let stderr = "";
  const trace = (text: string): void => {
    stderr += `trace: ${text}\n`;
  };
  const program = compile(source, { filename: FILE, trace, maxSteps });
  return runs.map((run) => {
    stderr = "";
    try {
      return { stdout: `${program.run(run)}\n`, status: 0, stderr, ending: "result" };
    } catch (thrown) {
      if (!(thrown instanceof GingerError)) throw thrown;
      return { stdout: "", status: 1, stderr: `${stderr}${thrown}\n`, ending: thrown.code };
    }
  });
}

/** A shell starts the runs, since a process as large as this one takes long to fork. */
const RUN_EACH = "ulimit -t 10; for run; do ./program $run >$run.out 2>$run.err; echo $?; done";

function runAll(folder: string, runs: readonly number[]): Outcome[] {
  const { stdout } = spawnSync("sh", ["-c", RUN_EACH, "sh", ...runs.map(String)], {
    cwd: folder,
    env: { ...process.env, TSAN_OPTIONS: "atexit_sleep_ms=0" },
    encoding: "utf8",
  });
  const statuses = stdout.split("\n").map(Number);
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  return runs.map((run, at) => ({
    status: statuses[at],
    stdout: read(`${run}.out`),
    stderr: read(`${run}.err`),
  }));
}

function differenceOf(expected: Outcome, outcome: Outcome): string | undefined {
  const same = outcome.status === expected.status && outcome.stdout === expected.stdout;
  return same
    ? disagreement(expected, outcome)
    : `expected ${JSON.stringify(expected)}, but got ${JSON.stringify(outcome)}`;
}

/** Throws if the backends differ. Gives how each run ended. */
async function compare(
  batch: readonly Program[],
  { plant, sanitize, split }: Settings,
  folder: string,
): Promise<string[]> {
  const { source, runs } = sourceOf(batch);
  const expected = evaluateAll(source, [...Array(runs).keys()], MOST_STEPS);
  const compared = expected.flatMap(({ ending }, run) => (ending === "limit" ? [] : [run]));
  const requireSame = (way: string, outcomes: readonly Outcome[]): void =>
    outcomes.forEach((outcome, at) => {
      const difference = differenceOf(expected[compared[at]], outcome);
      if (difference) throw new Error(`${way}, for the argument ${compared[at]}: ${difference}`);
    });
  requireSame("with no budget", evaluateAll(source, compared, Number.POSITIVE_INFINITY));

  const program = resolveProgram(new Source(FILE, source), { macros: quietMacros });
  const checks = {
    sanitize,
    sanitizeThreads: split && !sanitize,
    alwaysSplit: split,
    checkLeaks: true,
  };
  // Nothing is split at -O0.
  for (const optimise of split ? ([2] as const) : ([2, 0] as const)) {
    const typed = toTypedForm(program, {
      skipped: optimise === 0 ? OPTIONAL_PASSES : [],
      splitting: split ? "always" : "if long",
      verify: true,
    });
    plant?.(typed);
    // One build is what a user gets, and the other checks the runtime's work as it goes.
    const verify = optimise === 0 || split;
    const executable = await compileTyped(typed, program, { optimise, verify, ...checks });
    writeFileSync(join(folder, "program"), executable, { mode: 0o700 });
    requireSame(`at -O${optimise}`, runAll(folder, compared));
  }
  return expected.map(({ ending }) => ending);
}

function failureOf(batch: readonly Program[], thrown: unknown): Failure {
  return {
    source: sourceOf(batch).source,
    problem: thrown instanceof Error ? thrown.message : `${thrown}`,
  };
}

/** Gives nothing if it runs out of time before its first result. */
async function shrink(
  batch: Program[],
  check: (batch: Program[]) => Promise<unknown>,
  seconds: number,
): Promise<Failure | undefined> {
  const property = fc.asyncProperty(fc.array(programs, { minLength: 1 }), async (smaller) => {
    await check(smaller);
  });
  const { counterexample, errorInstance } = await fc.check(property, {
    examples: [[batch]],
    numRuns: 1,
    skipAllAfterTimeLimit: seconds * 1000,
  });
  return counterexample ? failureOf(counterexample[0], errorInstance) : undefined;
}

/** Stops at the first difference. The same seed gives the same programs. */
export function search(settings: Settings): Promise<Report> {
  const { seed, count, secondsToShrink = 120, onProgress } = settings;
  const batchesOf = (kind: fc.Arbitrary<Program>, maxLength: number): fc.Arbitrary<Program[]> =>
    fc.noBias(fc.array(kind, { minLength: 1, maxLength, size: "max" }));
  const general = batchesOf(programs, MOST_IN_BATCH);
  const recursions = batchesOf(mutualRecursions, MOST_RECURSIONS_IN_BATCH);
  return withFiles({}, async (folder) => {
    const check = (batch: Program[]): Promise<string[]> => compare(batch, settings, folder);
    const tally: Tally = { programs: 0, endings: {} };
    for (let round = 0; tally.programs < count; round++) {
      const batches = settings.onlyMutual || round % 3 === 1 ? recursions : general;
      const [batch] = fc.sample(batches, { seed: (seed * 1_000_003 + round) | 0, numRuns: 1 });
      tally.programs += batch.length;
      try {
        for (const ending of await check(batch))
          tally.endings[ending] = (tally.endings[ending] ?? 0) + 1;
      } catch (thrown) {
        const shrunk =
          secondsToShrink > 0 ? await shrink(batch, check, secondsToShrink) : undefined;
        return { ...tally, failure: shrunk ?? failureOf(batch, thrown) };
      }
      onProgress?.(tally);
    }
    return tally;
  });
}
