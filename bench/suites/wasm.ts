// Modules for `wasm32-wasi` under Node's WASI, beside the executables of the same programs.
import { statSync } from "node:fs";
import { bestOf, buildNative, type Command, execute, GINGER, race, scratch } from "../measure.js";
import { atMost, geometricMean, heading, row, seconds, table, targets, times } from "../report.js";
import { fileOf, flagsOf, inputOf, labelOf, type Settings } from "../workloads.js";

const MODULE: string = scratch("module.wasm");
const RUN: Command = [process.execPath, "--no-warnings", "examples/run-wasm-deep.mjs", MODULE];

/** A quicker workload is lost in the spread of Node's start. */
const LEAST_SECONDS = 0.02;

function buildModule(source: string, flags: readonly string[] = []): void {
  execute([...GINGER, "build", source, "--target", "wasm32-wasi", "-o", MODULE, ...flags]);
}

export function wasm({ workloads, runs, size: given }: Settings): void {
  heading("WebAssembly");
  buildModule("examples/fib.gg");
  const kilobytes = statSync(MODULE).size / 1000;
  const [start] = bestOf(runs, [[...RUN, "1"]]);
  console.log(`Node takes ${seconds(start.seconds)} to start a module, which is left out.\n`);
  table("workload", "module", "executable", "time / executable");
  const ratios = workloads.flatMap((workload) => {
    const size = given ?? workload.native;
    const { args, stdin } = inputOf(workload, size);
    const [source, flags] = [fileOf(workload, "gg"), flagsOf(workload)];
    buildModule(source, flags);
    const oneJob = [buildNative(source, flags), "--jobs", "1"];
    const commands = [RUN, oneJob].map((command) => [...command, ...args]);
    const [module, executable] = race(runs, commands, stdin);
    if (executable.seconds < LEAST_SECONDS) return [];
    const taken = module.seconds - start.seconds;
    const ratio = taken / executable.seconds;
    row(labelOf(workload, size), seconds(taken), seconds(executable.seconds), times(ratio));
    return [ratio];
  });
  targets(
    atMost("mean time / executable", geometricMean(ratios), 2),
    atMost("size of fib", kilobytes, 150, (value) => `${Math.round(value)} kB`),
  );
}
