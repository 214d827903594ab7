// The C runtime under each compiler, and what an executable makes of its surroundings.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { ROOT, withFiles } from "../conformance/harness/harness.js";
import { shell } from "../conformance/harness/shell.js";
import { build } from "./build.js";
import { runtimeHeader } from "./runtime-header.js";
import { TARGETS } from "./targets.js";
import { C_FLAGS, STRICT_FLAGS } from "./toolchain/runtime-cache.js";
import {
  BUILT_FOR_SIZE,
  LEFT_OUT,
  RUNTIME_FOLDER,
  runtimeFiles,
} from "./toolchain/runtime-files.js";

const FLAGS = [...C_FLAGS, ...STRICT_FLAGS].join(" ");
const FILES = {
  "generated.h": runtimeHeader(),
  "double.gg": "{ !out = !mul < (!in, 2) }",
  "many.gg": "{ !out = !range < (0, 1000000000000) }",
};

async function printed(script, files = {}) {
  const { stdout, stderr } = await shell(`set -e; ${script}`, { ...FILES, ...files });
  return stdout + stderr;
}

function sourcesOf(form) {
  const sources = runtimeFiles(form).filter((file) => file.endsWith(".c"));
  return sources.map((file) => `'${file}'`).join(" ");
}

it("lists only files that the runtime has", () => {
  const listed = [...BUILT_FOR_SIZE, ...Object.values(LEFT_OUT).flat()];
  expect(listed.filter((path) => !existsSync(join(RUNTIME_FOLDER, path)))).toEqual([]);
});

describe("the C compiler", () => {
  it("has no warning for WebAssembly", async () => {
    const { triple, compilerFlags } = TARGETS["wasm32-wasi"];
    const flags = [
      `--target=${triple}`,
      ...compilerFlags,
      FLAGS,
      "-fsyntax-only",
      sourcesOf("wasi"),
    ];
    expect(await printed(`clang-14 ${flags.join(" ")}; echo clean`)).toBe("clean\n");
  });

  it.each(["gcc", "clang-14"])("%s has no warning", async (cc) => {
    expect(await printed(`${cc} ${FLAGS} -O2 -c ${sourcesOf("linux")}; echo clean`)).toBe(
      "clean\n",
    );
  });

  it.each(["gcc", "clang-14"])("%s has none for a library", async (cc) => {
    const files = sourcesOf("library");
    expect(await printed(`${cc} ${FLAGS} -DLIBRARY -O2 -c ${files}; echo clean`)).toBe("clean\n");
  });

  it.each(["gcc", "clang-14"])("%s has none for the loading of linked libraries", async (cc) => {
    const files = {
      "a.c": '#include "os/linked.h"\nvoid use(const Linked *all) { link_all(all); }',
    };
    const script = `${cc} ${FLAGS} -I'${RUNTIME_FOLDER}' -O2 -c a.c; echo clean`;
    expect(await printed(script, files)).toBe("clean\n");
  });

  it("may warn", async () => {
    const script = `chmod +x bin/cc; export GINGER_CLANG=bin/cc XDG_CACHE_HOME="$PWD/cache"
      ginger build double.gg; ./double 21`;
    const files = {
      "bin/cc": '#!/bin/sh\nexec clang-14 -include "$(dirname "$0")/new.h" "$@"',
      "bin/new.h": '#warning "a warning of some later release"\n',
    };
    expect(await printed(script, files)).toBe("42\n");
  });
});

it("builds in worker threads, in turn and at once, beside the main thread", async () => {
  const script = `
    import { once } from "node:events";
    import { isMainThread, Worker, workerData } from "node:worker_threads";
    import { build } from ${JSON.stringify(join(ROOT, "dist/compiler/index.js"))};
    const inWorker = (out) => once(new Worker(new URL(import.meta.url), { workerData: out }), "exit");
    if (isMainThread) {
      await inWorker("a");
      await inWorker("b");
      await Promise.all([inWorker("c"), inWorker("d"), build("double.gg", { out: "e" })]);
      process.env.PATH = "";
      await inWorker("f").catch((error) => console.log(error.name, error.hint));
    } else await build("double.gg", { out: workerData });`;
  const run = `'${process.execPath}' workers.mjs; for each in a b c d e; do ./$each 4; done`;
  expect(await printed(run, { "workers.mjs": script })).toMatch(
    /^ToolchainError install it .*\n(8\n){5}$/,
  );
});

describe("an executable", () => {
  it("reports output past the limit on a file's size", async () => {
    const script = "ginger build many.gg; (ulimit -f 1; ./many --output lines >out || echo $?)";
    expect(await printed(script)).toBe(
      "1\nerror[limit]: cannot write to stdout: the file would pass the limit on its size\n",
    );
  });

  it("ends quietly when the socket that is its stdout is reset", () =>
    withFiles(FILES, async (folder) => {
      const program = await build(join(folder, "many.gg"), { out: join(folder, "many") });
      const server = createServer((reader) => reader.once("data", () => reader.resetAndDestroy()));
      await once(server.listen(0, "127.0.0.1"), "listening");
      const socket = connect(server.address().port, "127.0.0.1");
      await once(socket, "connect");
      const child = spawn(program, ["--output", "lines"], { stdio: ["ignore", socket, "pipe"] });
      socket.destroy();
      const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
      server.close();
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    }));
});

const v2 = (shown) => `30 25 0:26 ${shown} /cg rw shared:4 - cgroup2 cgroup2 rw\n`;
const v1 = (shown) => `31 25 0:27 ${shown} /cg/mem rw - cgroup cgroup rw,cpu,memory\n`;

// biome-ignore format: one row for each machine
it.each([
  ["version 2, nested", v2("/"), "0::/a/b", { "cg/a/b/memory.max": "500", "cg/a/memory.max": "900" }, 500],
  ["version 2, set above", v2("/"), "0::/a/b", { "cg/a/b/memory.max": "max", "cg/a/memory.max": "900" }, 900],
  ["version 2, in a namespace", v2("/"), "0::/", { "cg/memory.max": "700" }, 700],
  ["version 1, nested", v2("/") + v1("/"), "5:pids:/x\n4:cpu,memory:/a\n0::/", { "cg/mem/a/memory.limit_in_bytes": "300", "cg/mem/x/memory.limit_in_bytes": "1" }, 300],
  ["version 1, mounted from within", v1("/docker/c"), "4:memory:/docker/c/job", { "cg/mem/job/memory.limit_in_bytes": "200", "cg/mem/memory.limit_in_bytes": "800" }, 200],
  ["escapes in the mount table", v2("/a\\134b").replace("/cg", "/c\\040g"), "0::/a\\b/job", { "c g/job/memory.max": "600" }, 600],
  ["no limit", v2("/"), "0::/a", { "cg/a/memory.max": "max" }, -1],
  ["cores, version 2", v2("/"), "0::/a/b", { "cg/a/b/cpu.max": "max 100000", "cg/a/cpu.max": "250000 100000" }, -1, 3],
  ["cores, version 1", v1("/"), "4:cpu,memory:/a", { "cg/mem/a/cpu.cfs_quota_us": "50000", "cg/mem/a/cpu.cfs_period_us": "100000", "cg/mem/cpu.cfs_quota_us": "-1" }, -1, 1],
])("reads a control group's limits: %s", async (_title, mounts, groups, limits, limit, cores = -1) => {
  const main = '#include <stdio.h>\n#include "os/system.h"\nint main(void) { printf("%zd %zd", gg_cgroup_limit("."), gg_cgroup_cores(".")); }';
  const files = { ...limits, "proc/self/mountinfo": mounts, "proc/self/cgroup": `${groups}\n`, "main.c": main };
  const script = `cc ${FLAGS} -I'${RUNTIME_FOLDER}' main.c '${RUNTIME_FOLDER}os/cgroup.c'; ./a.out`;
  expect(await printed(script, files)).toBe(`${limit} ${cores}`);
});
