// Joins a program and its runtime into a shared library or an archive that shows two names.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LibraryOptions } from "../library.js";
import { type BuildOptions, sanitizerOf } from "../options.js";
import { type Clang, runClang, targetOf } from "./clang.js";
import { runTool } from "./tools.js";

const FUNCTIONS: readonly string[] = ["run", "free"];

/** It comes with the target's linker, so clang knows where it is. */
function binutil(clang: Clang, options: BuildOptions, name: string): string {
  const args = [`--target=${targetOf(options).triple}`, `-print-prog-name=${name}`];
  return spawnSync(clang.path, args, { encoding: "utf8" }).stdout?.trim() || name;
}

/** `stubs` are the linker's arguments for `--link`, which an archive leaves to its user. */
export async function packLibrary(
  clang: Clang,
  objects: readonly string[],
  stubs: readonly string[],
  options: BuildOptions,
  folder: string,
): Promise<Buffer> {
  const { prefix, out = "" } = options as LibraryOptions;
  const [object, library] = [`${prefix.slice(0, 100)}.ginger.o`, "library"];
  await runClang(clang, options, ["-no-pie", "-nostdlib", "-r", ...objects, "-o", object], folder);
  // All else becomes local first, since the runtime may have the names that these are given.
  const objcopy = binutil(clang, options, "objcopy");
  const kept = FUNCTIONS.map((name) => `--keep-global-symbol=gg_library_${name}`);
  const renamed = FUNCTIONS.map((name) => `--redefine-sym=gg_library_${name}=${prefix}_${name}`);
  await runTool(objcopy, [...kept, object], folder);
  await runTool(objcopy, [...renamed, object], folder);
  if (out.endsWith(".a")) {
    await runTool(binutil(clang, options, "ar"), ["rcsD", library, object], folder);
  } else {
    // Some linkers would also show the ends of the recursions' sections.
    const shown = FUNCTIONS.map((name) => `${prefix}_${name};`).join(" ");
    writeFileSync(join(folder, "shown"), `{ global: ${shown} local: *; };`);
    const sanitizer = sanitizerOf(options);
    const flags = ["-shared", "-pthread", "-Wl,--gc-sections,--version-script=shown", "-lm"];
    if (sanitizer) flags.push(`-fsanitize=${sanitizer}`);
    await runClang(clang, options, [object, ...stubs, ...flags, "-o", library], folder);
  }
  return readFileSync(join(folder, library));
}
