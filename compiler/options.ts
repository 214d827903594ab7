import type { RunOptions } from "../core/contract/run-options.js";
import type { Warning } from "../gg/diagnostic.js";
import type { TargetName } from "./targets.js";

/** An executable, a library for C, optimised LLVM IR, assembly, or the compiler's own typed form. */
export type Form = "exe" | "library" | "llvm" | "asm" | "typed";

/** The options of a run are the executable's defaults. */
export interface BuildOptions extends RunOptions {
  /** Where to write. By default the file's name without `.gg`, in the current folder. */
  readonly out?: string;
  readonly emit?: Form;
  /** The machine to build for. By default, this one. */
  readonly target?: TargetName;
  /** 2 by default. No level changes a result. */
  readonly optimise?: 0 | 1 | 2 | 3;
  /** For the typed form: the last pass to run. */
  readonly after?: string;
  /** Optional passes to leave out, so as to measure them or to find a wrong one. */
  readonly skipPass?: readonly string[];
  /** Checks the compiler's work after each pass, and the runtime's while the program runs. */
  readonly verify?: boolean;
  /** The paths of the shared libraries that define the functions of `!extern`. */
  readonly link?: readonly string[];
  /** Puts the C library into the executable, which then runs on any Linux of its architecture. */
  readonly static?: boolean;
  /** Makes the executable say on stderr where its time went, and what it copied. It then runs one job. */
  readonly profile?: boolean;
  /** Makes the executable fail if any cell is left at its end. */
  readonly checkLeaks?: boolean;
  /** Builds with AddressSanitizer, and checks for leaks. */
  readonly sanitize?: boolean;
  /** Builds with ThreadSanitizer. */
  readonly sanitizeThreads?: boolean;
  /** For tests: splits work over threads at every chance, however short it is. */
  readonly alwaysSplit?: boolean;
  /** Writes the IR as plain text, even where llvm-bindings loads. */
  readonly textWriter?: boolean;
  /** Is given the warnings that `ginger build` prints, before anything is compiled. */
  readonly warn?: (warnings: readonly Warning[]) => void;
}

/** Whether the program is joined with the runtime. */
export function isLinked({ emit = "exe" }: BuildOptions): boolean {
  return emit === "exe" || emit === "library";
}

export type Sanitizer = "address" | "thread";

export function sanitizerOf({ sanitize, sanitizeThreads }: BuildOptions): Sanitizer | undefined {
  if (sanitize) return "address";
  return sanitizeThreads ? "thread" : undefined;
}
