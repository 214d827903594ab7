import {
  chmodSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { GingerError } from "../gg/error.js";
import { withScratchFolder } from "./cleanup.js";
import { errorCode, reasonOf } from "./file-errors.js";

/** Whether two paths lead to one existing file, by whatever links. */
export function isSameFile(left: string, right: string): boolean {
  try {
    const [a, b] = [statSync(left), statSync(right)];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

/** A full disk is a limit; any other path that cannot be written is a bad option. */
export function cannotWrite(path: string, thrown: unknown): GingerError {
  const code = errorCode(thrown) === "ENOSPC" ? "limit" : "input";
  const reason = errorCode(thrown) === "ENOENT" ? "its folder does not exist" : reasonOf(thrown);
  return new GingerError({ code, message: `cannot write ${path}: ${reason}` });
}

/**
 * Has `write` make a temporary file, which then takes the place of `path` in one step: the file
 * appears whole or not at all. It follows a link, and keeps the permissions of a file that it
 * replaces. A device or a pipe is written to, not replaced.
 */
export async function writeAtomically(
  path: string,
  write: (temporaryPath: string) => void | Promise<void>,
): Promise<void> {
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    if (present?.isDirectory() || path.endsWith("/"))
      throw Object.assign(new Error(), { code: "EISDIR" });
    const special = present !== undefined && !present.isFile();
    const target = present && !special ? realpathSync(path) : resolve(path);
    await withScratchFolder(
      join(special ? tmpdir() : dirname(target), ".ginger-"),
      async (folder) => {
        const temporary = join(folder, "output");
        await write(temporary);
        if (special) return writeFileSync(target, readFileSync(temporary));
        if (present) chmodSync(temporary, present.mode | (statSync(temporary).mode & 0o111));
        renameSync(temporary, target);
      },
    );
  } catch (thrown) {
    throw thrown instanceof GingerError || !errorCode(thrown) ? thrown : cannotWrite(path, thrown);
  }
}
