// From a source file to an executable, or to one of the forms on the way.

import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { INPUT_MODES, OUTPUT_MODES } from "../core/contract/modes.js";
import { RUN_OPTION_NAMES, RUN_OPTIONS, readOptionOperand } from "../core/contract/run-options.js";
import { analyse } from "../core/modules/modules.js";
import { type Program, resolveAnalysis } from "../core/resolve/program.js";
import { quoted } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import type { Source } from "../gg/source.js";
import { withScratchFolder } from "../system/cleanup.js";
import { errorCode, reasonOf } from "../system/file-errors.js";
import { isSameFile, writeAtomically } from "../system/output-file.js";
import { importsFrom, readSource } from "../system/source-files.js";
import { macroEngine } from "../vm/macros.js";
import { headerFor, libraryOptions, stemOf } from "./library.js";
import { lowerToLlvm } from "./llvm/module.js";
import { type BuildOptions, type Form, sanitizerOf } from "./options.js";
import { currentPassName, OPTIONAL_PASSES, PASS_NAMES, toTypedForm } from "./passes/pipeline.js";
import { splittingFor } from "./split/sites.js";
import { isHost, TARGET_NAMES, TARGETS } from "./targets.js";
import { assemble } from "./toolchain/assemble.js";
import { targetOf } from "./toolchain/clang.js";
import { findExterns } from "./toolchain/linked.js";
import { ToolchainError } from "./toolchain/tools.js";
import type { TypedProgram } from "./typed/form.js";
import { printProgram } from "./typed/print.js";

const EXTENSIONS: Readonly<Record<Form, string>> = {
  exe: "",
  library: ".so",
  llvm: ".ll",
  asm: ".s",
  typed: ".typed",
};

/** How many `<` a program may use. So many take about a minute and two gigabytes. */
const MOST_CALLS = 80_000;

function refuse(message: string, hint?: string): never {
  throw new GingerError({ code: "input", message, hint });
}

function checkStatic(options: BuildOptions): void {
  const { static: isStatic = false, emit = "exe", link = [], target } = options;
  if (typeof isStatic !== "boolean") refuse("`static` must be true or false");
  if (!isStatic) return;
  if (emit !== "exe") {
    const hint = emit === "library" ? "for a static library, use `-o NAME.a`" : undefined;
    refuse(`--static is for executables, so it cannot go with --emit ${emit}`, hint);
  }
  if (link.length > 0) refuse("--static cannot go with --link, which loads shared libraries");
  if (sanitizerOf(options))
    refuse("--static cannot go with a sanitizer, which needs the shared C library");
  if (target && TARGETS[target].system !== "linux")
    refuse(`--static is for Linux: a module for ${target} always holds its C library`);
}

function checkProfile({ profile = false, emit, target }: BuildOptions): void {
  if (typeof profile !== "boolean") refuse("`profile` must be true or false");
  if (!profile) return;
  const hint = "profile the program as an executable for Linux";
  if (emit === "library")
    refuse("--profile cannot go with --emit library, since a library may use no signal", hint);
  if (target && TARGETS[target].system !== "linux")
    refuse(`--profile needs a timer's signal, which ${target} does not have`, hint);
}

function checkOptions(options: BuildOptions): void {
  const choices: Partial<Record<keyof BuildOptions, readonly unknown[]>> = {
    emit: Object.keys(EXTENSIONS),
    target: TARGET_NAMES,
    optimise: [0, 1, 2, 3],
    input: Object.keys(INPUT_MODES),
    output: Object.keys(OUTPUT_MODES),
    after: PASS_NAMES,
  };
  for (const [name, allowed] of Object.entries(choices)) {
    const given =
      name === "after" ? currentPassName(options.after) : options[name as keyof BuildOptions];
    if (given === undefined || allowed.includes(given)) continue;
    refuse(`\`${name}\` cannot be ${String(given)}`, `the choices are ${allowed.join(", ")}`);
  }
  if (options.sanitize && options.sanitizeThreads) refuse("a program can have only one sanitizer");
  const [target, sanitizer] = [options.target && TARGETS[options.target], sanitizerOf(options)];
  if (target && sanitizer && !isHost(target))
    refuse(`a sanitizer works only for this machine's own target, which ${options.target} is not`);
  // A run may add what a default needs, so only each option alone can be wrong here.
  for (const name of RUN_OPTION_NAMES) {
    const [option, given] = [RUN_OPTIONS[name], options[name]];
    if (given === undefined) continue;
    if (option.takes !== "switch")
      for (const each of [given].flat()) readOptionOperand(option, String(each));
    else if (typeof given !== "boolean") refuse(`\`${name}\` must be true or false`);
  }
  const { link = [] } = options;
  if (!Array.isArray(link) || link.some((path) => typeof path !== "string"))
    refuse("`link` must be an array of paths");
  if (target && !target.libraryFlags && (link.length > 0 || options.emit === "library"))
    refuse(`${options.target} has no libraries, so it takes neither --link nor --emit library`);
  checkStatic(options);
  checkProfile(options);
  const { skipPass = [] } = options;
  if (!Array.isArray(skipPass)) refuse("`skipPass` must be an array of names");
  for (const name of skipPass.filter((each) => !OPTIONAL_PASSES.includes(each)))
    refuse(
      `${quoted(String(name))} is no pass that can be skipped`,
      `the choices are ${OPTIONAL_PASSES.join(", ")}`,
    );
  if (options.after && options.emit !== "typed") refuse("`after` goes only with `--emit typed`");
}

/** The program, and the real paths of its files. */
function load(source: Source, options: BuildOptions): { program: Program; paths: string[] } {
  checkOptions(options);
  const analysis = analyse(source, { ...importsFrom(source.name), macros: macroEngine() });
  const program = resolveAnalysis(analysis);
  findExterns(program.externs, options);
  options.warn?.(program.warnings);
  const calls = program.sites.length;
  if (calls > MOST_CALLS) {
    const message = `${source.name} is too large to build: it makes ${calls} calls, and the most is ${MOST_CALLS}`;
    throw new GingerError({ code: "limit", message, hint: "`ginger eval` runs larger programs" });
  }
  return { program, paths: analysis.files.map(({ key }) => key) };
}

async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  try {
    return await withScratchFolder(join(tmpdir(), "ginger-"), work);
  } catch (thrown) {
    if (thrown instanceof GingerError || !errorCode(thrown)) throw thrown;
    throw new ToolchainError(
      `cannot build in ${tmpdir()}: ${reasonOf(thrown)}`,
      "TMPDIR names another folder",
    );
  }
}

/** The bytes of the form that `options` ask for. */
export async function compileTyped(
  typed: TypedProgram,
  program: Program,
  options: BuildOptions,
): Promise<Uint8Array> {
  if (options.emit === "typed") return Buffer.from(printProgram(typed));
  const modules = lowerToLlvm(typed, program, options, targetOf(options));
  const libraries = findExterns(program.externs, options);
  return inScratchFolder((folder) => assemble(modules, libraries, options, folder));
}

function compileProgram(program: Program, options: BuildOptions): Promise<Uint8Array> {
  const typed = toTypedForm(program, {
    skipped: options.optimise === 0 ? OPTIONAL_PASSES : options.skipPass,
    last: currentPassName(options.after),
    splitting: splittingFor(program, options),
    verify: options.verify,
  });
  return compileTyped(typed, program, options);
}

export function compileSource(source: Source, options: BuildOptions): Promise<Uint8Array> {
  return compileProgram(load(source, options).program, options);
}

function defaultOutput(source: Source, options: BuildOptions): string {
  const { emit = "exe" } = options;
  if (emit === "library") return `lib${stemOf(source)}.so`;
  const extension = emit === "exe" ? targetOf(options).extension : EXTENSIONS[emit];
  if (source.notation === "formula") return `formula${extension}`;
  const name = source.name.replace(/^.*\//, "");
  const stem = name.replace(/(?<=.)\.gg$/i, "");
  return stem + (extension || (stem === name ? ".out" : ""));
}

async function writeLibrary(
  source: Source,
  program: Program,
  given: BuildOptions & { out: string },
): Promise<string> {
  const { out } = given;
  const options = libraryOptions(source, program, given);
  const header = headerFor(source, out, options);
  const bytes = await compileProgram(program, options);
  await writeAtomically(out, (temporary) => writeFileSync(temporary, bytes));
  await writeAtomically(header.path, (temporary) => writeFileSync(temporary, header.text));
  return out;
}

export async function buildSource(source: Source, options: BuildOptions): Promise<string> {
  const { program, paths } = load(source, options);
  const { emit = "exe", out = defaultOutput(source, options) } = options;
  if (paths.some((path) => isSameFile(path, out))) {
    refuse(
      `cannot write ${out}: it is one of the program's source files`,
      "name another file with -o",
    );
  }
  if (options.link?.some((path) => isSameFile(path, out)))
    refuse(`cannot write ${out}: it is a library that is linked`, "name another file with -o");
  if (emit === "library") return writeLibrary(source, program, { ...options, out });
  const bytes = await compileProgram(program, options);
  await writeAtomically(out, (temporary) =>
    writeFileSync(temporary, bytes, { mode: emit === "exe" ? 0o777 : 0o666 }),
  );
  return out;
}

/**
 * Compiles the program in `file`, and gives the path that it wrote. That file appears whole or
 * not at all. Rejects with a `GingerError` or a `ToolchainError`.
 */
export async function build(file: string, options: BuildOptions = {}): Promise<string> {
  return buildSource(readSource(file), options);
}
