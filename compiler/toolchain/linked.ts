// Joins a program to the libraries of `--link`. Its IR calls each C function by a private name, and
// a small C file defines those names as calls through pointers, which runtime/os/linked.h fills in.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Extern } from "../../core/contract/externs.js";
import { cannotLink, libraryOf, readLibrary } from "../../system/shared-libraries.js";
import { privateName } from "../llvm/externs.js";
import type { BuildOptions } from "../options.js";
import { type Clang, compilerFlags, runClang, targetOf } from "./clang.js";
import { RUNTIME_FOLDER } from "./runtime-files.js";

/** A library, with the functions that the program takes from it. */
export interface Linked {
  readonly path: string;
  readonly used: readonly Extern[];
}

/** Throws an `import` error unless the libraries of `options` define all of `externs`. */
export function findExterns(externs: readonly Extern[], options: BuildOptions): Linked[] {
  const libraries = (options.link ?? []).map(readLibrary);
  const owners = externs.map((extern) => libraryOf(extern, libraries));
  return libraries.map((library) => {
    const { elfMachine, triple } = targetOf(options);
    if (library.machine !== elfMachine)
      throw cannotLink(library.path, `it is not built for ${triple}`);
    // Several modules may declare one function.
    const used = externs.filter((_, at) => owners[at] === library);
    return {
      path: library.path,
      used: [...new Map(used.map((each) => [each.name, each])).values()],
    };
  });
}

/** A path may hold any character, so each byte is written in octal. */
function stringLiteral(text: string): string {
  const escapes = Array.from(Buffer.from(text), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `"${escapes.join("")}"`;
}

/** Defines the private name of `extern` as a call of the address in `pointer`. */
function forwarder({ name, result, parameters }: Extern, pointer: string): string {
  const declared = parameters.map((type, at) => `${type} a${at}`).join(", ") || "void";
  const args = parameters.map((_, at) => `a${at}`).join(", ");
  const head = `${result} call_${name}(${declared})`;
  return `${head} __asm__("${privateName(name)}");
${head} { return ((${result} (*)(${declared}))${pointer})(${args}); }`;
}

function linkingSource(libraries: readonly Linked[]): string {
  const definitions = libraries.flatMap(({ used }, index) => [
    `static const char *const names${index}[] = {${used.map(({ name }) => `"${name}", `).join("")}NULL};`,
    `static void *functions${index}[${used.length + 1}];`,
    ...used.map((extern, at) => forwarder(extern, `functions${index}[${at}]`)),
  ]);
  const rows = libraries.map(
    ({ path }, index) => `{${stringLiteral(path)}, names${index}, functions${index}}, `,
  );
  return `#include "os/linked.h"
${definitions.join("\n")}
void gg_link_libraries(void) { link_all((Linked[]){${rows.join("")}{0}}); }
`;
}

/** Compiles the calls of `libraries` in `folder`, and gives the name of that object file. */
export async function provideLinking(
  clang: Clang,
  libraries: readonly Linked[],
  options: BuildOptions,
  folder: string,
): Promise<string> {
  writeFileSync(join(folder, "linking.c"), linkingSource(libraries));
  const flags = [...compilerFlags(options), "-O1", "-I", RUNTIME_FOLDER, "-c"];
  await runClang(clang, options, [...flags, "linking.c"], folder);
  return "linking.o";
}
