// `ginger eval --watch`. Each run is a process of its own, so a change can end one that hangs.
import { type ChildProcess, spawn } from "node:child_process";
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { INPUT_FORMATS } from "../../core/contract/modes.js";
import { runArguments } from "../../core/contract/run-options.js";
import { analyse } from "../../core/modules/modules.js";
import { GingerError } from "../../gg/error.js";
import type { Source } from "../../gg/source.js";
import { withCleanup } from "../../system/cleanup.js";
import { fileLoader, importsFrom, readSource } from "../../system/source-files.js";
import { givenProgram } from "../io/program.js";
import { flush, print, printError, readStdin } from "../io/stdio.js";
import type { EvalOptions } from "./eval.js";

export interface WatchOptions extends EvalOptions {
  readonly watch?: boolean;
}

/** Polling sees what file events miss: a save by renaming, a new link, a network folder. */
const POLL_MILLISECONDS = 100;

function versionOf(path: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "missing";
  }
}

/** The program and all that it tries to import, each with its version from before it was read. */
function versionsOfFiles(file: string, given: Source | undefined): Map<string, string> {
  const versions = new Map([[file, versionOf(file)]]);
  const locate = (path: string, importer: string): string => {
    const wanted = resolve(dirname(importer), path);
    versions.set(wanted, versions.get(wanted) ?? versionOf(wanted));
    return fileLoader.locate(path, importer);
  };
  try {
    const source = given ?? readSource(file);
    analyse(source, { ...importsFrom(file), loader: { ...fileLoader, locate } });
  } catch (thrown) {
    // The run reports it.
    if (!(thrown instanceof GingerError)) throw thrown;
  }
  return versions;
}

function readAllOfStdin(): Buffer {
  const chunks: Buffer[] = [];
  for (let count = 1; count > 0; ) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    count = readStdin(chunk, 0);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}

function argumentsFor(file: string, values: readonly string[], options: EvalOptions): string[] {
  const { eval: text, formula, maxSteps } = options;
  const flags = Object.entries({ eval: text, formula, "max-steps": maxSteps })
    .filter(([, value]) => value !== undefined)
    .map(([flag, value]) => `--${flag}=${value}`);
  return [
    "eval",
    ...flags,
    ...(options.profile ? ["--profile"] : []),
    ...runArguments(options),
    ...(options.link ?? []).map((path) => `--link=${path}`),
    "--",
    ...(givenProgram(file, options) ? [] : [file]),
    ...values,
  ];
}

/** Shows the run's output until it ends. It passes through here so that a closed pipe is seen. */
async function follow(run: ChildProcess): Promise<void> {
  const ended = new Promise((resolve) => run.on("close", resolve));
  for await (const text of run.stdout?.setEncoding("utf8") ?? []) {
    print(text);
    flush();
  }
  await ended;
  if (!run.killed) printError("watch: waiting for a change");
}

async function firstChange(
  versions: ReadonlyMap<string, string>,
  signal: AbortSignal,
): Promise<void> {
  const changed = (): boolean => [...versions].some(([path, was]) => versionOf(path) !== was);
  while (!changed()) await sleep(POLL_MILLISECONDS, undefined, { signal });
  // An editor may take several writes to save.
  await sleep(POLL_MILLISECONDS / 2);
}

/** Ends only by a signal, or by throwing. */
export async function watchCommand(
  file: string,
  values: readonly string[],
  options: EvalOptions,
): Promise<never> {
  const given = givenProgram(file, options);
  if (!given && versionOf(file) === "missing") readSource(file);
  const readsFiles = options.input !== undefined && INPUT_FORMATS[options.input].readsFiles;
  const inputs = readsFiles ? values.filter((operand) => operand !== "-") : [];
  const readsStdin = readsFiles && (values.length === 0 || values.includes("-"));
  const stdin = readsStdin ? readAllOfStdin() : undefined;
  const command = [...process.execArgv, process.argv[1], ...argumentsFor(file, values, options)];
  for (;;) {
    const versions = versionsOfFiles(file, given);
    for (const input of inputs) versions.set(input, versionOf(input));
    const run = spawn(process.execPath, command, { stdio: ["pipe", "pipe", "inherit"] });
    // A program need not read all of its input.
    run.stdin.on("error", () => undefined).end(stdin);
    const stop = new AbortController();
    const end = (): void => {
      run.kill("SIGKILL");
      stop.abort();
    };
    await withCleanup(end, () =>
      Promise.all([follow(run), firstChange(versions, stop.signal).then(end)]),
    );
    printError("watch: running again");
  }
}
