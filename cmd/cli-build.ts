// The options of `ginger build`.
import { type Command, Option } from "commander";
import { TARGET_NAMES } from "../compiler/targets.js";
import type { BuildCommandOptions } from "./build.js";
import { action, examples, formulaOption, linkOption, programName } from "./cli-parts.js";
import { withRunOptions } from "./cli-runs.js";

export function addBuild(ginger: Command): void {
  withRunOptions(ginger.command("build"))
    .description("compile a program to a native executable")
    .argument("[file]", "the program")
    .addOption(formulaOption())
    .option("-o, --out <path>", "where to write (default: the program's name, without .gg)")
    .addOption(
      new Option("-O <level>", "how hard to optimise").choices(["0", "1", "2", "3"]).default("2"),
    )
    .addOption(
      new Option("--emit <form>", "what to write")
        .choices(["exe", "library", "llvm", "asm", "typed"])
        .default("exe"),
    )
    .addOption(
      new Option("--target <name>", "the machine to build for (default: this one)").choices(
        TARGET_NAMES,
      ),
    )
    .addOption(linkOption())
    .option("--static", "put the C library into the executable, so that it runs on any Linux")
    .option("--profile", "make the executable say where its time went, and what it copied")
    .option("--after <pass>", "with --emit typed: stop after this pass")
    .option(
      "--skip-pass <pass>",
      "leave out an optional pass; may be repeated",
      (name: string, before: string[] = []) => [...before, name],
    )
    .option("--verify", "check the compiler's work after each pass, and the runtime's in the run")
    .option("--check-leaks", "make the executable fail if any object is left at exit")
    .option("--sanitize", "build with AddressSanitizer, and check for leaks")
    .option("--sanitize-threads", "build with ThreadSanitizer")
    .option("--always-split", "split work over threads at every chance, to test that")
    .addHelpText(
      "after",
      examples(
        "ginger build fib.gg -o fib && ./fib 69",
        "ginger build errors.gg --input jsonl --output jsonl",
        "ginger build price.gg --emit library",
        "ginger build fib.gg --emit llvm -o -",
      ),
    )
    .action(
      action(async (file: string | undefined, options: BuildCommandOptions) =>
        (await import("./build.js")).buildCommand(programName("build", file, options), options),
      ),
    );
}
