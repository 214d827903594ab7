// What release 0.1.0 offered must go on working. The examples and surface.txt are frozen copies:
// when a test here fails, mend the product, and leave them as they are.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../../cmd/io/find-files.js";
import { readSource } from "../../system/source-files.js";
import { parseExpectations } from "../../tools/expectations.js";
import { COMMAND, NATIVE, problemsOf, ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";
import { commandsOf, exportsOf } from "./surface.js";

const HERE = join(ROOT, "conformance/released");
const examples = findGingerFiles([HERE]).map((path) => relative(HERE, path));

it.concurrent.each(examples)("%s gives what it gave", async (path) => {
  const cases = parseExpectations(readSource(join(HERE, path)));
  expect(cases).not.toEqual([]);
  expect(await problemsOf(join(HERE, path), cases, [COMMAND, NATIVE])).toEqual([]);
});

it("the example host gives what it gave", async () => {
  const folder = "conformance/released/examples";
  const run = `node_modules/.bin/esbuild ${folder}/pricing-host.ts | node --input-type=module - ${folder}/pricing.gg`;
  const stdout = "A1: 83.11\nA2: refused (fail): no quantity for cup\nA3: 4.90\n";
  expect(await shell(`cd '${ROOT}'; ${run}`)).toEqual({ status: 0, stderr: "", stdout });
});

it("every export, member, command and flag is still there", async () => {
  const released = readFileSync(join(HERE, "surface.txt"), "utf8").trimEnd().split("\n");
  const present = new Set([...(await exportsOf(ROOT)), ...commandsOf(ROOT)]);
  expect(released.filter((line) => !present.has(line))).toEqual([]);
});

it("so are the flags that editors add, which the help does not list", async () => {
  const { stderr } = await shell("ginger lsp --stdio --clientProcessId $$ < /dev/null");
  expect(stderr).toBe("");
});
