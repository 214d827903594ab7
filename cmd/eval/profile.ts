// `ginger eval --profile`
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { PROFILE_LIMITS, ProfileRows } from "../../core/contract/profile.js";
import { checkRunOptions } from "../../core/contract/run-options.js";
import { GingerError } from "../../gg/error.js";
import { readSource } from "../../system/source-files.js";
import { MarkingLinker } from "../../tools/profile/marked.js";
import { renderProfile } from "../../tools/profile/table.js";
import { runFilter } from "../../vm/filter.js";
import type { CFunctions } from "../../vm/runtime/control/budget.js";
import { givenProgram } from "../io/program.js";
import { statusOf } from "../io/report.js";
import { print, printError } from "../io/stdio.js";
import { commandLimits, type EvalOptions, loadProgram, SURROUNDINGS } from "./eval.js";
import type { SamplerData } from "./sampler.js";

/** The engine would reserve 128 MB or more for the sampler's code, which a `ulimit` may not leave. */
const SAMPLER_CODE_MEGABYTES = 8;

function sharedWord(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

async function startSampler(workerData: SamplerData): Promise<Worker> {
  try {
    const resourceLimits = { codeRangeSizeMb: SAMPLER_CODE_MEGABYTES };
    const sampler = new Worker(new URL("./sampler.js", import.meta.url), {
      workerData,
      resourceLimits,
    });
    await once(sampler, "message");
    return sampler;
  } catch (thrown) {
    const message = `--profile needs a second thread, which cannot start: ${(thrown as Error).message}`;
    throw new GingerError({ code: "limit", message });
  }
}

/** Gives the exit status. The profile follows the run's error, if it has one. */
export async function profileCommand(
  file: string,
  operands: readonly string[],
  options: EvalOptions,
  linked?: CFunctions,
): Promise<number> {
  const limits = commandLimits(options.maxSteps, linked);
  const program = loadProgram(givenProgram(file, options) ?? readSource(file), limits);
  checkRunOptions(options);
  const rows = new ProfileRows(program.sites);
  const [word, isOver] = [sharedWord(), sharedWord()];
  const linker = new MarkingLinker(program, { rows, word });
  const job = {
    program,
    where: undefined,
    operands,
    options,
    limits,
    takesAnyResult: false,
    linker,
  };
  // An error or a deep recursion leaves its row in the word, where it must not stay for later records.
  const leavingProgram =
    (write: (text: string) => void) =>
    (text: string): void => {
      word[0] = rows.outside.index;
      write(text);
    };

  const sampler = await startSampler({
    word,
    isOver,
    microseconds: PROFILE_LIMITS.PROFILE_MICROSECONDS,
  });
  const start = process.cpuUsage();
  word[0] = rows.outside.index;
  const status = statusOf(() => {
    runFilter(job, {
      ...SURROUNDINGS,
      print: leavingProgram(print),
      report: leavingProgram(printError),
    });
    return 0;
  });
  const { user, system } = process.cpuUsage(start);
  Atomics.store(isOver, 0, 1);
  Atomics.notify(isOver, 0);
  const [samples] = await once(sampler, "message");
  printError(renderProfile(rows.all, samples, Math.round((user + system) / 1000)));
  return status;
}
