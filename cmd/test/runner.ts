// Runs programs as their users do, each run in a process of its own, and checks what comes of it.
import { type ExecFileException, execFile } from "node:child_process";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import type { BuildOptions } from "../../compiler/options.js";
import { GingerError } from "../../gg/error.js";
import { withCleanup, withScratchFolder } from "../../system/cleanup.js";
import type { Expected } from "../../tools/expectations.js";
import { disagreement, type Outcome, shortfall } from "../../tools/outcome.js";

export type Runner = (run: {
  args: Expected["args"];
  stdin: string | Uint8Array;
}) => Promise<Outcome>;

export interface Backend {
  readonly name: string;
  /** Makes the program ready to run, with `scratch` as a free path for what that takes. */
  prepare(program: string, scratch: string): Promise<Runner>;
}

export interface Failure<Case extends Expected> {
  readonly expected: Case;
  readonly backend: string;
  readonly problem: string;
}

const MOST_SECONDS = 60;
const MOST_OUTPUT_MIB = 64;

let freeCores: number = availableParallelism();
const waiting: (() => void)[] = [];

async function onFreeCore<T>(work: () => Promise<T>): Promise<T> {
  if (--freeCores < 0) await new Promise<void>((resume) => waiting.push(resume));
  try {
    return await work();
  } finally {
    freeCores++;
    waiting.shift()?.();
  }
}

function statusAfter(error: ExecFileException | null, seconds: number): Outcome["status"] {
  if (!error) return 0;
  if (error.code === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER") {
    return `wrote more than ${MOST_OUTPUT_MIB} MiB`;
  }
  if (error.killed) return `did not end within ${seconds} seconds`;
  if (error.signal) return `was ended by ${error.signal}`;
  return typeof error.code === "number" ? error.code : `could not start: ${error.message}`;
}

/** A runner that adds each run's arguments to this command line. */
export function commandRunner(command: string, ...leading: string[]): Runner {
  return runnerWithin(MOST_SECONDS, command, ...leading);
}

export function runnerWithin(seconds: number, command: string, ...leading: string[]): Runner {
  const options = { timeout: seconds * 1000, maxBuffer: MOST_OUTPUT_MIB << 20 };
  return ({ args, stdin }) =>
    onFreeCore(() => {
      let stop = (): void => undefined;
      const run = new Promise<Outcome>((resolve) => {
        const child = execFile(command, [...leading, ...args], options, (error, stdout, stderr) =>
          resolve({ status: statusAfter(error, seconds), stdout, stderr }),
        );
        stop = () => child.kill("SIGKILL");
        // A program need not read its input.
        child.stdin?.on("error", () => undefined).end(stdin);
      }).catch((error) => ({ status: statusAfter(error, seconds), stdout: "", stderr: "" }));
      return withCleanup(stop, () => run);
    });
}

/** `ginger` is the path of the command's script. */
export function evaluator(ginger: string, link: readonly string[] = []): Backend {
  const flags = link.map((path) => `--link=${path}`);
  return {
    name: "eval",
    prepare: async (program: string): Promise<Runner> =>
      commandRunner(process.execPath, ginger, "eval", ...flags, program.replace(/^-/, "./-")),
  };
}

/** `runnerFor` is given the path of what was built. */
export function native(
  name: string,
  options: BuildOptions = {},
  runnerFor: (path: string) => Runner = commandRunner,
): Backend {
  return {
    name,
    async prepare(program: string, out: string): Promise<Runner> {
      const { build } = await import("../../compiler/build.js");
      try {
        await onFreeCore(() => build(program, { ...options, out }));
        return runnerFor(out);
      } catch (thrown) {
        // A fault in the program is the outcome of every run. One in the toolchain is not.
        if (!(thrown instanceof GingerError) || thrown.file === undefined) throw thrown;
        return async () => ({ status: 1, stdout: "", stderr: `${thrown}\n` });
      }
    },
  };
}

/** Runs each case on each backend. The first is the evaluator, which the others must agree with. */
export function failuresOf<Case extends Expected>(
  program: string,
  cases: readonly Case[],
  backends: readonly Backend[],
): Promise<Failure<Case>[]> {
  return withScratchFolder(join(tmpdir(), "ginger-test-"), async (folder) => {
    const runners: Runner[] = [];
    for (const [at, backend] of backends.entries()) {
      runners.push(await backend.prepare(program, join(folder, `program${at}`)));
    }
    const check = async (expected: Case): Promise<Failure<Case>[]> => {
      const outcomes = await Promise.all(runners.map((run) => run(expected)));
      const problems = outcomes.map((outcome) => shortfall(expected, outcome, program));
      return outcomes.flatMap((outcome, at) => {
        const problem = problems[at] ?? (!problems[0] && disagreement(outcomes[0], outcome));
        return problem ? [{ expected, backend: backends[at].name, problem }] : [];
      });
    };
    return (await Promise.all(cases.map(check))).flat();
  });
}
