// `npm run bench`: measures dist/ beside its peers, and prints Markdown. See docs/performance.md.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { Command, InvalidArgumentError } from "commander";
import { GINGER } from "./measure.js";
import { evaluator } from "./suites/evaluator.js";
import { filters } from "./suites/filters.js";
import { bindings, build } from "./suites/growth.js";
import { library } from "./suites/library.js";
import { maps } from "./suites/maps.js";
import { native } from "./suites/native.js";
import { notation } from "./suites/notation.js";
import { parallel } from "./suites/parallel.js";
import { passes } from "./suites/passes.js";
import { plain, plainEvaluated } from "./suites/plain.js";
import { rules } from "./suites/rules.js";
import { start } from "./suites/start.js";
import { streams } from "./suites/streams.js";
import { tiers } from "./suites/tiers.js";
import { wasm } from "./suites/wasm.js";
import { type Settings, WORKLOADS } from "./workloads.js";

const SUITES: Readonly<Record<string, (settings: Settings) => void | Promise<void>>> = {
  plain,
  "plain-evaluated": plainEvaluated,
  native,
  parallel,
  build,
  evaluator,
  maps,
  tiers,
  notation,
  start,
  rules,
  library,
  bindings,
  streams,
  filters,
  wasm,
  passes,
};

/** The suites that turn parts of Ginger off take a quarter of an hour, and run only by name. */
const USUAL_SUITES: readonly string[] = Object.keys(SUITES).filter(
  (name) => name !== "passes" && name !== "tiers",
);

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  Suites: Object.keys(SUITES),
  Groups: [...new Set(WORKLOADS.map(({ group }) => group))],
  Workloads: WORKLOADS.map(({ name }) => name),
};

const listing: string[] = Object.entries(CHOICES).map(([kind, all]) => `${kind}: ${all.join(" ")}`);
const command: Command = new Command("npm run bench --")
  .argument(
    "[name...]",
    "suites, and workloads or groups of them (default: all but passes and tiers)",
  )
  .option("--runs <count>", "take the best of this many runs", positive, 3)
  .option("--size <size>", "the argument of each workload, or the megabytes of its input", positive)
  .addHelpText("after", `\n${listing.join("\n")}`)
  .showHelpAfterError()
  .parse();

const names: string[] = command.args;
const unknown: string | undefined = names.find(
  (name) => !Object.values(CHOICES).flat().includes(name),
);
if (unknown) command.error(`error: there is no suite or workload '${unknown}'`);
if (!existsSync(GINGER[1])) command.error("error: dist/ is missing: npm run build");

const picked = WORKLOADS.filter(({ name, group }) => names.includes(name) || names.includes(group));
const settings: Settings = {
  ...command.opts<{ runs: number; size?: number }>(),
  workloads: picked.length > 0 ? picked : WORKLOADS,
};
const named: string[] = CHOICES.Suites.filter((name) => names.includes(name));
const implied: readonly string[] = picked.length > 0 ? ["native", "evaluator"] : USUAL_SUITES;

console.log(
  `${cpus().length} x ${cpus()[0].model}, Node ${process.version}, best of ${settings.runs}`,
);
for (const name of named.length > 0 ? named : implied) {
  try {
    await SUITES[name](settings);
  } catch (thrown) {
    console.error(`\nerror: ${name}: ${thrown instanceof Error ? thrown.message : thrown}`);
    process.exitCode = 1;
  }
}
