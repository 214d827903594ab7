// Executables for 64-bit ARM, run under qemu-user.
import { type Backend, commandRunner, native } from "../../cmd/test/runner.js";
import type { BuildOptions } from "../../compiler/options.js";

/** What goes before an executable's path. The folder holds the target's C library. */
export const QEMU: readonly string[] = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];

export function aarch64(options: BuildOptions = {}): Backend {
  const [qemu, ...flags] = QEMU;
  return native("aarch64", { ...options, target: "aarch64-linux-gnu", checkLeaks: true }, (path) =>
    commandRunner(qemu, ...flags, path),
  );
}
