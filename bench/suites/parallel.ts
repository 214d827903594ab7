// What an executable gains from a second core, beside what two copies of it gain in the same run.
import { bestOf, buildNative, type Command } from "../measure.js";
import { atLeast, heading, row, seconds, table, targets, times } from "../report.js";
import type { Settings } from "../workloads.js";

const PROGRAMS: readonly (readonly [name: string, source: string, size: number])[] = [
  ["binomial", "bench/workloads/binomial/binomial.gg", 44],
  ["queens", "bench/parallel/queens.gg", 13],
  ["mandelbrot", "bench/workloads/mandelbrot/mandelbrot.gg", 2500],
  ["collatz-sum", "bench/parallel/collatz-sum.gg", 3_000_000],
  ["matrix-product", "bench/workloads/matrix-product/matrix-product.gg", 800],
  ["merge-sort", "bench/workloads/merge-sort/merge-sort.gg", 1_000_000],
  ["ray-tracer", "examples/ray-tracer.gg", 1000],
];

function twoCopies(command: Command): Command {
  return ["sh", "-c", '"$@" >/dev/null & "$@" && wait $!', "sh", ...command];
}

export function parallel({ runs, size: given }: Settings): void {
  heading("Native code on two cores");
  table(
    "workload",
    "one job",
    "two jobs, wall",
    "two jobs, CPU",
    "gain",
    "two copies' gain",
    "share",
  );
  const verdicts = PROGRAMS.map(([name, source, usual]) => {
    const [executable, size] = [buildNative(source), given ?? usual];
    const [alone, split] = ["1", "2"].map((jobs) => [executable, "--jobs", jobs, String(size)]);
    // A shared machine's speed changes by the second, so each share comes from three runs in a row.
    const [one, two, copies] = Array.from({ length: runs }, () =>
      bestOf(1, [alone, split, twoCopies(alone)]),
    ).sort((a, b) => a[2].wallSeconds / a[1].wallSeconds - b[2].wallSeconds / b[1].wallSeconds)[
      (runs - 1) >> 1
    ];
    if (two.output !== one.output) throw new Error(`${name} prints something else with two jobs`);
    const [gain, most] = [
      one.wallSeconds / two.wallSeconds,
      (2 * one.wallSeconds) / copies.wallSeconds,
    ];
    const measured = [one.wallSeconds, two.wallSeconds, two.seconds].map(seconds);
    row(
      `${name} ${size.toLocaleString("en")}`,
      ...measured,
      ...[gain, most, gain / most].map(times),
    );
    return atLeast(`${name}, gain / two copies' gain`, gain / most, 0.88);
  });
  targets(...verdicts);
}
