// The machines that a program can be built for. All that differs between them is written here.
import { withFrameSizes } from "./toolchain/wasm-frames.js";

/** Where the stack is hidden, a call of this gives the bytes of the calling function's frame. */
export const FRAME_SIZE = "gg_frame_size";

export interface Target {
  /** As Debian spells it, since clang looks for a linker whose name starts so. */
  readonly triple: string;
  readonly dataLayout: string;
  /** Node's `process.arch` on a Linux machine whose own target this is. Only there has it sanitizers. */
  readonly hostArch?: string;
  /** The `e_machine` in the header of its ELF files, if it has such. */
  readonly elfMachine?: number;
  /** What an executable's name ends in. */
  readonly extension: string;
  /** For functions that make tail calls of each other, and for rarely called ones. C's is "". */
  readonly conventions: { readonly jumping: string; readonly cold: string };
  /** How many results it can return in registers, whatever their types. */
  readonly resultRegisters: number;
  /** Whether an engine hides the stack, so that calls count their depth and C's stack stays empty. */
  readonly hidesStack: boolean;
  /** Whether an executable may start threads. */
  readonly hasThreads: boolean;
  /** For clang, when it compiles the program or the runtime. */
  readonly compilerFlags: readonly string[];
  /** For clang, when it links an executable. They follow the objects. */
  readonly linkerFlags: readonly string[];
  /**
   * More of those, which make it small and keep only the symbols that the file `symbols` lists.
   * They are for GNU ld, and are left out if another linker refuses them.
   */
  readonly trimmingFlags?: (symbols: string) => readonly string[];
  /** Where a distribution keeps the target's C library, for a clang that finds none by itself. */
  readonly fallbackSysroot?: string;
  /** What follows `compilerFlags` for a library. Without these, it can neither make nor link one. */
  readonly libraryFlags?: readonly string[];
  /** What is left to do to a linked executable. */
  readonly finish?: (linked: Uint8Array) => Uint8Array;
  /** Which files of compiler/runtime/ its executables have. */
  readonly system: "linux" | "wasi";
  /** The Debian packages that a clang of this version needs, on another kind of machine. */
  readonly crossPackages: (clangVersion: number) => readonly string[];
}

const LINUX: Omit<Target, "triple" | "dataLayout" | "conventions" | "crossPackages"> = {
  extension: "",
  resultRegisters: 2,
  hidesStack: false,
  hasThreads: true,
  compilerFlags: ["-fno-pic", "-ftls-model=local-exec"],
  libraryFlags: ["-fPIC", "-ftls-model=local-dynamic", "-fvisibility=hidden"],
  linkerFlags: ["-no-pie", "-pthread", "-Wl,--gc-sections", "-lm"],
  trimmingFlags: (symbols: string) => [
    "-Wl,-z,noseparate-code,--hash-style=gnu",
    `-Wl,--retain-symbols-file=${symbols}`,
  ],
  system: "linux",
};

export type TargetName = "x86_64-linux-gnu" | "aarch64-linux-gnu" | "wasm32-wasi";

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  "x86_64-linux-gnu": {
    ...LINUX,
    triple: "x86_64-linux-gnu",
    dataLayout: "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128",
    hostArch: "x64",
    elfMachine: 62,
    conventions: { jumping: "tailcc", cold: "coldcc" },
    crossPackages: () => ["gcc-x86-64-linux-gnu", "libc6-dev-amd64-cross"],
  },
  "aarch64-linux-gnu": {
    ...LINUX,
    triple: "aarch64-linux-gnu",
    dataLayout: "e-m:e-i8:8:32-i16:16:32-i64:64-i128:128-n32:64-S128",
    hostArch: "arm64",
    elfMachine: 183,
    // LLVM has no `coldcc` here.
    conventions: { jumping: "tailcc", cold: "" },
    crossPackages: () => ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"],
  },
  "wasm32-wasi": {
    triple: "wasm32-unknown-wasi",
    dataLayout: "e-m:e-p:32:32-p10:8:8-p20:8:8-i64:64-n32:64-S128-ni:1:10:20",
    extension: ".wasm",
    conventions: { jumping: "", cold: "" },
    resultRegisters: 1,
    hidesStack: true,
    hasThreads: false,
    fallbackSysroot: "/usr",
    compilerFlags: [
      "-mtail-call",
      "-mexception-handling",
      "-msimd128",
      "-msign-ext",
      "-mnontrapping-fptoint",
    ],
    linkerFlags: [
      // Node's WASI takes an address of 2 GiB or more for a negative number.
      `-Wl,--max-memory=${2 ** 31}`,
      "-Wl,--fatal-warnings,--strip-debug,--compress-relocations",
    ],
    finish: (linked) => withFrameSizes(Buffer.from(linked), FRAME_SIZE),
    system: "wasi",
    crossPackages: (version) => [
      `lld-${version}`,
      "wasi-libc",
      `libclang-rt-${version}-dev-wasm32`,
    ],
  },
};

export const TARGET_NAMES: readonly TargetName[] = Object.keys(TARGETS) as TargetName[];

export function isHost({ hostArch }: Target): boolean {
  return process.platform === "linux" && process.arch === hostArch;
}
