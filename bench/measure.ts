// Runs commands, and measures their time and peak memory.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { need } from "./peers.js";

export type Command = readonly string[];

export const GINGER: Command = [process.execPath, "dist/cmd/ginger.cjs"];

export interface Measurement {
  /** User and system time, of all threads and child processes. */
  readonly seconds: number;
  readonly wallSeconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
  /** What it printed, or a digest of that if it is long. */
  readonly output: string;
}

/** As the user set it, for installing peers. */
export const USER_ENVIRONMENT: NodeJS.ProcessEnv = { ...process.env };

// Reading certificates that nothing here uses would triple the start of every Node process.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder: string = mkdtempSync(join(tmpdir(), "ginger-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** A path that is removed when the benchmarks end. */
export function scratch(name: string): string {
  return join(folder, name);
}

/** Throws if the command fails. Gives the file that holds its stdout. */
export function execute([program, ...args]: Command, stdin: string = "/dev/null"): string {
  const stdout = scratch("stdout");
  // Truncating a large file would leave the disk busy while the command runs.
  rmSync(stdout, { force: true });
  const files = [openSync(stdin, "r"), openSync(stdout, "w")];
  const { status, stderr, error } = spawnSync(program, args, { stdio: [...files, "pipe"] });
  files.forEach(closeSync);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed: ${error ?? stderr}`);
  return stdout;
}

export function measure(command: Command, stdin?: string): Measurement {
  const [rusage, report] = [scratch("rusage"), scratch("report")];
  if (!existsSync(rusage)) execute([need("gcc"), "-O2", "bench/rusage.c", "-o", rusage]);
  const printed = readFileSync(execute([rusage, report, ...command], stdin));
  const [microseconds, kibibytes, wall] = readFileSync(report, "utf8").split(" ").map(Number);
  const output =
    printed.length > 1000 ? createHash("sha256").update(printed).digest("hex") : String(printed);
  return {
    seconds: microseconds / 1e6,
    wallSeconds: wall / 1e6,
    megabytes: (kibibytes * 1024) / 1e6,
    output,
  };
}

/** The best of `runs` for each command. They take turns, so that a busy spell hits them all. */
export function bestOf(runs: number, commands: readonly Command[], stdin?: string): Measurement[] {
  const rounds = Array.from({ length: runs }, () => commands.map((each) => measure(each, stdin)));
  return commands.map((_, at) => ({
    seconds: Math.min(...rounds.map((round) => round[at].seconds)),
    wallSeconds: Math.min(...rounds.map((round) => round[at].wallSeconds)),
    megabytes: Math.min(...rounds.map((round) => round[at].megabytes)),
    output: rounds[0][at].output,
  }));
}

/** As `bestOf`, for commands that must all print the same. */
export function race(runs: number, commands: readonly Command[], stdin?: string): Measurement[] {
  const results = bestOf(runs, commands, stdin);
  if (results.every(({ output }) => output === results[0].output)) return results;
  const lines = results.map(({ output }, at) => `${commands[at].join(" ")}: ${output.trim()}`);
  throw new Error(`the outputs differ:\n${lines.join("\n")}`);
}

/** Compiles a Ginger program, and gives the executable's path. */
export function buildNative(
  source: string,
  flags: readonly string[] = [],
  name: string = "native",
): string {
  const executable = scratch(name);
  execute([...GINGER, "build", source, "-o", executable, ...flags]);
  return executable;
}
