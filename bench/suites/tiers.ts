// What each tier and optional mechanism of the evaluator gains: a program's time without it, over
// its time with it. Each time includes the start of Node, so the ratios understate the gains a
// little.
import { inputFile, prose } from "../inputs.js";
import { race, scratch } from "../measure.js";
import { bundleRunner, MECHANISMS, type Mechanism } from "../mechanisms.js";
import { geometricMean, heading, row, seconds, table, times } from "../report.js";
import { type Settings, WORKLOADS } from "../workloads.js";

function workload(name: string, twin: string = "gg"): string {
  return `bench/workloads/${name}/${name}.${twin}`;
}

const LINES: readonly string[] = ["--input", "lines", "--output", "lines"];

/** Each program has this much prose on its stdin. */
const MEGABYTES = 4;

/**
 * The arguments of bench/runner.ts. Most sizes are below those of the suite `evaluator`, since a
 * program can take ten times as long without a tier. The matrices must outgrow the cache.
 */
export const PROGRAMS: Readonly<Record<string, readonly (string | number)[]>> = {
  "fib-loop": ["eval", "examples/fib.gg", 20_000_000],
  "fib-recursive": ["eval", workload("fib-recursive"), 33],
  takeuchi: ["eval", workload("takeuchi"), 9],
  collatz: ["eval", workload("collatz"), 100_000],
  mandelbrot: ["eval", workload("mandelbrot"), 400],
  nbody: ["eval", workload("nbody"), 60_000],
  "nbody.notation": ["eval", workload("nbody", "notation.gg"), 60_000],
  "nbody-array": ["eval", workload("nbody-array"), 30_000],
  sieve: ["eval", workload("sieve"), 2_000_000],
  knapsack: ["eval", workload("knapsack"), 600],
  "matrix-product": ["eval", workload("matrix-product"), 300],
  "spectral-norm": ["eval", workload("spectral-norm"), 300],
  fannkuch: ["eval", workload("fannkuch"), 8],
  "binary-trees": ["eval", workload("binary-trees"), 15],
  "red-black": ["eval", workload("red-black"), 40_000],
  derivative: ["eval", workload("derivative"), 8],
  interpreter: ["eval", workload("interpreter"), 3000],
  queens: ["eval", workload("queens"), 11],
  "merge-sort": ["eval", workload("merge-sort"), 50_000],
  pipeline: ["eval", workload("pipeline"), 3000],
  "word-frequency": ["eval", workload("word-frequency"), ...LINES],
  shuffle: ["eval", "bench/tiers/shuffle.gg", 3_000_000],
  "short-lists": ["eval", "bench/tiers/short-lists.gg", 1_000_000],
  "examples/ray-tracer": ["eval", "examples/ray-tracer.gg", 150],
  "examples/word-count": ["eval", "examples/word-count/mapper.gg", ...LINES],
  "examples/word-frequency": ["eval", "examples/word-frequency.gg", ...LINES],
  "library: mandelbrot": ["library", workload("mandelbrot"), 400],
  "library: spectral-norm": ["library", workload("spectral-norm"), 300],
  "library: word-frequency": ["library", workload("word-frequency")],
  "rule: two fields": ["rule", '.total > 100 and .customer.tier == "gold"', 4_000_000],
  "rule: a discount": ["rule", '.total * (.customer.country == "DE" ? 0.75 : 0.5)', 4_000_000],
  "rule: any item": ["rule", "any(item => item.price * item.quantity > 90, .items)", 500_000],
};

interface Gain {
  readonly mechanism: Mechanism;
  readonly program: string;
  readonly ratio: number;
}

const TIERS: readonly Mechanism[] = MECHANISMS.filter(({ programs }) => !programs);

function runnerWithout(mechanism?: Mechanism): string {
  return scratch(`without ${mechanism?.name ?? "nothing"}.cjs`);
}

/** Prints the program's row. */
function gainsOn(program: string, runs: number, stdin: string): Gain[] {
  const mechanisms = MECHANISMS.filter(({ programs }) => programs?.includes(program) ?? true);
  const runners = [runnerWithout(), ...mechanisms.map(runnerWithout)];
  const commands = runners.map((file) => [
    process.execPath,
    file,
    ...PROGRAMS[program].map(String),
  ]);
  const [whole, ...without] = race(runs, commands, stdin).map((result) => result.seconds);
  const gains = mechanisms.map((mechanism, at) => ({
    mechanism,
    program,
    ratio: without[at] / whole,
  }));
  const ofTiers = gains.filter(({ mechanism }) => TIERS.includes(mechanism));
  const others = gains.filter((gain) => !ofTiers.includes(gain));
  row(
    program,
    seconds(whole),
    ...ofTiers.map(({ ratio }) => times(ratio)),
    others.map(({ mechanism, ratio }) => `${mechanism.name} ${times(ratio)}`).join(", "),
  );
  return gains;
}

function summarise(all: readonly Gain[]): void {
  table("mechanism", "programs", "best", "on", "geometric mean");
  for (const mechanism of MECHANISMS) {
    const gains = all.filter((gain) => gain.mechanism === mechanism);
    if (gains.length === 0) continue;
    const [best] = gains.toSorted((a, b) => b.ratio - a.ratio);
    const mean = geometricMean(gains.map(({ ratio }) => ratio));
    row(mechanism.name, gains.length, times(best.ratio), best.program, times(mean));
  }
}

export async function tiers({ workloads, runs }: Settings): Promise<void> {
  const programs = Object.keys(PROGRAMS).filter(
    (program) => workloads === WORKLOADS || workloads.some(({ name }) => name === program),
  );
  if (programs.length === 0) return;
  await bundleRunner(runnerWithout(), []);
  for (const mechanism of MECHANISMS) await bundleRunner(runnerWithout(mechanism), mechanism.off);
  const stdin = inputFile(prose, MEGABYTES);
  heading("The evaluator's time without each mechanism, over its time with it");
  table("program", "time", ...TIERS.map(({ name }) => name), "others");
  summarise(programs.flatMap((program) => gainsOn(program, runs, stdin)));
}
