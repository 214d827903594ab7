import type { InputMode, OutputMode } from "../core/modes.js";
import type { Warning } from "../gg/diagnostic.js";

/** An executable, optimised LLVM IR, assembly, or the compiler's own typed form. */
export type Form = "exe" | "llvm" | "asm" | "typed";

export interface BuildOptions {
  /** Where to write. By default the file's name without `.gg`, in the current folder. */
  readonly out?: string;
  readonly emit?: Form;
  /** 2 by default. No level changes a result. */
  readonly optimise?: 0 | 1 | 2 | 3;
  /** The executable's default modes. */
  readonly input?: InputMode;
  readonly output?: OutputMode;
  /** For the typed form: the last pass to run. */
  readonly after?: string;
  /** Makes the executable fail if any cell is left at its end. */
  readonly checkLeaks?: boolean;
  /** Builds with AddressSanitizer, and checks for leaks. */
  readonly sanitize?: boolean;
  /** Is given the warnings that `ginger build` prints, before anything is compiled. */
  readonly warn?: (warnings: readonly Warning[]) => void;
}
