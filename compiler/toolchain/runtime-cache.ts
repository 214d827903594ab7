// Compiles the C runtime once for each user, target, compiler and version of its source.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { cacheFolder } from "../../system/cache-folder.js";
import { writeAtomically } from "../../system/output-file.js";
import { type BuildOptions, sanitizerOf } from "../options.js";
import { runtimeHeader } from "../runtime-header.js";
import { type Clang, compilerFlags, runClang, targetOf } from "./clang.js";
import { isBuiltForSize, runtimeFiles } from "./runtime-files.js";

export const C_FLAGS: readonly string[] = [
  "-std=gnu11",
  "-D_GNU_SOURCE",
  "-fno-strict-aliasing",
  "-ffp-contract=off",
  "-fsigned-char",
  "-I.",
];

/** For the tests alone: a warning that some other compiler adds must not stop a user's build. */
export const STRICT_FLAGS: readonly string[] = ["-Wall", "-Wextra", "-Werror"];

/**
 * On bench's filters, clang's `-Os` runs no more instructions than its `-O2`, in 6 kB less. Nothing
 * unwinds the runtime's frames, and its hot loops are vectorised by hand.
 */
const COMPACT: readonly string[] = [
  "-Os",
  "-fno-asynchronous-unwind-tables",
  "-fno-unroll-loops",
  "-fno-vectorize",
  "-fno-slp-vectorize",
  "-fno-plt",
];

const OBJECT = "runtime.o";
const DIGEST_SIZE = 32;

function digest(...parts: (string | Uint8Array)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
}

/** An entry starts with the digest of the rest, so that a damaged one is noticed. */
function readEntry(name: string): Buffer | undefined {
  try {
    const entry = readFileSync(join(cacheFolder(), name));
    const object = entry.subarray(DIGEST_SIZE);
    return digest(name, object).equals(entry.subarray(0, DIGEST_SIZE)) ? object : undefined;
  } catch {
    return undefined;
  }
}

async function writeEntry(name: string, object: Buffer): Promise<void> {
  try {
    mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
    await writeAtomically(join(cacheFolder(), name), (temporary) =>
      writeFileSync(temporary, Buffer.concat([digest(name, object), object])),
    );
  } catch {
    // Without a cache, the next build is slower and no worse.
  }
}

/** Puts the runtime in `folder`, and gives the name of that object file. */
export async function provideRuntime(
  clang: Clang,
  options: BuildOptions,
  folder: string,
): Promise<string> {
  const [target, sanitizer] = [targetOf(options), sanitizerOf(options)];
  const files = runtimeFiles(options.emit === "library" ? "library" : target.system);
  const flags = [
    ...C_FLAGS,
    ...(sanitizer ? ["-O1", "-g", `-fsanitize=${sanitizer}`] : COMPACT),
    ...(sanitizer === "address" ? ["-DUNPOOLED"] : []),
    ...(options.verify ? ["-DVERIFY"] : []),
    ...(options.profile ? ["-DPROFILE"] : []),
    ...compilerFlags(options),
    ...["-ffunction-sections", "-fdata-sections", "-c"],
  ];
  const header = runtimeHeader();
  const compiler = `${target.triple} ${realpathSync(clang.path)} ${statSync(clang.path).mtimeMs} ${flags}`;
  const key = digest(compiler, header, ...files.map((file) => readFileSync(file)));
  const name = `runtime-${key.toString("hex", 0, 16)}`;
  const object = join(folder, OBJECT);

  const cached = readEntry(name);
  if (cached) {
    writeFileSync(object, cached);
  } else {
    writeFileSync(join(folder, "generated.h"), header);
    const sources = files.filter((file) => !file.endsWith(".h"));
    const objects = sources.map((file) => basename(file).replace(/.$/, "o"));
    const small = sources.filter((file) => isBuiltForSize(file));
    await runClang(
      clang,
      options,
      [...flags, ...sources.filter((file) => !small.includes(file))],
      folder,
    );
    await runClang(clang, options, [...flags, ...(sanitizer ? [] : ["-Oz"]), ...small], folder);
    // Joined apart, or clang would put its sanitizer's library into the object too.
    await runClang(
      clang,
      options,
      ["-no-pie", "-nostdlib", "-r", ...objects, "-o", OBJECT],
      folder,
    );
    await writeEntry(name, readFileSync(object));
  }
  return OBJECT;
}
