// One record that does not fit in the evaluator's heap is a `limit` error, and never an abort of V8.
import { expect, it } from "vitest";
import { shell } from "../harness/shell.js";

const MEGABYTE = 1_000_000;

/** `unit`, repeated to fill so many megabytes. */
const filled = (unit, megabytes) => unit.repeat((megabytes * MEGABYTE) / unit.length);

// biome-ignore format: one row for each reader or writer
it.concurrent.each([
  ["the quick JSON reader", "--flatten", () => `[${filled('{"a":1},', 9)}1]`],
  ["the exact JSON reader", "--lenient", () => `[NaN,${filled("1,", 6)}1]`],
  ["the repair of surrogates", "--lenient", () => `"${filled("\\ud800", 9)}"`],
  ["a line", "--input lines", () => `€${filled("a", 24)}`],
  ["Windows-1252", "--input lines --encoding latin1", () => Buffer.alloc(12 * MEGABYTE, 0x80)],
  ["a row", "--input csv", () => `a,b\n${filled("xy,", 9)}`],
  ["a quoted cell", "--input csv", () => `a\n"${filled('a""', 9)}"`],
  ["a printed value", "--input gg", () => `[${filled("1,", 2)}1]`],
  ["the JSON writer", "--input lines", () => `€${filled("\x01", 2.5)}`],
  ["the printed form", "--input lines --output gg", () => `€${filled("\x01", 2.5)}`],
])("%s", async (_, options, input) => {
  const script = `NODE_OPTIONS=--max-old-space-size=32 ginger query . ${options} input > /dev/null`;
  expect(await shell(script, { input: input() })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error\[limit\]: the program ran out of memory/),
  });
});
