// Runs LLVM and the linker over the lowered program.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LlvmModule } from "../llvm/module.js";
import { type BuildOptions, type Sanitizer, sanitizerOf } from "../options.js";
import { provideRuntime } from "./runtime-cache.js";
import { findTool, runTool } from "./tools.js";

const SANITIZER_PASSES: Readonly<Record<Sanitizer, string>> = {
  address: ",asan-module",
  thread: ",tsan-module,function(tsan)",
};

/** Gives the name of the file that it made in `folder`: IR, assembly or an object file. */
async function translate(
  { text, optimised, hasJumps }: LlvmModule,
  options: BuildOptions,
  folder: string,
): Promise<string> {
  const { emit = "exe", optimise = 2 } = options;
  const sanitizer = sanitizerOf(options);
  const [stem, level] = optimised ? ["optimised", optimise] : ["plain", 0];
  let file = `${stem}.ll`;
  writeFileSync(join(folder, file), text);
  const apply = async (tool: "opt" | "llc", extension: string, flags: string[]): Promise<void> => {
    await runTool(findTool(tool), [...flags, file, "-o", stem + extension], folder);
    file = stem + extension;
  };

  const passes = `-passes=default<O${level}>${sanitizer ? SANITIZER_PASSES[sanitizer] : ""}`;
  if (emit === "llvm") await apply("opt", ".out.ll", [passes, "-S"]);
  else if (optimised || sanitizer) await apply("opt", ".bc", [passes]);
  const flags = [`-O${level}`, "-relocation-model=static"];
  // For a few cases, branches are predicted better than a jump through a table: a third off bench's interpreter.
  flags.push("-min-jump-table-entries=16");
  // Shrink-wrapping unbalances the stack between `tailcc` functions of different widths
  // (llvm#109279). Other modules keep it, since it makes a recursion's base case cheap.
  if (hasJumps) flags.push("-enable-shrink-wrap=false");
  if (emit === "asm") await apply("llc", ".s", flags);
  if (emit === "exe") await apply("llc", ".o", [...flags, "-filetype=obj"]);
  return file;
}

/** Unlike `Promise.all`, leaves no tool running in a folder that is about to be removed. */
async function allToTheEnd<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

/** An executable keeps only these symbols, for profilers. The runtime's would add a fifth to it. */
function functionNames(modules: readonly LlvmModule[]): string[] {
  return modules.flatMap(({ text }) =>
    Array.from(text.matchAll(/^define [^@]*@"?([^"(]+)/gm), (match) => match[1]),
  );
}

/** The bytes of the form that `options` ask for. `folder` is empty, and is removed afterwards. */
export async function assemble(
  modules: readonly LlvmModule[],
  options: BuildOptions,
  folder: string,
): Promise<Buffer> {
  const { emit = "exe" } = options;
  const sanitizer = sanitizerOf(options);
  if (emit !== "exe")
    return readFileSync(join(folder, await translate(modules[0], options, folder)));
  const cc = findTool("cc");
  const objects = await allToTheEnd([
    ...modules.map((each) => translate(each, options, folder)),
    provideRuntime(cc, sanitizer, folder),
  ]);
  writeFileSync(join(folder, "symbols"), functionNames(modules).join("\n"));
  const flags = [
    "-no-pie",
    "-pthread",
    "-Wl,--gc-sections",
    ...(sanitizer
      ? [`-fsanitize=${sanitizer}`]
      : ["-Wl,-z,noseparate-code", "-Wl,--retain-symbols-file=symbols"]),
  ];
  await runTool(cc, [...objects, ...flags, "-lm", "-o", "program"], folder);
  return readFileSync(join(folder, "program"));
}
