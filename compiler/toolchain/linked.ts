// Links the libraries of `--link`, each through a stub whose `soname` is the library's full path.
// So the program loads that very file wherever it runs, whatever the library calls itself.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Extern, unavailable } from "../../core/contract/externs.js";
import {
  cannotLink,
  libraryOf,
  readLibrary,
  type SharedLibrary,
} from "../../system/shared-libraries.js";
import type { BuildOptions } from "../options.js";
import { runtimeHeader } from "../runtime-header.js";
import { type Clang, runClang, targetOf } from "./clang.js";
import { RUNTIME_FOLDER } from "./runtime-files.js";

/** A library, with the functions that the program takes from it. */
export interface Linked extends SharedLibrary {
  readonly used: readonly string[];
}

function isRuntimeName(name: string): boolean {
  if (!/^gg(_|$)/.test(name)) return name === "main";
  const texts = readdirSync(RUNTIME_FOLDER, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.[ch]$/.test(file))
    .map((file) => readFileSync(join(RUNTIME_FOLDER, file), "utf8"));
  return [runtimeHeader(), ...texts].some((text) => new RegExp(`\\b${name}\\b`).test(text));
}

/** Throws an `import` error unless the libraries of `options` define all of `externs`. */
export function findExterns(externs: readonly Extern[], { link = [] }: BuildOptions): Linked[] {
  const libraries = link.map(readLibrary);
  const owners = externs.map((extern) => libraryOf(extern, libraries));
  const hidden = externs.find(({ name }) => isRuntimeName(name));
  if (hidden) throw unavailable(hidden, "has a name that Ginger's runtime uses", "rename it in C");
  return libraries.map((library) => ({
    ...library,
    used: externs.filter((_, at) => owners[at] === library).map(({ name }) => name),
  }));
}

/** Makes the stubs in `folder`, and gives the linker's arguments for them. */
export async function stubsFor(
  clang: Clang,
  libraries: readonly Linked[],
  options: BuildOptions,
  folder: string,
): Promise<string[]> {
  const stubs: string[] = [];
  for (const { path, machine, used } of libraries) {
    const stub = `stub${stubs.length}.so`;
    const define = (name: string, at: number): string =>
      `void stub${at}(void) __asm__("${name}");\nvoid stub${at}(void) {}\n`;
    writeFileSync(join(folder, "stub.c"), used.map(define).join(""));
    const flags = ["-shared", "-fPIC", "-nostdlib", "-Xlinker", `-soname=${path}`];
    await runClang(clang, options, [...flags, "stub.c", "-o", stub], folder);
    if (readLibrary(join(folder, stub)).machine !== machine)
      throw cannotLink(path, `it is not built for ${targetOf(options).triple}`);
    stubs.push(stub);
  }
  return stubs.length > 0 ? ["-Wl,--push-state,--no-as-needed", ...stubs, "-Wl,--pop-state"] : [];
}
