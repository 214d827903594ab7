import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../conformance/harness/harness.js";
import { shell } from "../conformance/harness/shell.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const FILES = { "examples/fib.gg": read("examples/fib.gg"), "bad.gg": "{ a = ", "old.svg": "old" };

describe.concurrent("ginger graph", () => {
  it("still gives docs/fib.svg, as `ginger graph examples/fib.gg -o docs/fib.svg`", async () => {
    const { stdout } = await shell("ginger graph examples/fib.gg -o old.svg && cat old.svg", FILES);
    expect(stdout).toBe(read("docs/fib.svg"));
  });

  it.each([
    ["", /^╭┄ <stdin> /],
    ["--format svg", /^<svg /],
    ["-o out.dot && cat out.dot", /^digraph /],
    ["-o out.JSON && cat out.JSON", /^\{"title":"<stdin>"/],
    ["--format dot -o out.svg && cat out.svg", /^digraph /],
  ])("picks the format from `%s`", async (args, start) => {
    const { stdout } = await shell(`ginger graph - < examples/fib.gg ${args}`, FILES);
    expect(stdout).toMatch(start);
  });

  it("draws one function, as written or expanded", async () => {
    const files = {
      "p.gg": "{ outer = { inner = x => $(x * 2); !out = inner < 1 }; !out = outer < 0 }",
    };
    const draw = (args) => shell(`ginger graph p.gg --function ${args}`, files);
    expect((await draw("outer.inner")).stdout).toMatch(/^╭┄ outer.inner .*│ x \* 2 │/s);
    expect((await draw("outer.inner --expand")).stdout).toMatch(/^╭┄ outer.inner .*!mul/s);
    expect((await draw("inner")).stderr).toContain("did you mean `outer.inner`?");
  });

  it.each([
    ["bad.gg -o old.svg", 1, "bad.gg:1:7: error[syntax]"],
    ["old.svg -o ./old.svg", 2, "the output would replace the program old.svg"],
    ["examples", 2, "cannot read examples: it is a folder"],
    ["examples/fib.gg -o examples", 2, "cannot write examples: it is a folder"],
    ["examples/fib.gg --function nothing", 2, "has no function `nothing`"],
    ["examples/fib.gg -o no/fib.svg", 2, "cannot write no/fib.svg: its folder does not exist"],
    ["examples/fib.gg -o /dev/full", 1, "error[limit]: cannot write /dev/full: the disk is full"],
    ["examples/fib.gg --format png", 2, "text, svg, dot, json"],
  ])("refuses %s, and leaves the folder as it was", async (args, status, message) => {
    expect(
      await shell(`ginger graph ${args}; echo $?; ls -A | xargs; cat old.svg`, FILES),
    ).toMatchObject({
      stdout: `${status}\n.bin bad.gg examples old.svg\nold`,
      stderr: expect.stringContaining(message),
    });
  });
});

describe.concurrent("ginger graph --run", () => {
  it.each([
    ["svg", /class="explained skipped".*class="remark"[^>]*> ⇒ 5</s],
    ["dot", /label="loop · 6 calls".*!out ⇒ 5"/s],
    ["json", /"label":"!out","span":\{[^}]*\},"state":"evaluated","value":"5"/],
  ])("writes the values in %s", async (format, pattern) => {
    const { stdout } = await shell(
      `ginger graph examples/fib.gg --run 5 --format ${format}`,
      FILES,
    );
    expect(stdout).toMatch(pattern);
  });

  it("draws a run that fails, and reports the error as eval does", async () => {
    const { stdout, stderr, status } = await shell("ginger graph --formula '1 / (. + 2)' --run -2");
    expect([stdout.includes("1 / • ✗ failed"), status]).toEqual([true, 1]);
    expect(stderr).toContain("error[arithmetic]");
  });

  it("refuses input without --run", async () => {
    const { stderr } = await shell("ginger graph examples/fib.gg --input json", FILES);
    expect(stderr).toContain("--input needs --run");
  });

  it("keeps no stream, so a long one fits a small heap", async () => {
    const formula = "range(0, .) |> lazyMap(n => (n, [n, n, n, n])) |> lazyMap(p => 1) |> sum";
    const command = `NODE_OPTIONS=--max-old-space-size=96 ginger graph --formula '${formula}' --run 500000`;
    expect((await shell(command)).stdout).toContain("!out ⇒ 500000");
  });
});
