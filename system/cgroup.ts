// The memory limit of a Linux control group. A group is bound by every group above it too,
// which `process.constrainedMemory` does not look at.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

type Read = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The mount table writes a space as `\040`. */
function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
}

/** The files that may hold a limit, given one line of the mount table. */
function limitFiles(mount: string, groups: string): string[] {
  const [before, after = ""] = mount.split(" - ");
  const [type, , options = ""] = after.split(" ");
  const unified = type === "cgroup2";
  if (!unified && !(type === "cgroup" && options.split(",").includes("memory"))) return [];
  const group = (unified ? /^0::(.*)$/m : /^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)$/m).exec(groups);
  if (!group) return [];
  // A container sees only the part of the hierarchy that starts at `root`.
  const [root, mountPoint] = before.split(" ").slice(3, 5).map(unescaped);
  const names = posix.relative(root, group[1]).split("/").filter(Boolean);
  if (names[0] === "..") return [];
  const file = unified ? "memory.max" : "memory.limit_in_bytes";
  return Array.from({ length: names.length + 1 }, (_, depth) =>
    posix.join(mountPoint, ...names.slice(0, depth), file),
  );
}

/** In bytes, and infinite if there is none. `read` gives "" for a file that is not there. */
export function cgroupMemoryLimit(read: Read = readOrEmpty): number {
  const groups = read("/proc/self/cgroup");
  const limits = read("/proc/self/mountinfo")
    .split("\n")
    .flatMap((mount) => limitFiles(mount, groups))
    .map((file) => Number(read(file)) || Number.POSITIVE_INFINITY);
  return Math.min(...limits);
}
