// The limits of `ginger eval`, with 2 GiB of address space. conformance/cases/limits/ has those on depth.
import { describe, expect, it } from "vitest";
import { ROOT } from "../../conformance/harness/harness.js";
import { shell } from "../../conformance/harness/shell.js";

const capped = (script, files?) => shell(`ulimit -v 2097152; ${script}`, files);
const edge = (text, flags = "") =>
  capped(`ginger eval p.gg ${flags}`, { "p.gg": `{ !out = ${text} }` });
const refusal = (text, status = 1) => ({ status, stdout: "", stderr: expect.stringMatching(text) });
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

describe.concurrent("ginger eval", () => {
  it("runs 100,000 bindings in a chain, a `<` chain of 10,000, and 8 MiB", async () => {
    const source = `{ x0 = ${"!neg < ".repeat(10_000)}!in;
      ${lines(100_000, (at) => `x${at + 1} = !neg < x${at};`)}
      !out = x100000 } *`.padEnd(8 << 20, "-");
    expect((await capped("ginger eval p.gg 7", { "p.gg": source })).stdout).toBe("7\n");
  });

  it("refuses at once a module that cannot fit", async () => {
    const files = {
      "p.gg": '{ m = !import < "./m.gg"; !out = m.x0 }',
      "m.gg": `{ ${lines(240_000, (at) => `x${at} = !add < (!neg < x${at + 1}, 1, 2);`)} }`,
    };
    expect(await capped("ginger eval p.gg", files)).toEqual(refusal(/limit.*m.gg is too large/));
  });

  it("takes brackets 256 deep in a value and 1,000 in JSON, and refuses far more", async () => {
    const nested = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}`;
    const run = (mode, depth) =>
      capped(`ginger eval p.gg --input ${mode} < in`, {
        "p.gg": "{ !out = !in }",
        in: nested(depth),
      });
    expect((await run("gg", 256)).stdout).toBe(`${nested(256)}\n`);
    expect((await run("json", 1000)).stdout).toBe(`${nested(1000)}\n`);
    expect(await run("gg", 1e6)).toEqual(refusal(/^error\[input\]/, 2));
    expect(await run("json", 1e6)).toEqual(refusal(/^error\[input\]/, 2));
  });

  const doubled = (times) =>
    `!reduce < ({ x = 0 < !in; !out = !concat < (x, x) }, "ab", !range < (0, ${times}))`;

  it.each([
    ["a string that is too long", doubled(40)],
    ["one builtin's huge result", `!split < (${doubled(26)}, "")`],
    ["a list that grows", "!reverse < !range < (0, 10000000000)"],
  ])("runs out of memory on %s", async (_, text) => {
    expect(await edge(`!size < ${text}`)).toEqual(refusal(/error\[limit\]: .* out of memory/));
  });

  it("stops after --max-steps", async () => {
    expect(await edge("!recur < 1", "--max-steps 1000")).toEqual(refusal(/more than 1000 steps/));
    expect((await edge("!sum < !range < (0, 9)", "--max-steps 1000")).stdout).toBe("36\n");
  });

  // With a heap of 32 MB, keeping the lines would be the end.
  it.each(["direct", "named", "captured", "helper"])("lets go of a %s stream", async (name) => {
    const { stdout } = await shell(`head -n 500000 < <(yes $(printf %0100d 0) 2> /dev/null) |
      NODE_OPTIONS=--max-old-space-size=32 ginger eval '${ROOT}/bench/streams/${name}.gg' --input lines`);
    expect(stdout).toMatch(/50000000|100000002/);
  });
});
