// `ginger build`
import { buildSource, compileSource } from "../compiler/build.js";
import { type BuildOptions, isLinked } from "../compiler/options.js";
import { ToolchainError } from "../compiler/toolchain/tools.js";
import { GingerError } from "../gg/error.js";
import { reasonOf, systemError } from "../system/file-errors.js";
import { readSource } from "../system/source-files.js";
import { admitSource } from "./eval/memory.js";
import { givenProgram } from "./io/program.js";
import { printDiagnostics } from "./io/report.js";
import { print } from "./io/stdio.js";

export interface BuildCommandOptions extends Omit<BuildOptions, "optimise"> {
  readonly O?: string;
  readonly formula?: string;
}

/** About what compiling each takes. */
const BYTES_BY_SIGN = { "<": 20_000, "=": 10_000, ",": 2500 };

/** How a tool, or the driver that ran it, tells of a file that could not grow. */
const OUT_OF_ROOM: Readonly<Record<string, RegExp>> = {
  EFBIG: /SIGXFSZ|File size limit exceeded|File too large/,
  ENOSPC: /No space left on device/,
};

/** Gives the exit status of `command`, which may find the toolchain missing or broken. */
export async function withToolchain(command: () => Promise<number>): Promise<number> {
  try {
    return await command();
  } catch (thrown) {
    if (!(thrown instanceof ToolchainError)) throw thrown;
    for (const [code, words] of Object.entries(OUT_OF_ROOM)) {
      const cause = systemError(code);
      if (words.test(thrown.message) || thrown.message.endsWith(reasonOf(cause))) throw cause;
    }
    printDiagnostics([{ code: "toolchain", message: thrown.message, hint: thrown.hint }]);
    return 1;
  }
}

export function buildCommand(file: string, given: BuildCommandOptions): Promise<number> {
  const options = {
    ...given,
    optimise: Number(given.O ?? 2) as BuildOptions["optimise"],
    warn: printDiagnostics,
  };
  return withToolchain(async () => {
    const source = givenProgram(file, given) ?? readSource(file);
    admitSource(source, BYTES_BY_SIGN);
    if (options.out !== "-") {
      await buildSource(source, options);
    } else if (isLinked(options)) {
      throw new GingerError({
        code: "input",
        message: `${options.emit === "library" ? "a library" : "an executable"} cannot be written to stdout`,
      });
    } else {
      print(Buffer.from(await compileSource(source, options)).toString());
    }
    return 0;
  });
}
