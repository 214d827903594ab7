// What an executable gains from a second core, beside what two copies of it gain in the same run.
import { bestOf, buildNative, type Command, type Measurement } from "../measure.js";
import { atLeast, heading, row, seconds, table, targets, times } from "../report.js";
import type { Settings } from "../workloads.js";

export const PARALLEL_PROGRAMS: readonly (readonly [name: string, source: string, size: number])[] =
  [
    ["binomial", "bench/workloads/binomial/binomial.gg", 32],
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

/** A shared machine's speed changes by the second, so each share comes from three runs in a row. */
function medianRound(runs: number, commands: readonly Command[]): Measurement[] {
  const shareOf = ([, two, copies]: Measurement[]): number => copies.wallSeconds / two.wallSeconds;
  const rounds = Array.from({ length: runs }, () => bestOf(1, commands));
  return rounds.sort((a, b) => shareOf(a) - shareOf(b))[(runs - 1) >> 1];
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
  const verdicts = PARALLEL_PROGRAMS.map(([name, source, usual]) => {
    const [executable, size] = [buildNative(source), given ?? usual];
    const [alone, split] = ["1", "2"].map((jobs) => [executable, "--jobs", jobs, String(size)]);
    const [one, two, copies] = medianRound(runs, [alone, split, twoCopies(alone)]);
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
