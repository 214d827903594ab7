// What an executable gains from a second core, beside what two copies of it gain in the same run, and
// what it loses by default, on an idle machine and on a busy one.
import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { bestOf, buildNative, type Command, type Measurement, race } from "../measure.js";
import { atLeast, atMost, heading, row, seconds, table, targets, times } from "../report.js";
import { fileOf, flagsOf, inputOf, type Settings } from "../workloads.js";
import type { Subject } from "./passes.js";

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

/** Programs that capture much, or whose calls are short beside their results. */
const HARD_TO_SPLIT: typeof PARALLEL_PROGRAMS = [
  ["ranks", "bench/parallel/ranks.gg", 200_000],
  ["blur", "bench/parallel/blur.gg", 1500],
  ["flood", "bench/parallel/flood.gg", 600],
  ["invoices", "bench/parallel/invoices.gg", 400_000],
  ["relabel", "bench/parallel/relabel.gg", 1_000_000],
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

function gains({ runs, size: given }: Settings): void {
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

/** Runs `work` while a loop keeps each core busy. The loops end with this process at the latest. */
function onBusyMachine<Result>(work: () => Result): Result {
  const loops = Array.from({ length: availableParallelism() }, () =>
    spawn("sh", ["-c", "while kill -0 $PPID; do :; done"], { stdio: "ignore" }),
  );
  try {
    return work();
  } finally {
    for (const each of loops) each.kill();
  }
}

/** The default over one job: the median wall time of pairs of runs, and the highest memory. */
function overOneJob(runs: number, executable: string, { args, stdin }: Subject): number[] {
  const commands = [[], ["--jobs", "1"]].map((jobs) => [executable, ...jobs, ...args]);
  const pairs = Array.from({ length: runs }, () => race(1, commands, stdin));
  const walls = pairs.map(([all, one]) => all.wallSeconds / one.wallSeconds).sort((a, b) => a - b);
  return [
    walls[(runs - 1) >> 1],
    Math.max(...pairs.map(([all, one]) => all.megabytes / one.megabytes)),
  ];
}

function losses({ workloads, runs, size: given }: Settings): void {
  heading("The default over one job");
  table("workload", "idle, wall", "idle, memory", "busy, wall", "busy, memory");
  const subjects: Subject[] = [
    ...workloads.map((each) => ({
      name: each.name,
      source: fileOf(each, "gg"),
      flags: flagsOf(each),
      ...inputOf(each, given ?? each.native),
    })),
    ...[...PARALLEL_PROGRAMS, ...HARD_TO_SPLIT]
      .filter(([, source]) => !source.startsWith("bench/workloads/"))
      .map(([name, source, size]) => ({ name, source, args: [String(given ?? size)] })),
  ];
  const results = subjects.map((subject) => {
    const executable = buildNative(subject.source, subject.flags);
    const compare = (): number[] => overOneJob(runs, executable, subject);
    const [idle, busy] = [compare(), onBusyMachine(compare)];
    row(subject.name, ...[...idle, ...busy].map(times));
    return { name: subject.name, idle, busy };
  });
  const worst = (at: number): number =>
    Math.max(...results.flatMap(({ idle, busy }) => [idle[at], busy[at]]));
  const ranks = results.filter(({ name }) => name === "ranks");
  targets(
    atMost("the highest wall time", worst(0), 1.1),
    atMost("the highest memory", worst(1), 1.5),
    ...ranks.map(({ idle }) => atLeast("ranks, gain on an idle machine", 1 / idle[0], 1.5)),
  );
}

export function parallel(settings: Settings): void {
  gains(settings);
  losses(settings);
}
