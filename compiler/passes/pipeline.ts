// The passes over the typed form, in order.

import type { Program } from "../../core/resolve/program.js";
import { specialise } from "../specialise/specialise.js";
import { splitCalls, splitRecursions } from "../split/calls.js";
import { lend } from "../split/lend.js";
import { splitAccumulated, splitLoops } from "../split/loops.js";
import type { Splitting } from "../split/sites.js";
import type { TypedProgram } from "../typed/form.js";
import { verifyAfter } from "../verify/verify.js";
import { accumulate } from "./calls/accumulate.js";
import { inline, unrollRecursion } from "./calls/inline.js";
import { share } from "./calls/share.js";
import { floatChecks } from "./loops/float-checks.js";
import { hoist } from "./loops/hoist.js";
import { nest } from "./loops/nest.js";
import { version } from "./loops/version.js";
import { borrow } from "./ownership/borrow.js";
import { consume } from "./ownership/consume.js";
import { count } from "./ownership/count.js";
import { readsFirst } from "./ownership/reads-first.js";
import { reuse } from "./ownership/reuse.js";
import { vacate } from "./ownership/vacate.js";
import { prune } from "./prune.js";
import { simplify } from "./simplify.js";

interface Pass {
  readonly name: string;
  readonly run: (program: TypedProgram, splitting: Splitting) => void;
  /** Whether it runs at -O0 too. */
  readonly required?: boolean;
}

const PASSES: readonly Pass[] = [
  { name: "split-calls", run: splitCalls },
  { name: "split-loops", run: splitLoops },
  { name: "inline", run: inline },
  { name: "simplify", run: simplify },
  { name: "prune", run: prune },
  { name: "reads-first", run: readsFirst },
  { name: "accumulate", run: accumulate },
  { name: "split-accumulated", run: splitAccumulated },
  { name: "split-recursions", run: splitRecursions },
  { name: "unroll", run: unrollRecursion },
  { name: "share", run: share },
  { name: "nest", run: nest },
  { name: "hoist", run: hoist },
  { name: "float-checks", run: floatChecks, required: true },
  { name: "version", run: version },
  { name: "vacate", run: vacate },
  { name: "split-lend", run: lend },
  { name: "borrow", run: borrow },
  { name: "consume", run: consume },
  { name: "count", run: count, required: true },
  { name: "reuse", run: reuse },
];

export const PASS_NAMES: readonly string[] = ["specialise", ...PASSES.map(({ name }) => name)];

/** `--after` still takes the names of passes that are gone. Each stops where its pass stood. */
const FORMER_PASSES: ReadonlyMap<string | undefined, string> = new Map([
  ["peel", "hoist"],
  ["lend", "consume"],
  ["shortcut", "consume"],
  ["unique", "reuse"],
]);

export function currentPassName(name: string | undefined): string | undefined {
  return FORMER_PASSES.get(name) ?? name;
}

/** Those that a program is correct without. */
export const OPTIONAL_PASSES: readonly string[] = PASSES.filter(({ required }) => !required).map(
  ({ name }) => name,
);

export interface PassOptions {
  /** The optional passes to leave out. */
  readonly skipped?: readonly string[];
  /** The last pass to run. */
  readonly last?: string;
  /** By default, work is never split. */
  readonly splitting?: Splitting;
  /** Verifies what each pass leaves, and has the program check what the runtime gives it. */
  readonly verify?: boolean;
}

export function toTypedForm(program: Program, options: PassOptions = {}): TypedProgram {
  const { skipped = [], last, splitting = "never", verify = false } = options;
  const typed = specialise(program);
  let isCounted = false;
  if (verify) verifyAfter(typed, "specialise", isCounted);
  for (const { name, run } of PASSES.slice(0, last ? PASS_NAMES.indexOf(last) : undefined)) {
    if (skipped.includes(name)) continue;
    run(typed, splitting);
    isCounted ||= run === count;
    if (verify) verifyAfter(typed, name, isCounted);
  }
  return typed;
}
