// What each optional pass of the compiler gains: the time without it over the time with it.
import { readFileSync } from "node:fs";
import { OPTIONAL_PASSES, toTypedForm } from "../../compiler/passes/pipeline.js";
import { printProgram } from "../../compiler/typed/print.js";
import { resolveProgram } from "../../core/front-end.js";
import { importsFrom, readSource } from "../../system/source-files.js";
import { quietMacros } from "../../vm/macros.js";
import { buildNative, type Measurement, measure } from "../measure.js";
import { heading, row, table, times } from "../report.js";
import { fileOf, flagsOf, inputOf, type Settings } from "../workloads.js";
import { PARALLEL_PROGRAMS } from "./parallel.js";

export interface Subject {
  readonly name: string;
  readonly source: string;
  readonly flags?: readonly string[];
  readonly args: readonly string[];
  readonly stdin?: string;
}

/** Programs of kinds that the workloads lack. */
const OTHERS: readonly Subject[] = [
  { name: "fibonacci", source: "bench/passes/fibonacci.gg", args: ["40"] },
  { name: "lattice-paths", source: "bench/passes/lattice-paths.gg", args: ["12"] },
  { name: "partitions", source: "bench/passes/partitions.gg", args: ["80"] },
  { name: "floyd-warshall", source: "bench/passes/floyd-warshall.gg", args: ["600"] },
  { name: "common-subsequence", source: "bench/passes/common-subsequence.gg", args: ["5000"] },
  { name: "buckets", source: "bench/passes/buckets.gg", args: ["20000000"] },
  { name: "insertion-sort", source: "bench/passes/insertion-sort.gg", args: ["20000"] },
  { name: "search-tree", source: "bench/passes/search-tree.gg", args: ["300000"] },
  { name: "list-update", source: "bench/passes/list-update.gg", args: ["30000"] },
  { name: "particles", source: "bench/passes/particles.gg", args: ["50000"] },
  { name: "truth-table", source: "bench/passes/truth-table.gg", args: ["20"] },
  { name: "inversions", source: "bench/plain/inversions/inversions.gg", args: ["100000"] },
  { name: "quicksort", source: "bench/plain/quicksort/quicksort.gg", args: ["30000"] },
  { name: "gauss", source: "bench/plain/gauss/gauss.gg", args: ["700"] },
  { name: "life", source: "bench/plain/life/life.gg", args: ["10000"] },
  { name: "ray-tracer", source: "examples/ray-tracer.gg", args: ["600"] },
  { name: "primes", source: "examples/primes.gg", args: ["100000"] },
];

const OTHERS_ON_TWO_CORES: typeof PARALLEL_PROGRAMS = [
  ["divisors", "bench/passes/divisors.gg", 20_000],
  ["ranks", "bench/parallel/ranks.gg", 200_000],
  ["two-series", "bench/passes/two-series.gg", 100_000_000],
];

/** Without some passes a program takes quadratic time, so a run is stopped after this many seconds. */
const MOST_SECONDS = 8;

/** A gain below this is within the noise of a shared machine, and does not earn a pass its place. */
const LEAST_GAIN = 1.1;

function splits(pass: string): boolean {
  return pass.startsWith("split-");
}

/** The passes that change what the program is compiled to. Numbers of registers are no change. */
function passesAtWork({ source }: Subject, passes: readonly string[]): string[] {
  const options = { ...importsFrom(source), macros: quietMacros };
  const program = resolveProgram(readSource(source), options);
  const splitting = passes.some(splits) ? "if long" : "never";
  const without = (...skipped: string[]): string =>
    printProgram(toTypedForm(program, { skipped, splitting }));
  const whole = without();
  return passes.filter((pass) => without(pass) !== whole);
}

/** Each gain is the median of pairs of runs. Splitting is timed by the clock, with two jobs. */
export function gainsOf(
  subject: Subject,
  passes: readonly string[],
  runs: number,
): Map<string, number> {
  const { source, flags = [], args, stdin } = subject;
  const whole = buildNative(source, flags, "whole");
  const gains = new Map<string, number>();
  for (const pass of passesAtWork(subject, passes)) {
    const lacking = buildNative(source, [...flags, "--skip-pass", pass]);
    if (readFileSync(lacking).equals(readFileSync(whole))) continue;
    const run = (executable: string): Measurement => {
      const command = [executable, "--jobs", splits(pass) ? "2" : "1", ...args];
      return measure(
        ["sh", "-c", `timeout ${MOST_SECONDS} "$@" || [ $? = 124 ]`, "sh", ...command],
        stdin,
      );
    };
    const timeOf = (each: Measurement): number => (splits(pass) ? each.wallSeconds : each.seconds);
    const ratios: number[] = [];
    for (let isStopped = false; ratios.length < runs && !isStopped; ) {
      const [kept, skipped] = [run(whole), run(lacking)];
      isStopped = skipped.wallSeconds >= MOST_SECONDS;
      if (!isStopped && skipped.output !== kept.output)
        throw new Error(`${subject.name} prints something else without ${pass}`);
      ratios.push(timeOf(skipped) / timeOf(kept));
    }
    gains.set(pass, ratios.sort((a, b) => a - b)[(ratios.length - 1) >> 1]);
  }
  return gains;
}

export function passes({ workloads, runs }: Settings): void {
  const onOneCore = workloads.map((workload): Subject => {
    const [source, flags] = [fileOf(workload, "gg"), flagsOf(workload)];
    return { name: workload.name, source, flags, ...inputOf(workload, workload.native) };
  });
  const onTwoCores = [...PARALLEL_PROGRAMS, ...OTHERS_ON_TWO_CORES].map(([name, source, size]) => ({
    name,
    source,
    args: [String(size)],
  }));
  const measured = (subjects: readonly Subject[], chosen: readonly string[]) =>
    subjects.map((subject) => ({ name: subject.name, gains: gainsOf(subject, chosen, runs) }));
  heading("What each pass gains");
  const results = [
    ...measured(
      [...onOneCore, ...OTHERS],
      OPTIONAL_PASSES.filter((pass) => !splits(pass)),
    ),
    ...measured(onTwoCores, OPTIONAL_PASSES.filter(splits)),
  ];
  table(
    "pass",
    "programs that it changes",
    "time without / with, where that is a tenth or more",
    "least",
  );
  for (const pass of OPTIONAL_PASSES) {
    const changed = results
      .flatMap(({ name, gains }) =>
        gains.has(pass) ? [{ name, gain: gains.get(pass) as number }] : [],
      )
      .sort((a, b) => b.gain - a.gain);
    const spelt = changed.map(({ name, gain }) => `${name} ${times(gain)}`);
    const gaining = spelt.filter((_, at) => changed[at].gain >= LEAST_GAIN);
    row(pass, changed.length, gaining.join(", "), spelt.at(-1) ?? "");
  }
}
