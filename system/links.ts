// Where a path leads, even if nothing is there yet.
import { fstatSync, lstatSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { systemError } from "./file-errors.js";

/** As in Linux. */
const MOST_LINKS = 40;

const DESCRIPTOR_PATH: RegExp = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

export function isDescriptorPath(realPath: string): boolean {
  return DESCRIPTOR_PATH.test(realPath);
}

/**
 * The real path of the file that writing to `path` would reach or make. Its folder must exist.
 * It stops at a name for an open descriptor, which means more than the file behind it.
 */
export function followLinks(path: string): string {
  let next = path;
  for (let count = 0; count <= MOST_LINKS; count++) {
    const folder = realpathSync.native(dirname(next));
    const real = join(folder, basename(next));
    if (isDescriptorPath(real)) return real;
    if (!lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink()) return real;
    const target = readlinkSync(real);
    // `join` would cancel a `..` against a name that may be a link.
    next = isAbsolute(target) ? target : folder + sep + target;
  }
  throw systemError("ELOOP");
}

/** The real path that a file has, or will have once it and its folders are made. */
export function eventualPath(path: string): string {
  for (const find of [realpathSync.native, followLinks]) {
    try {
      return find(path);
    } catch {
      // Less of the path exists than this way needs.
    }
  }
  const whole = resolve(path);
  return dirname(whole) === whole ? whole : join(eventualPath(dirname(whole)), basename(whole));
}

/** Node holds event queues, and both ends of some pipes. Writing to those would derail it. */
function isNodesOwn(descriptor: number, folder: string): boolean {
  const stats = fstatSync(descriptor, { bigint: true });
  if (!stats.isFIFO()) return !(stats.isFile() || stats.isSocket() || stats.isCharacterDevice());
  if (process.platform !== "linux") return false;
  return readdirSync(folder).some((name) => {
    // The link's permissions are those of the descriptor.
    const link = lstatSync(join(folder, name), { throwIfNoEntry: false });
    const onlyReads = link !== undefined && (link.mode & 0o200) === 0;
    return onlyReads && readlinkSync(join(folder, name)) === `pipe:[${stats.ino}]`;
  });
}

/** The descriptor of this process that a result of `followLinks` names, if it names one. */
export function descriptorAt(realPath: string): number | undefined {
  const [, owner, number] = DESCRIPTOR_PATH.exec(realPath) ?? [];
  if (!number || (owner && owner !== readlinkSync("/proc/self"))) return undefined;
  const descriptor = Number(number);
  if (descriptor > 2 && isNodesOwn(descriptor, dirname(realPath))) throw systemError("EBADF");
  return descriptor;
}
