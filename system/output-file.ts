import {
  appendFileSync,
  chmodSync,
  chownSync,
  closeSync,
  fchmodSync,
  ftruncateSync,
  openSync,
  readFileSync,
  renameSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { GingerError } from "../gg/error.js";
import { withScratchFolder } from "./cleanup.js";
import { isReaderGone, writeAll } from "./descriptors.js";
import { errorCode, isOutOfRoom, reasonOf, systemError } from "./file-errors.js";
import { descriptorAt, followLinks, isDescriptorPath } from "./links.js";

/** Whether two paths lead to one existing file, by whatever links. */
export function isSameFile(left: string, right: string): boolean {
  try {
    // An inode's number may be past 2^53, where neighbours round to one float.
    const [a, b] = [left, right].map((path) => statSync(path, { bigint: true }));
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

/** Want of room is a limit; any other path that cannot be written is a bad option. */
export function cannotWrite(path: string, thrown: unknown): GingerError {
  const code = isOutOfRoom(thrown) ? "limit" : "input";
  const reason = errorCode(thrown) === "ENOENT" ? "its folder does not exist" : reasonOf(thrown);
  return new GingerError({ code, message: `cannot write ${path}: ${reason}` });
}

/** Writes where the descriptor stands, so `>> log` goes on appending. */
function sendToStream(target: string, bytes: Uint8Array): void {
  const descriptor = descriptorAt(target);
  try {
    if (descriptor === undefined) appendFileSync(target, bytes);
    else writeAll(descriptor, bytes);
  } catch (thrown) {
    if (descriptor !== 1 || !isReaderGone(thrown)) throw thrown;
  }
}

function writeRange(file: number, bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; ) at += writeSync(file, bytes, at, end - at, at);
}

/** Gives whether the file could be opened: one that is running or read-only cannot. */
function overwrite(target: string, present: Stats, bytes: Uint8Array, mode: number): boolean {
  let file: number;
  try {
    file = openSync(target, "r+");
  } catch {
    return false;
  }
  let size = present.size;
  try {
    // What needs new room goes first, so that a full disk leaves the old contents whole.
    writeRange(file, bytes, size, bytes.length);
    if (mode !== present.mode) fchmodSync(file, mode);
    writeRange(file, bytes, 0, Math.min(size, bytes.length));
    size = bytes.length;
  } finally {
    ftruncateSync(file, size);
    closeSync(file);
  }
  return true;
}

/** Gives whether that is allowed. */
function giveOwner(path: string, { uid, gid }: Stats): boolean {
  try {
    chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

function replace(target: string, present: Stats, temporary: string): void {
  const mode = present.mode | (statSync(temporary).mode & 0o111);
  const canStandIn = giveOwner(temporary, present) && present.nlink <= 1;
  if (!canStandIn && overwrite(target, present, readFileSync(temporary), mode)) return;
  chmodSync(temporary, mode);
  renameSync(temporary, target);
}

/**
 * Has `write` make a temporary file, which then takes the place of `path` in one step: the file
 * appears whole or not at all. It follows links, and keeps the owner and permissions of a file that
 * it replaces. Where a new file would lose the owner or other hard links, the finished contents are
 * copied into the old one. A device, a pipe or an open descriptor is written to, not replaced.
 */
export async function writeAtomically(
  path: string,
  write: (temporaryPath: string) => void | Promise<void>,
): Promise<void> {
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    if (present?.isDirectory() || path.endsWith("/")) throw systemError("EISDIR");
    const target = followLinks(path);
    const isStream = isDescriptorPath(target) || (present !== undefined && !present.isFile());
    await withScratchFolder(
      join(isStream ? tmpdir() : dirname(target), ".ginger-"),
      async (folder) => {
        const temporary = join(folder, "output");
        await write(temporary);
        if (isStream) sendToStream(target, readFileSync(temporary));
        else if (present) replace(target, present, temporary);
        else renameSync(temporary, target);
      },
    );
  } catch (thrown) {
    throw thrown instanceof GingerError || !errorCode(thrown) ? thrown : cannotWrite(path, thrown);
  }
}
