// The libraries that `--link` names. Their own tables of symbols say what they define: the system's
// loader would also find a function in whatever they depend on.
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { didYouMean } from "../core/check/suggest.js";
import { type Extern, unavailable } from "../core/contract/externs.js";
import { GingerError } from "../gg/error.js";
import { reasonOf } from "./file-errors.js";

export interface SharedLibrary {
  /** Absolute. */
  readonly path: string;
  readonly machine: number;
  readonly functions: ReadonlySet<string>;
}

// From the ELF specification, for 64-bit little-endian files.
const MAGIC = "\x7fELF\x02\x01";
const SHARED_OBJECT = 3;
const DYNAMIC_SYMBOLS = 11;
const SYMBOL_VERSIONS = 0x6fffffff;
const SYMBOL_BYTES = 24;
const OLD_VERSION = 0x8000;
/** A function, one that the loader chooses, and a label of assembly that has no type. */
const CALLABLE: readonly number[] = [2, 10, 0];
const EXECUTABLE = 4;

interface Section {
  readonly type: number;
  readonly flags: number;
  readonly bytes: Buffer;
  readonly link: number;
}

function sectionsOf(file: Buffer): Section[] {
  const word = (at: number): number => Number(file.readBigUInt64LE(at));
  return Array.from({ length: file.readUInt16LE(60) }, (_, index) => {
    const at = word(40) + index * file.readUInt16LE(58);
    const bytes = file.subarray(word(at + 24), word(at + 24) + word(at + 32));
    const [type, link] = [file.readUInt32LE(at + 4), file.readUInt32LE(at + 40)];
    return { type, flags: word(at + 8), bytes, link };
  });
}

function functionsIn(file: Buffer): Set<string> {
  const sections = sectionsOf(file);
  const symbols = sections.find(({ type }) => type === DYNAMIC_SYMBOLS);
  if (!symbols) throw new RangeError();
  const versions = sections.find(({ type }) => type === SYMBOL_VERSIONS)?.bytes;
  const names = sections[symbols.link].bytes;
  const functions = new Set<string>();
  for (let index = 0; index < symbols.bytes.length / SYMBOL_BYTES; index++) {
    const symbol = symbols.bytes.subarray(index * SYMBOL_BYTES);
    const isCode = (sections[symbol.readUInt16LE(6)]?.flags ?? 0) & EXECUTABLE;
    const isOld = (versions?.readUInt16LE(2 * index) ?? 0) & OLD_VERSION;
    if (!isCode || isOld || !CALLABLE.includes(symbol[4] & 15)) continue;
    const start = symbol.readUInt32LE(0);
    functions.add(names.toString("latin1", start, names.indexOf(0, start)));
  }
  return functions;
}

export function cannotLink(path: string, reason: string, hint?: string): GingerError {
  return new GingerError({ code: "import", message: `cannot link ${path}: ${reason}`, hint });
}

/** Throws an `import` error for anything but a shared library. */
export function readLibrary(path: string): SharedLibrary {
  let file: Buffer;
  try {
    file = statSync(path).isFile() ? readFileSync(path) : Buffer.alloc(0);
  } catch (thrown) {
    const hint =
      "--link takes a path; `cc -print-file-name=libm.so.6` prints that of a system library";
    throw cannotLink(path, reasonOf(thrown), hint);
  }
  if (file.toString("latin1", 0, MAGIC.length) !== MAGIC || file[16] !== SHARED_OBJECT) {
    const hint =
      "name a file such as libm.so.6, or make one: `cc -shared -fPIC mine.c -o libmine.so`";
    throw cannotLink(path, "it is not a 64-bit ELF shared library", hint);
  }
  try {
    return { path: resolve(path), machine: file.readUInt16LE(18), functions: functionsIn(file) };
  } catch {
    throw cannotLink(path, "its table of symbols is missing or damaged");
  }
}

/** The first of `libraries` that defines the function. Throws an `import` error if none does. */
export function libraryOf(extern: Extern, libraries: readonly SharedLibrary[]): SharedLibrary {
  const found = libraries.find(({ functions }) => functions.has(extern.name));
  if (found) return found;
  if (libraries.length === 0)
    throw unavailable(extern, "needs a library", "name one with `--link PATH`");
  const known = libraries.flatMap(({ functions }) => [...functions]);
  const paths = libraries.map(({ path }) => path).join(" or ");
  throw unavailable(extern, `is not defined in ${paths}`, didYouMean(extern.name, known));
}

/** Throws an `import` error unless the evaluator has `linked` each of `externs`. */
export function requireExterns(
  externs: readonly Extern[],
  linked: { require(extern: Extern): void } | undefined,
): void {
  for (const extern of externs) {
    if (linked) linked.require(extern);
    else libraryOf(extern, []);
  }
}
