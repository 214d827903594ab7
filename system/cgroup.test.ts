import { expect, it } from "vitest";
import { cgroupMemoryLimit } from "./cgroup.js";

const V2 = "30 23 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw";
const v1 = (root, at = "/cg") => `36 32 0:33 ${root} ${at} rw - cgroup cgroup rw,cpu,memory`;

it.each([
  ["its own", "0::/a/b", V2, { "/cg/a/b/memory.max": "5\n", "/cg/a/memory.max": "9\n" }, 5],
  ["a parent's", "0::/a/b", V2, { "/cg/a/b/memory.max": "max\n", "/cg/a/memory.max": "9\n" }, 9],
  ["a container's", "0::/", V2, { "/cg/memory.max": "7\n" }, 7],
  [
    "a parent's in version 1",
    "5:pids:/x\n4:cpu,memory:/a/b\n0::/",
    `${V2}\n${v1("/", "/c\\040g")}`,
    {
      "/c g/a/b/memory.limit_in_bytes": "9223372036854771712",
      "/c g/a/memory.limit_in_bytes": "3",
    },
    3,
  ],
  ["one below a mount", "4:memory:/a/b", v1("/a"), { "/cg/b/memory.limit_in_bytes": "4" }, 4],
  ["no stranger's", "4:memory:/z", v1("/a"), { "/cg/memory.limit_in_bytes": "4" }, Infinity],
  ["none on another system", "", "", {}, Infinity],
])("finds %s", (_, groups, mounts, limits, expected) => {
  const files = { "/proc/self/cgroup": groups, "/proc/self/mountinfo": mounts, ...limits };
  expect(cgroupMemoryLimit((path) => files[path] ?? "")).toBe(expected);
});
