// Which files of compiler/runtime/ go into which kind of build.
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const RUNTIME_FOLDER: string = fileURLToPath(new URL("../runtime/", import.meta.url));

/** An executable for Linux, a shared library for Linux, or a WebAssembly module. */
export type RuntimeForm = "linux" | "library" | "wasi";

/** Paths in the runtime's folder. One that ends in `/` stands for all that is in it. */
type Paths = readonly string[];

/** `library/` and `wasi/` have files in place of these, except that neither splits work. */
export const LEFT_OUT: Readonly<Record<RuntimeForm, Paths>> = {
  linux: ["library/", "wasi/"],
  library: ["wasi/", "split/", "driver/jobs.c", "driver/main.c", "os/stack.c", "os/streams.c"],
  wasi: [
    ...["library/", "split/", "driver/jobs.c"],
    ...["os/attempt.c", "os/cgroup.c", "os/recursion.c", "os/stack.c", "os/system.c"],
    "os/switch_stack.c",
  ],
};

/** Every executable holds these, and no long run spends its time in them. */
export const BUILT_FOR_SIZE: Paths = [
  ...["os/", "wasi/", "library/streams.c", "memory/buffers.c", "memory/context.c"],
  ...["driver/chunks.c", "driver/errors.c", "driver/file.c", "driver/input.c", "driver/jobs.c"],
  ...["driver/main.c", "driver/options.c", "driver/parameters.c", "values/nearest_key.c"],
  ...["formats/csv_header.c", "formats/read_value.c", "formats/reader.c"],
];

export function isAmong(paths: Paths, file: string): boolean {
  const name = relative(RUNTIME_FOLDER, file).replaceAll("\\", "/");
  return paths.some((path) => (path.endsWith("/") ? name.startsWith(path) : name === path));
}

export function isBuiltForSize(file: string): boolean {
  return isAmong(BUILT_FOR_SIZE, file);
}

/** The whole paths of its sources and of all headers, in a fixed order. */
export function runtimeFiles(form: RuntimeForm): string[] {
  return readdirSync(RUNTIME_FOLDER, { recursive: true, encoding: "utf8" })
    .sort()
    .map((name) => join(RUNTIME_FOLDER, name))
    .filter(
      (file) => /\.h$/.test(file) || (/\.[cs]$/.test(file) && !isAmong(LEFT_OUT[form], file)),
    );
}
