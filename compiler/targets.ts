// The machines that a program can be built for. All that differs between them is written here.

export interface Target {
  /** As Debian spells it, since clang looks for a linker whose name starts so. */
  readonly triple: string;
  readonly dataLayout: string;
  /** Node's `process.arch` on a Linux machine whose own target this is. Only there has it sanitizers. */
  readonly hostArch?: string;
  /** What an executable's name ends in. */
  readonly extension: string;
  /** For functions that make tail calls of each other, and for rarely called ones. C's is "". */
  readonly conventions: { readonly jumping: string; readonly cold: string };
  /** What marks a call that must take no stack. */
  readonly tailMarker: "musttail" | "tail";
  /** For clang, when it compiles the program or the runtime. */
  readonly compilerFlags: readonly string[];
  /** For clang, when it links an executable. They follow the objects. */
  readonly linkerFlags: readonly string[];
  /** More of those, which make it small and keep only the symbols that this file lists. */
  readonly trimmingFlags?: (symbols: string) => readonly string[];
  /** What follows `compilerFlags` for a library. Without these, it can neither make nor link one. */
  readonly libraryFlags?: readonly string[];
  /** Whether this C file of compiler/runtime/ is part of its runtime. */
  readonly hasRuntimeFile: (name: string) => boolean;
  /** The Debian packages that a clang of this version needs, on another kind of machine. */
  readonly crossPackages: (clangVersion: number) => readonly string[];
}

const LINUX: Omit<Target, "triple" | "dataLayout" | "conventions" | "crossPackages"> = {
  extension: "",
  tailMarker: "musttail",
  compilerFlags: ["-fno-pic", "-ftls-model=local-exec"],
  libraryFlags: ["-fPIC", "-ftls-model=local-dynamic", "-fvisibility=hidden"],
  linkerFlags: ["-no-pie", "-pthread", "-Wl,--gc-sections", "-lm"],
  trimmingFlags: (symbols: string) => [
    "-Wl,-z,noseparate-code",
    `-Wl,--retain-symbols-file=${symbols}`,
  ],
  hasRuntimeFile: () => true,
};

export type TargetName = "x86_64-linux-gnu" | "aarch64-linux-gnu";

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  "x86_64-linux-gnu": {
    ...LINUX,
    triple: "x86_64-linux-gnu",
    dataLayout: "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128",
    hostArch: "x64",
    conventions: { jumping: "tailcc", cold: "coldcc" },
    crossPackages: () => ["gcc-x86-64-linux-gnu", "libc6-dev-amd64-cross"],
  },
  "aarch64-linux-gnu": {
    ...LINUX,
    triple: "aarch64-linux-gnu",
    dataLayout: "e-m:e-i8:8:32-i16:16:32-i64:64-i128:128-n32:64-S128",
    hostArch: "arm64",
    // LLVM has no `coldcc` here.
    conventions: { jumping: "tailcc", cold: "" },
    crossPackages: () => ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"],
  },
};

export const TARGET_NAMES: readonly TargetName[] = Object.keys(TARGETS) as TargetName[];

export function isHost({ hostArch }: Target): boolean {
  return process.platform === "linux" && process.arch === hostArch;
}
