// What the suites share: the backends, and programs that exist only for the length of a test.
import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Backend, evaluator, failuresOf, native, type Runner } from "../../cmd/test/runner.js";
import { withScratchFolder } from "../../system/cleanup.js";
import type { Expected } from "../../tools/expectations.js";
import type { Outcome } from "../../tools/outcome.js";
import { aarch64 } from "./emulated.js";
import { runnerInProcess } from "./in-process.js";
import { wasi } from "./wasi.js";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));
export const GINGER: string = join(ROOT, "dist/cmd/ginger.cjs");

export const COMMAND: Backend = evaluator(GINGER);

/** With one of these variables set, every case runs on that target in place of this machine's. */
const { GINGER_TEST_AARCH64, GINGER_TEST_WASI } = process.env;
const OTHER_TARGET: Backend | undefined = GINGER_TEST_WASI
  ? wasi()
  : GINGER_TEST_AARCH64
    ? aarch64()
    : undefined;

export const NATIVE: Backend = OTHER_TARGET ?? native("native", { checkLeaks: true });
/** With the other writer of IR than `NATIVE`, so that each case goes through both. */
export const SANITIZED: Backend = native("sanitized", {
  sanitize: true,
  verify: true,
  textWriter: true,
});

/** Each case's run by the command, which the evaluators below share. */
const commandRuns: WeakMap<object, Promise<Outcome>> = new WeakMap();

/** Starting Node costs more than most cases do, so only one with options gets a process. */
function evaluatorInProcess(name: string, runnerFor: (program: string) => Runner): Backend {
  return {
    name,
    async prepare(program: string, scratch: string): Promise<Runner> {
      const command = await COMMAND.prepare(program, scratch);
      const inProcess = runnerFor(program);
      return (run) => {
        if (!run.args.some((arg) => /^-\D/.test(arg))) return inProcess(run);
        const outcome = commandRuns.get(run) ?? command(run);
        commandRuns.set(run, outcome);
        return outcome;
      };
    },
  };
}

export const EVALUATOR: Backend = evaluatorInProcess("eval", runnerInProcess);

/**
 * The same with hot trees, which few cases run long enough to get: the second of two runs. That one
 * gets these steps, unless the first has met a limit.
 */
function hotEvaluator(name: string, maxSteps?: number): Backend {
  return evaluatorInProcess(name, (program) => {
    const hot = runnerInProcess(program, 1);
    return async (run) => {
      const { stderr } = await hot(run);
      return hot(run, stderr.includes("error[limit]") ? undefined : maxSteps);
    };
  });
}

const HOT_EVALUATORS: readonly Backend[] = [
  hotEvaluator("hot eval"),
  hotEvaluator("hot eval with no budget", Number.POSITIVE_INFINITY),
];

export const BACKENDS: readonly Backend[] = OTHER_TARGET
  ? [EVALUATOR, NATIVE]
  : [EVALUATOR, ...HOT_EVALUATORS, NATIVE, SANITIZED];

/** By default there are no arguments, and nothing on stdin, stdout or stderr. */
export interface Case extends Partial<Expected> {
  readonly title?: string;
}

/** Contents by relative path. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

export function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export function withFiles<T>(files: Files, work: (folder: string) => T | Promise<T>): Promise<T> {
  return withScratchFolder(join(tmpdir(), "ginger-case-"), (folder) => {
    writeFiles(folder, files);
    return work(folder);
  });
}

/** What goes wrong when the program at `path` runs these cases on every backend. */
export async function problemsOf(
  path: string,
  cases: readonly Case[],
  backends: readonly Backend[] = BACKENDS,
): Promise<string[]> {
  const whole = cases.map(({ traces = [], ...rest }, at) => {
    return { title: `case ${at + 1}`, args: [], stdin: "", stdout: "", traces, ...rest };
  });
  const failures = await failuresOf(path, whole, backends);
  return failures.map(
    ({ expected, backend, problem }) => `${expected.title}: ${backend}: ${problem}`,
  );
}

/** The same, for a program given as its content. */
export function problemsOfSource(
  source: Files[string],
  cases: readonly Case[],
  backends?: readonly Backend[],
): Promise<string[]> {
  return withFiles({ "main.gg": source }, (folder) =>
    problemsOf(join(folder, "main.gg"), cases, backends),
  );
}
