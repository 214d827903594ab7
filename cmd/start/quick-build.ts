// The entry of the compiler's start-up bundle: `build` in its usual spellings, without commander.
import { lowerToLlvm } from "../../compiler/llvm/module.js";
import { toTypedForm } from "../../compiler/passes/pipeline.js";
import { targetOf } from "../../compiler/toolchain/clang.js";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { type BuildCommandOptions, buildCommand } from "../build.js";
import { report, statusOf } from "../io/report.js";
import { type OwnOptions, parseQuickly, TYPICAL_PROGRAM } from "./quick-start.js";

const OWN_OPTIONS: OwnOptions = { "-o": ["out", true], "--out": ["out", true] };

/** Gives the exit status, or nothing if the arguments need the full command line. */
export function quickBuild(args: readonly string[]): Promise<number> | undefined {
  const parsed = parseQuickly<BuildCommandOptions>(OWN_OPTIONS, args);
  if (parsed?.operands.length !== 1) return undefined;
  const built = buildCommand(parsed.operands[0], parsed.options);
  return built.then((status) => statusOf(() => status), report);
}

/** Has the engine compile what a build needs. */
export function warmUp(): void {
  const program = resolveProgram(new Source("<warm-up>", TYPICAL_PROGRAM), {});
  lowerToLlvm(toTypedForm(program), program, {}, targetOf({}));
}
