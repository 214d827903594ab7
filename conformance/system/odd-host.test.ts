// A library answers as the evaluator does, whatever its host has done to floats and to stacks.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { QEMU } from "../harness/emulated.js";
import { ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

/** These constants take 320 kB, which is more than the stack of the host's threads. */
const WORDS = Array.from({ length: 8000 }, (_, at) => `"word ${at}"`);

const FILES = {
  "host.c": readFileSync(join(ROOT, "conformance/system/odd-host.c"), "utf8"),
  "odd.gg": `{
    words = [${WORDS}];
    !out = $([.[0] / .[1], words[.[2]]]);
  }`,
};

const INPUTS = [
  "[1, 3, 0]",
  "[1e-308, 1000, 7999]",
  "[5e-324, 1, 1]",
  "[0.299999999999999988897769753748435, 1, 2]",
  "[1e308, 1e-10, 3]",
  "[1, 3",
].map((input) => `'${input}'`);

it.each([
  ["this machine", "", "cc", ""],
  ["64-bit ARM", "--target aarch64-linux-gnu", "aarch64-linux-gnu-gcc", QEMU.join(" ")],
])("on %s", async (_, target, cc, emulator) => {
  const script = `ginger build odd.gg --emit library ${target}; ${cc} host.c ./libodd.so -lm -o host
    ${emulator} ./host ${INPUTS.join(" ")}; echo ---
    for input in ${INPUTS.join(" ")}; do
      printf %s "$input" | ginger eval odd.gg --input json --output json 2>&1
    done`;
  const { stdout, stderr } = await shell(script, FILES);
  const [library, evaluator] = stdout.split("---\n");
  expect(stderr + library).toBe(evaluator);
  expect(library).toMatch(
    /^\[0\.3333333333333333,"word 0"\]\n.*error\[arithmetic\].*error\[input\]/s,
  );
});
