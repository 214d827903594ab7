// `--emit library`: its names, its options and its header.
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { checkRunOptions } from "../core/contract/run-options.js";
import type { Program } from "../core/resolve/program.js";
import { quoted } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import type { Source } from "../gg/source.js";
import { errorCode } from "../system/file-errors.js";
import type { BuildOptions } from "./options.js";

export interface LibraryOptions extends BuildOptions {
  /** What the names of its two functions start with. */
  readonly prefix: string;
}

/** How a header that may be written over starts. */
const MARK = "/* Written by `ginger build --emit library`.";

function refuse(message: string, hint?: string): never {
  throw new GingerError({ code: "input", message, hint });
}

export function stemOf({ name, notation }: Source): string {
  return notation === "formula" ? "formula" : basename(name).replace(/(?<=.)\.gg$/i, "");
}

/** C and C++ reserve the names that start with `_` or hold two of them. */
function identifierFor(stem: string): string {
  const words = stem.match(/[a-z0-9]+/gi) ?? ["program"];
  return (/^\d/.test(words[0]) ? ["ginger", ...words] : words).join("_");
}

/** No call can add an option, so the build's must be complete. */
export function libraryOptions(
  source: Source,
  { parameters }: Program,
  given: BuildOptions,
): LibraryOptions {
  const { input = "json", output = given.each ? "raw" : "json" } = given;
  const options = { ...given, input, output, prefix: identifierFor(stemOf(source)) };
  if (input === "args") refuse("a library has no arguments, so it cannot have `--input args`");
  checkRunOptions(options);
  const names = (given.param ?? []).map((pair) => pair.split("=")[0]);
  for (const { name, fallback } of parameters) {
    if (fallback === undefined && !names.includes(name))
      refuse(
        `a library needs the parameter ${quoted(name)} when it is built`,
        `give it: \`--param ${name}=TEXT\``,
      );
  }
  const unknown = names.find((name) => parameters.every((each) => each.name !== name));
  if (unknown) refuse(`the program has no parameter ${quoted(unknown)}`);
  return options;
}

function isSomeoneElses(path: string): boolean {
  try {
    const text = readFileSync(path, "utf8");
    return text !== "" && !text.startsWith(MARK);
  } catch (thrown) {
    return errorCode(thrown) === "EISDIR";
  }
}

/** It has the program's name, and lies beside the library at `out`. */
export function headerFor(
  source: Source,
  out: string,
  { prefix, input, output }: LibraryOptions,
): { path: string; text: string } {
  const path = join(dirname(out), `${stemOf(source)}.h`);
  if (resolve(path) === resolve(out))
    refuse(`cannot write ${out}: the header has that name`, "name another file with -o");
  if (isSomeoneElses(path))
    refuse(
      `cannot write the header ${path}: Ginger did not write the one that is there`,
      "move it, or name another folder with -o",
    );
  const text = `${MARK} */
#ifndef GINGER_${prefix}_H
#define GINGER_${prefix}_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Runs the program on \`size\` bytes of input, as with --input ${input} --output ${output}.
 * Gives 0, or 1 if the program failed, or 2 if the input was bad. \`*output\` is then the result or
 * the error's report, with a NUL after its \`*output_size\` bytes. It is NULL only if there was no
 * memory for it. Threads may call this at once. */
int ${prefix}_run(const char *input, size_t size, char **output, size_t *output_size);

/* Frees an output of ${prefix}_run, or does nothing for NULL. */
void ${prefix}_free(char *output);

#ifdef __cplusplus
}
#endif

#endif
`;
  return { path, text };
}
