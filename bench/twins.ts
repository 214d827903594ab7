// The commands that run a twin in C or in Python.
import { readFileSync } from "node:fs";
import { type Command, execute, scratch } from "./measure.js";
import { need } from "./peers.js";

export function compileC(compiler: "clang-14" | "gcc", source: string): Command {
  // Ginger never fuses float operations, and has no errno for `sqrt` to set.
  const flags = ["-O2", "-ffp-contract=off", "-fno-math-errno"];
  execute([need(compiler), ...flags, source, "-o", scratch(compiler), "-lm"]);
  return [scratch(compiler)];
}

/** The interpreter itself: `python3` may be a version manager's slow script. */
export function python(): string {
  const printed = execute([need("python3"), "-c", "import sys; print(sys.executable)"]);
  return readFileSync(printed, "utf8").trim();
}
