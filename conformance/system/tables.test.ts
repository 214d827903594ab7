// Builds tables.c with the part of the runtime that it checks, and runs it.
import { join } from "node:path";
import { expect, it } from "vitest";
import { runtimeHeader } from "../../compiler/runtime-header.js";
import { C_FLAGS, STRICT_FLAGS } from "../../compiler/toolchain/runtime-cache.js";
import { isAmong, RUNTIME_FOLDER, runtimeFiles } from "../../compiler/toolchain/runtime-files.js";
import { ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const PARTS = [
  ...["values/", "memory/buffers.c", "memory/cells.c", "memory/heap.c"],
  ...["os/cgroup.c", "os/system.c"],
];

it("sets and maps take the forms that suit their use, and give the slots that are unique", async () => {
  const sources = runtimeFiles("linux").filter((file) => /\.c$/.test(file) && isAmong(PARTS, file));
  const command = [
    ...["clang-14", ...C_FLAGS, ...STRICT_FLAGS, `-I'${RUNTIME_FOLDER}'`, "-DVERIFY"],
    ...["-ffunction-sections", "-Wl,--gc-sections"],
    ...[join(ROOT, "conformance/system/tables.c"), ...sources].map((file) => `'${file}'`),
  ];
  const { stdout, stderr } = await shell(`${command.join(" ")} -lm && ./a.out`, {
    "generated.h": runtimeHeader(),
  });
  expect(stdout + stderr).toBe("0 cells are left\n");
});
