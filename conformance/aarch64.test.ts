// A selection of the cases on 64-bit ARM, for what differs there. docs/testing.md says how to run them all.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readSource } from "../system/source-files.js";
import { parseExpectations } from "../tools/expectations.js";
import { aarch64, QEMU } from "./harness/emulated.js";
import { problemsOf, ROOT } from "./harness/harness.js";
import { shell } from "./harness/shell.js";

const SELECTION = ["values/floats.gg", "io/json.gg", "limits/tail-calls.gg", "limits/endless.gg"];

it.concurrent.for(SELECTION.map((name, at) => [name, at]))("%s", async ([name, at]) => {
  const path = join(ROOT, "conformance/cases", name);
  const cases = parseExpectations(readSource(path));
  expect(await problemsOf(path, cases, [aarch64({ textWriter: at % 2 === 1 })])).toEqual([]);
});

it("is the default on its own machines, fuses no multiplication, and shares out --jobs", async () => {
  // Node and clang are both made to act as they would there.
  const files = {
    "arm.cjs": 'Object.defineProperty(process, "arch", { value: "arm64" });',
    "p.gg": "{ x = !toFloat < !in; !out = $(x * 0.1 + sin(x) * exp(x / 9000) + pow(x, 0.3)) }",
  };
  const script = `set -e; each='--each --input jsonl --output jsonl'; seq 60000 >in
    CCC_OVERRIDE_OPTIONS='#^--target=aarch64-linux-gnu' NODE_OPTIONS='-r ./arm.cjs' ginger build p.gg $each
    aarch64-linux-gnu-objdump -d p >code; grep -cw fmul code >/dev/null
    grep -cwE 'fn?m(add|sub)|fml[as]' code || true
    ${QEMU.join(" ")} p --jobs 3 in >arm; ginger eval p.gg $each in | cmp - arm; wc -l <arm`;
  expect(await shell(script, files)).toMatchObject({ stdout: "0\n60000\n", stderr: "" });
});
