// Has clang optimise, compile and link the lowered program.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LlvmModule } from "../llvm/module.js";
import { type BuildOptions, isLinked, sanitizerOf } from "../options.js";
import { type Clang, compilerFlags, findClang, runClang, targetOf } from "./clang.js";
import { isArchive, packLibrary } from "./library.js";
import { type Linked, provideLinking } from "./linked.js";
import { provideRuntime } from "./runtime-cache.js";

function sanitizerFlags(options: BuildOptions): string[] {
  const sanitizer = sanitizerOf(options);
  return sanitizer ? [`-fsanitize=${sanitizer}`] : [];
}

/** Gives the name of the file that it made in `folder`: IR, assembly or an object file. */
async function translate(
  clang: Clang,
  { text, optimised, hasJumps }: LlvmModule,
  options: BuildOptions,
  folder: string,
): Promise<string> {
  const { emit, optimise = 2 } = options;
  const [stem, level] = optimised ? ["optimised", optimise] : ["plain", 0];
  writeFileSync(join(folder, `${stem}.ll`), text);

  const flags = [
    ...compilerFlags(options),
    ...sanitizerFlags(options),
    ...[`-O${level}`, "-ffp-contract=off", "-fno-addrsig", "-w"],
    // A small loop that straddles two cache lines took a third longer in bench's collatz.
    "-falign-loops=64",
    // For a few cases, branches are predicted better than a jump through a table: a third off bench's interpreter.
    ...["-mllvm", "-min-jump-table-entries=16"],
    // Shrink-wrapping unbalances the stack between `tailcc` functions of different widths
    // (llvm#109279). Other modules keep it, since it makes a recursion's base case cheap.
    ...(hasJumps ? ["-mllvm", "-enable-shrink-wrap=false"] : []),
    ...(emit === "llvm" ? ["-S", "-emit-llvm"] : [emit === "asm" ? "-S" : "-c"]),
  ];
  await runClang(clang, options, [...flags, `${stem}.ll`, "-o", `${stem}.o`], folder);
  return `${stem}.o`;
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

/** A sanitizer's reports need every symbol. */
function trimmingFlags(
  modules: readonly LlvmModule[],
  options: BuildOptions,
  folder: string,
): readonly string[] {
  if (sanitizerOf(options)) return [];
  writeFileSync(join(folder, "symbols"), functionNames(modules).join("\n"));
  return targetOf(options).trimmingFlags?.("symbols") ?? [];
}

async function linkExecutable(
  clang: Clang,
  inputs: readonly string[],
  trimming: readonly string[],
  options: BuildOptions,
  folder: string,
): Promise<Uint8Array> {
  const { linkerFlags, finish } = targetOf(options);
  const args = [...inputs, ...sanitizerFlags(options), ...linkerFlags, "-o", "program"];
  if (options.static) args.push("-static");
  try {
    await runClang(clang, options, [...args, ...trimming], folder);
  } catch (thrown) {
    // Gold and lld refuse some of those flags. Asking which linker this is would slow every build,
    // and any other cause of the failure shows again.
    if (trimming.length === 0) throw thrown;
    await runClang(clang, options, args, folder);
  }
  const linked = readFileSync(join(folder, "program"));
  return finish?.(linked) ?? linked;
}

/** The bytes of the form that `options` ask for. `folder` is empty, and is removed afterwards. */
export async function assemble(
  modules: readonly LlvmModule[],
  libraries: readonly Linked[],
  options: BuildOptions,
  folder: string,
): Promise<Uint8Array> {
  const clang = findClang();
  if (!isLinked(options))
    return readFileSync(join(folder, await translate(clang, modules[0], options, folder)));
  const loadsLibraries = libraries.length > 0 && !isArchive(options);
  const objects = await allToTheEnd([
    ...modules.map((each) => translate(clang, each, options, folder)),
    provideRuntime(clang, options, folder),
    ...(loadsLibraries ? [provideLinking(clang, libraries, options, folder)] : []),
  ]);
  if (options.emit === "library") return packLibrary(clang, objects, libraries, options, folder);
  // Before glibc 2.34, `dlopen` was in a library of its own.
  const inputs = loadsLibraries ? [...objects, "-ldl"] : objects;
  return linkExecutable(clang, inputs, trimmingFlags(modules, options, folder), options, folder);
}
