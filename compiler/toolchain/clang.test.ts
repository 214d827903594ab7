// Each writer of IR with a later clang. The conformance cases cover both with the default one.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { native } from "../../cmd/test/runner.js";
import { problemsOf, ROOT } from "../../conformance/harness/harness.js";
import { readSource } from "../../system/source-files.js";
import { parseExpectations } from "../../tools/expectations.js";
import { loadBindings } from "../llvm/binding.js";
import { findClang } from "./clang.js";

beforeAll(() => void vi.stubEnv("GINGER_CLANG", "clang-19"));
afterAll(() => void vi.unstubAllEnvs());

it("takes the clang that GINGER_CLANG names", () => {
  expect(findClang().version).toBe(19);
});

it.runIf(process.env.CI || existsSync("/usr/lib/llvm-14/include/llvm"))(
  "has the bindings wherever LLVM 14 is",
  () => expect(loadBindings()).toBeDefined(),
);

it.concurrent.each(["limits/tail-calls.gg", "limits/endless.gg", "builtins/lazy-lists.gg"])(
  "clang 19 builds %s",
  async (name) => {
    const path = join(ROOT, "conformance/cases", name);
    const backends = [
      native("default writer", { checkLeaks: true }),
      native("text writer at -O0", { textWriter: true, optimise: 0 }),
    ];
    expect(await problemsOf(path, parseExpectations(readSource(path)), backends)).toEqual([]);
  },
);
