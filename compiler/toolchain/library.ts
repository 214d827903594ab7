// Joins a program and its runtime into a shared library or an archive that shows two names.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LibraryOptions } from "../library.js";
import { privateName } from "../llvm/externs.js";
import { type BuildOptions, sanitizerOf } from "../options.js";
import { type Clang, runClang, targetFlags } from "./clang.js";
import type { Linked } from "./linked.js";
import { runTool } from "./tools.js";

const FUNCTIONS: readonly string[] = ["run", "free"];

/** It comes with the target's linker, so clang knows where it is. */
function binutil(clang: Clang, options: BuildOptions, name: string): string {
  const args = [...targetFlags(options), `-print-prog-name=${name}`];
  return spawnSync(clang.path, args, { encoding: "utf8" }).stdout?.trim() || name;
}

export function isArchive({ emit, out = "" }: BuildOptions): boolean {
  return emit === "library" && out.endsWith(".a");
}

/** An archive calls the functions of `libraries` by their own names, for its user's linker to find. */
export async function packLibrary(
  clang: Clang,
  objects: readonly string[],
  libraries: readonly Linked[],
  options: BuildOptions,
  folder: string,
): Promise<Buffer> {
  const { prefix } = options as LibraryOptions;
  // The object's name shows in an archive. It is cut to stay within the limit on a file's name.
  const [object, library] = [`${prefix.slice(0, 100)}.ginger.o`, "library"];
  await runClang(clang, options, ["-no-pie", "-nostdlib", "-r", ...objects, "-o", object], folder);
  // All else becomes local first, since the runtime may have the names that these are given.
  const objcopy = binutil(clang, options, "objcopy");
  const kept = FUNCTIONS.map((name) => `--keep-global-symbol=gg_library_${name}`);
  const renamed = FUNCTIONS.map((name) => `--redefine-sym=gg_library_${name}=${prefix}_${name}`);
  const externs = isArchive(options) ? libraries.flatMap(({ used }) => used) : [];
  renamed.push(...externs.map(({ name }) => `--redefine-sym=${privateName(name)}=${name}`));
  await runTool(objcopy, [...kept, object], folder);
  await runTool(objcopy, [...renamed, object], folder);
  if (isArchive(options)) {
    await runTool(binutil(clang, options, "ar"), ["rcsD", library, object], folder);
  } else {
    // Some linkers would also show the ends of the recursions' sections.
    const shown = FUNCTIONS.map((name) => `${prefix}_${name};`).join(" ");
    writeFileSync(join(folder, "shown"), `{ global: ${shown} local: *; };`);
    const sanitizer = sanitizerOf(options);
    const flags = ["-shared", "-pthread", "-Wl,--gc-sections,--version-script=shown", "-lm"];
    if (libraries.length > 0) flags.push("-ldl");
    if (sanitizer) flags.push(`-fsanitize=${sanitizer}`);
    await runClang(clang, options, [object, ...flags, "-o", library], folder);
  }
  return readFileSync(join(folder, library));
}
