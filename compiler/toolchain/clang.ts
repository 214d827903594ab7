// Finds the one tool that building needs, and runs it for a target.
import { spawnSync } from "node:child_process";
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { type BuildOptions, sanitizerOf } from "../options.js";
import { isHost, TARGET_NAMES, TARGETS, type Target } from "../targets.js";
import { runTool, ToolchainError } from "./tools.js";

const OLDEST = 14;
const NEWEST = 22;

export interface Clang {
  readonly path: string;
  readonly version: number;
}

function installHint(packages: readonly string[]): string {
  return `install it with \`sudo apt-get install ${packages.join(" ")}\``;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** As a shell would find it. */
function locate(name: string): string | undefined {
  const folders = name.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter);
  return folders
    .filter((folder) => folder !== "")
    .map((folder) => resolve(folder, name))
    .find(isExecutable);
}

/** Starting clang is a tenth of a small build, so it is asked only if its path does not say. */
function versionOf(path: string): number {
  const named = /\/clang-(\d+)$|\/llvm-(\d+)\/bin\/clang$/.exec(realpathSync(path));
  if (named) return Number(named[1] ?? named[2]);
  const { stdout } = spawnSync(path, ["--version"], { encoding: "utf8", timeout: 20_000 });
  return Number(/clang version (\d+)/.exec(stdout ?? "")?.[1]);
}

function namedClang(name: string): Clang {
  const refuse = (problem: string): never => {
    const hint = `name a clang from ${OLDEST} to ${NEWEST}, or unset GINGER_CLANG`;
    throw new ToolchainError(`GINGER_CLANG names \`${name}\`, which ${problem}`, hint);
  };
  const path = locate(name) ?? refuse("is not a program that can be run");
  const version = versionOf(path);
  if (Number.isNaN(version)) refuse("is not clang");
  return version < OLDEST ? refuse(`is clang ${version}`) : { path, version };
}

/** The one that `GINGER_CLANG` names, or else the system's `clang`, or else the oldest `clang-N`. */
export function findClang(): Clang {
  if (process.env.GINGER_CLANG) return namedClang(process.env.GINGER_CLANG);
  const numbered = Array.from({ length: NEWEST - OLDEST + 1 }, (_, at) => `clang-${OLDEST + at}`);
  for (const name of ["clang", ...numbered]) {
    const path = locate(name);
    const version = path ? versionOf(path) : 0;
    if (path && version >= OLDEST) return { path, version };
  }
  throw new ToolchainError(
    `building needs clang ${OLDEST} or later, which is not on the PATH`,
    `${installHint(["clang"])}, or name one in GINGER_CLANG`,
  );
}

/** The one that `options` name, or else this machine's own. */
export function targetOf({ target }: BuildOptions): Target {
  const found = target ? TARGETS[target] : Object.values(TARGETS).find(isHost);
  if (found) return found;
  throw new ToolchainError(
    `cannot build for this machine, which is ${process.platform} on ${process.arch}`,
    `name another with --target: ${TARGET_NAMES.join(", ")}`,
  );
}

/** For the program and the runtime alike. */
export function compilerFlags(options: BuildOptions): readonly string[] {
  const target = targetOf(options);
  if (options.emit !== "library") return target.compilerFlags;
  // A library leaves a failed run by a jump from above its stack (runtime/library/own_stack.c),
  // which a fortified `longjmp` takes for a jump into a dead frame.
  return [
    ...target.compilerFlags,
    ...(target.libraryFlags ?? []),
    "-DLIBRARY",
    "-U_FORTIFY_SOURCE",
  ];
}

/** How clang and linkers tell of a header, library or linker that is not installed. */
const ABSENT =
  /file not found|cannot (find|open)|unable to (find|execute)|unrecognised emulation|invalid linker/;

/** How GNU ld, gold and lld tell that a static link has found no libc.a or libm.a. */
const NO_STATIC_LIBC = /(cannot find|unable to find library) -l[cm]\b/;

function isAbsence(thrown: unknown): thrown is ToolchainError {
  return thrown instanceof ToolchainError && ABSENT.test(thrown.message);
}

function withInstallHint(
  { message }: ToolchainError,
  { version }: Clang,
  options: BuildOptions,
): ToolchainError {
  const target = targetOf(options);
  const packages = [
    ...(isHost(target) ? ["binutils", "libc6-dev"] : target.crossPackages(version)),
    ...(sanitizerOf(options) ? [`libclang-rt-${version}-dev`] : []),
  ];
  if (options.static && NO_STATIC_LIBC.test(message)) {
    return new ToolchainError(
      "--static needs the static C library, libc.a and libm.a, which the linker cannot find",
      `${installHint(packages)}; Fedora and its relatives call it glibc-static`,
    );
  }
  const hint = `if a part of the toolchain is missing, ${installHint(packages)}`;
  return new ToolchainError(message, hint);
}

/**
 * This machine's own target is left to clang. Distributions spell it in their own ways, such as
 * `x86_64-alpine-linux-musl`, and under another spelling clang does not find their GCC's files.
 */
export function targetFlags(options: BuildOptions): readonly string[] {
  const target = targetOf(options);
  return isHost(target) ? [] : [`--target=${target.triple}`];
}

/** Runs clang for the target and the sanitizer that `options` ask for. */
export async function runClang(
  clang: Clang,
  options: BuildOptions,
  args: readonly string[],
  folder: string,
): Promise<void> {
  const run = (...first: string[]): Promise<void> =>
    runTool(clang.path, [...targetFlags(options), ...first, ...args], folder);
  try {
    await run();
  } catch (thrown) {
    if (!isAbsence(thrown)) throw thrown;
    const failure = withInstallHint(thrown, clang, options);
    const { fallbackSysroot } = targetOf(options);
    if (!fallbackSysroot) throw failure;
    await run(`--sysroot=${fallbackSysroot}`).catch((again) => {
      throw isAbsence(again) ? failure : again;
    });
  }
}
