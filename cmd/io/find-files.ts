// The `FILE or folder…` operands of a command.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { GingerError } from "../../gg/error.js";
import { reasonOf } from "../../system/file-errors.js";

function reading<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (thrown) {
    throw new GingerError({ code: "input", message: `cannot read ${path}: ${reasonOf(thrown)}` });
  }
}

/** What a folder's entry leads to. A dangling or looping link leads to nothing. */
function isWanted(path: string, name: string): boolean {
  if (name.startsWith(".") || name === "node_modules") return false;
  try {
    const stats = statSync(path);
    return stats.isDirectory() || (stats.isFile() && /\.gg$/i.test(name));
  } catch {
    return false;
  }
}

/**
 * The files named, and the `.gg` files under the folders named, in order of name; by default
 * those under the current folder. Each comes once, however many links lead to it. What is hidden
 * or in `node_modules` is found only by naming it.
 */
export function findGingerFiles(paths: readonly string[]): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const visit = (path: string): void => {
    const stats = reading(path, () => statSync(path));
    const onDisk = stats.isFile() || stats.isDirectory();
    const identity = onDisk ? reading(path, () => realpathSync.native(path)) : path;
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!stats.isDirectory()) {
      files.push(path);
      return;
    }
    for (const name of reading(path, () => readdirSync(path)).sort()) {
      if (isWanted(join(path, name), name)) visit(join(path, name));
    }
  };
  for (const path of paths.length > 0 ? paths : ["."]) visit(path);
  return files;
}
