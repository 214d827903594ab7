// How the costs of building and evaluating grow with the size of a program.
import { statSync } from "node:fs";
import { programOfSize } from "../inputs.js";
import {
  bestOf,
  buildNative,
  type Command,
  GINGER,
  type Measurement,
  race,
  scratch,
} from "../measure.js";
import { atMost, heading, kilobytes, megabytes, row, seconds, table, targets } from "../report.js";
import type { Settings } from "../workloads.js";

/** What ten times the bindings may cost, and still be called near-linear. */
const NEAR_LINEAR = 15;

function costs(
  labels: readonly string[],
  commands: readonly Command[],
  runs: number,
): Measurement[] {
  table("program", "time", "memory");
  const results = bestOf(runs, commands);
  results.forEach((result, at) => {
    row(labels[at], seconds(result.seconds), megabytes(result.megabytes));
  });
  return results;
}

export function build({ runs }: Settings): void {
  heading("Building");
  // This first build also warms the cache.
  const { size } = statSync(buildNative("examples/fib.gg"));
  const sources = ["examples/fib.gg", programOfSize(1000), programOfSize(10_000)];
  const [fib, small, large] = costs(
    [sources[0], "1,000 bindings", "10,000 bindings"],
    sources.map((source) => [...GINGER, "build", source, "-o", scratch("built")]),
    runs,
  );
  // A quick build counts only if what it built is right.
  race(1, [
    [scratch("built"), "7"],
    [...GINGER, "eval", sources[2], "7"],
  ]);
  targets(
    atMost("building fib", fib.seconds, 0.35, seconds),
    atMost("the fib executable", size / 1000, 100, kilobytes),
    atMost("time for 10,000 / 1,000 bindings", large.seconds / small.seconds, NEAR_LINEAR),
  );
}

export function bindings({ runs }: Settings): void {
  heading("Evaluating large programs");
  const [small, large] = costs(
    ["10,000 bindings", "100,000 bindings"],
    [10_000, 100_000].map((count) => [...GINGER, "eval", programOfSize(count), "7"]),
    runs,
  );
  targets(
    atMost("time for 100,000 / 10,000", large.seconds / small.seconds, NEAR_LINEAR),
    atMost("memory for 100,000 / 10,000", large.megabytes / small.megabytes, NEAR_LINEAR),
  );
}
