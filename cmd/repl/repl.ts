// `ginger repl`: reads entries from a terminal or a pipe, and hands them to a worker.
import { once } from "node:events";
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";
import { FAULTS } from "../../core/contract/faults.js";
import { GingerError } from "../../gg/error.js";
import { errorCode } from "../../system/file-errors.js";
import { EntryReader } from "../../tools/repl/entries.js";
import { Lines } from "../../vm/formats/records.js";
import { TextWindow } from "../../vm/formats/text-window.js";
import { within } from "../../vm/run.js";
import { Run, UNLIMITED } from "../../vm/runtime/control/budget.js";
import { unitsOf } from "../../vm/runtime/text/strings.js";
import type { Text } from "../../vm/runtime/values.js";
import { linkLibraries } from "../eval/ffi.js";
import { STDIN } from "../io/input-files.js";
import { screenOfStdout } from "../io/screen.js";
import { Prompt } from "./prompt.js";
import type { Reply, Request, Setup } from "./worker.js";

class Evaluator {
  private readonly flag: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  /** Requests wait their turn, since a reply does not say what it answers. */
  private latest: Promise<unknown> = Promise.resolve();

  constructor(interactive: boolean, link: readonly string[]) {
    const workerData: Setup = { interrupt: this.flag, interactive, link };
    // The default takes 512 MiB of address space, which `ulimit -v` would then deny to programs.
    const resourceLimits = { codeRangeSizeMb: 32 };
    this.worker = new Worker(new URL("./worker.js", import.meta.url), {
      workerData,
      resourceLimits,
    });
  }

  readonly interrupt = (): void => {
    Atomics.store(this.flag, 0, 1);
  };

  /** Gives the exit status, if the REPL is to end. */
  async carryOut(entry: string): Promise<number | undefined> {
    Atomics.store(this.flag, 0, 0);
    process.on("SIGINT", this.interrupt);
    try {
      return (await this.ask({ entry, screen: screenOfStdout() })).status;
    } catch (thrown) {
      if (errorCode(thrown) !== "ERR_WORKER_OUT_OF_MEMORY") throw thrown;
      throw new GingerError({ code: "limit", message: FAULTS.outOfMemory.text });
    } finally {
      process.off("SIGINT", this.interrupt);
    }
  }

  readonly namesFrom = async (prefix: string): Promise<string[]> =>
    (await this.ask({ prefix })).names ?? [];

  stop(): Promise<number> {
    return this.worker.terminate();
  }

  private ask(request: Request): Promise<Reply> {
    const reply = this.latest.then(async (): Promise<Reply> => {
      this.worker.postMessage(request);
      return (await once(this.worker, "message"))[0];
    });
    this.latest = reply;
    return reply;
  }
}

function* pipedEntries(): Iterable<string> {
  const reader = new EntryReader();
  const lines = new Lines(new TextWindow(STDIN, {}));
  const next = (): Text | undefined => within(new Run(UNLIMITED), () => lines.next(), undefined);
  for (let line = next(); line !== undefined; line = next()) {
    for (const part of unitsOf(line).split("\r")) {
      const entry = reader.add(part);
      if (entry !== undefined) yield entry;
    }
  }
  if (reader.isOpen) yield reader.take();
}

export async function replCommand(
  file: string | undefined,
  link: readonly string[],
): Promise<number> {
  // The worker could not report a library that fails to load.
  if (link.length > 0) linkLibraries(link);
  const interactive = isatty(0) && isatty(1);
  const evaluator = new Evaluator(interactive, link);
  const prompt = interactive ? new Prompt(evaluator) : undefined;
  try {
    if (file !== undefined) await evaluator.carryOut(`:load "${file}"`);
    for await (const entry of prompt?.entries() ?? pipedEntries()) {
      const status = await evaluator.carryOut(entry);
      if (status !== undefined) return status;
    }
    return 0;
  } finally {
    prompt?.close();
    await evaluator.stop();
  }
}
