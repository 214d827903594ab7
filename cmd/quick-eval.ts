// The entry of the start-up bundle: `ginger eval` in its usual spellings, without commander.
import { INPUT_MODES, type InputMode, OUTPUT_MODES, type OutputMode } from "../core/modes.js";
import { evalCommand } from "./eval/eval.js";
import { FORMULA_NAME } from "./io/program.js";
import { statusOf } from "./io/report.js";

/** Gives the exit status, or nothing if the arguments need the full command line. */
export function quickEval(args: readonly string[]): number | undefined {
  const operands: string[] = [];
  const options: { input?: InputMode; output?: OutputMode; formula?: string } = {};
  for (let at = 0; at < args.length; at++) {
    if (args[at] === "--input" && Object.hasOwn(INPUT_MODES, args[at + 1])) {
      options.input = args[++at] as InputMode;
    } else if (args[at] === "--output" && Object.hasOwn(OUTPUT_MODES, args[at + 1])) {
      options.output = args[++at] as OutputMode;
    } else if (args[at] === "--formula" && at + 1 < args.length) {
      options.formula = args[++at];
    } else if (/^-[^0-9]/.test(args[at])) {
      return undefined;
    } else {
      operands.push(args[at]);
    }
  }
  const [file, ...values] = options.formula === undefined ? operands : [FORMULA_NAME, ...operands];
  return file ? statusOf(() => evalCommand(file, values, options)) : undefined;
}

/** It uses what most programs do, and is too short to get hot, which would set V8's flags. */
const TYPICAL_PROGRAM = `* A comment.
{
    down = {
        (n, sum) = !in;
        !out = !if < (!isZero < n, sum, !recur < (!sub < (n, 1), !add < (sum, 0 < !in)));
    };
    !out = { !out = down < (!in, !size < ["text"]) } < !in;
}`;

/** Has the engine compile what a run needs. The result stays in a buffer that is never flushed. */
export function warmUp(): void {
  evalCommand("<warm-up>", ["5"], { eval: TYPICAL_PROGRAM });
}
