// Source files on disk.
import { closeSync, openSync, readSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { AnalyseOptions, Loader } from "../core/modules/modules.js";
import { sourceFromBytes } from "../gg/encoding.js";
import { GingerError } from "../gg/error.js";
import { MAX_SOURCE_SIZE } from "../gg/limits.js";
import type { Source } from "../gg/source.js";
import { reasonOf } from "./file-errors.js";
import { eventualPath } from "./links.js";

/** Stops just past the limit for a source, so that an endless device is refused too. */
function readBounded(path: string): Uint8Array {
  const file = openSync(path, "r");
  try {
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= MAX_SOURCE_SIZE; ) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const count = readSync(file, chunk);
      if (count === 0) break;
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

/** Throws an `input` error if the file cannot be read, and a `syntax` error if it is not text. */
export function readSource(path: string): Source {
  let bytes: Uint8Array;
  try {
    bytes = readBounded(path);
  } catch (thrown) {
    throw new GingerError({ code: "input", message: `cannot read ${path}: ${reasonOf(thrown)}` });
  }
  return sourceFromBytes(path, bytes);
}

function explained<T>(operation: () => T): T {
  try {
    return operation();
  } catch (thrown) {
    throw new Error(reasonOf(thrown));
  }
}

/** Modules are known by their real paths, and import relative to those. */
export const fileLoader: Loader = {
  locate: (path: string, importer: string): string =>
    explained(() => realpathSync.native(resolve(dirname(importer), path))),
  read: (key: string, name: string): Source =>
    sourceFromBytes(
      name,
      explained(() => readBounded(key)),
    ),
};

/** How to find the imports of the file at `path`, which need not exist. */
export function importsFrom(path: string): AnalyseOptions {
  return { loader: fileLoader, key: eventualPath(path) };
}
