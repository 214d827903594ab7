// Settings of the JavaScript engine. They are the whole process's, so the library leaves them alone.
import { createRequire } from "node:module";

const INLINING = 2000;

const FLAGS: readonly string[] = [
  "--turbo-inlining",
  // Twice what a kernel is cut to fit, since the builtins that it calls are inlined too.
  `--max-inlined-bytecode-size-cumulative=${2 * INLINING}`,
  `--max-inlined-bytecode-size-absolute=${3 * INLINING}`,
  "--min-inlining-frequency=0.02",
  // All tuples of a size come from one literal, so how long some have lived says nothing of others.
  "--no-allocation-site-pretenuring",
  // Few young values survive as a rule, so waking other threads costs more than their help saves.
  "--no-parallel-scavenge",
];

function setFlags(flags: readonly string[]): void {
  const v8: typeof import("node:v8") = createRequire(process.execPath)("node:v8");
  for (const flag of flags) v8.setFlagsFromString(flag);
}

let tuned: boolean = false;

/** Gives the bytes of bytecode that the engine now inlines. Short runs never get here. */
export function tuneEngine(): number {
  if (!tuned) setFlags(FLAGS);
  tuned = true;
  return INLINING;
}

/** Preparing a large program runs each stage once, so inlining there costs more than it saves. */
export function inlineOnlyHotCode(): void {
  if (!tuned) setFlags(["--no-turbo-inlining"]);
}

/** The engine knows of no `ulimit`, and would let garbage grow to several times what is in use. */
export function collectOften(): void {
  setFlags(["--heap-growing-percent=50"]);
}

export function collectNow(): void {
  setFlags(["--expose-gc"]);
  createRequire(process.execPath)("node:vm").runInNewContext("gc")();
}
