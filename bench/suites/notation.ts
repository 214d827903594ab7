// Programs in shorthand beside their twins in plain graph notation, on both backends.
import { existsSync, renameSync } from "node:fs";
import { buildNative, type Command, GINGER, race, scratch } from "../measure.js";
import { atMost, heading, row, table, targets, times } from "../report.js";
import { fileOf, flagsOf, inputOf, type Settings, type Workload } from "../workloads.js";

const TWINS: readonly string[] = ["notation.gg", "gg"];

function executable(workload: Workload, twin: string): Command {
  renameSync(
    buildNative(fileOf(workload, twin), [...flagsOf(workload), "--jobs", "1"]),
    scratch(twin),
  );
  return [scratch(twin)];
}

function evaluated(workload: Workload, twin: string): Command {
  return [...GINGER, "eval", fileOf(workload, twin), ...flagsOf(workload)];
}

export function notation({ workloads, runs, size }: Settings): void {
  const twinned = workloads.filter((workload) => existsSync(fileOf(workload, TWINS[0])));
  if (twinned.length === 0) return;
  heading("Shorthand");
  table("workload", "native / plain", "evaluator / plain");
  const all = twinned.flatMap((workload) => {
    const ratio = (prepare: typeof executable, usualSize: number): number => {
      const { args, stdin } = inputOf(workload, size ?? usualSize);
      const commands = TWINS.map((twin) => [...prepare(workload, twin), ...args]);
      const [short, plain] = race(runs, commands, stdin);
      return short.seconds / plain.seconds;
    };
    const { name, native, evaluator = native } = workload;
    const ratios = [ratio(executable, native), ratio(evaluated, evaluator)];
    row(name, ...ratios.map(times));
    return ratios;
  });
  targets(atMost("worst time / plain", Math.max(...all), 1.1));
}
