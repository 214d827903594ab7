// The limits on source text, in the commands that work on it, with 2 GiB of address space.
import { describe, expect, it } from "vitest";
import { withEditor } from "../harness/editor.js";
import { shell } from "../harness/shell.js";

const CAP = "ulimit -v 2097152";

const chainOf = (count) =>
  Array.from({ length: count }, (_, at) => `x${at + 1} = x${at};`).join("\n");
const nested = (depth) => `${"(1, ".repeat(depth)}1${")".repeat(depth)}`;

/** Every minimum of the language at once: size, bindings, a `<` chain, and brackets. */
const LARGE = `* expect: 7 => (7, 2, 7)
{
x0 = ${"!neg < ".repeat(10_000)}!in;
${chainOf(100_000)}
tuples = ${nested(255)};
graphs = ${"{ !out = ".repeat(255)}!in${" } < !in".repeat(255)};
!out = (x100000, !size < tuples, graphs);
} *`.padEnd(8 << 20, "-");

describe.concurrent("at the stated limits", () => {
  it.each([
    ["check --deny-warnings p.gg", /^$/],
    ["fmt p.gg", /^p.gg\n$/],
    ["graph p.gg", /^╭┄ p.gg .* x100 .*not drawn/s],
    ["graph p.gg --format dot | grep -c 'label=\"x[0-9]'", /^100001\n$/],
    ["test p.gg", /\n1 passed\n$/],
    ["repl p.gg <<< 'p < 7'", /^\(7, 2, 7\)\n$/],
  ])("ginger %s works", async (command, output) => {
    expect(await shell(`${CAP}; ginger ${command}`, { "p.gg": LARGE })).toEqual({
      status: 0,
      stdout: expect.stringMatching(output),
      stderr: command.startsWith("repl") ? expect.stringMatching(/^skipped x0, [^\n]*\n$/) : "",
    });
  });

  it("the language server works", () =>
    withEditor({}, async (editor) => {
      editor.open("p.gg", LARGE);
      expect(await editor.diagnosticsOf("p.gg")).toEqual([]);
      expect(await editor.ask("definition", "p.gg", { line: 100_005, character: 9 })).toMatchObject(
        {
          range: { start: { line: 100_002 } },
        },
      );
    }));
});

describe.concurrent.each([
  ["bindings", `{ (${"x,".repeat(300_000)}) = 1 }`],
  ["brackets", `{ !out = ${nested(1_000_000)} }`],
])("far past the limit on %s", (_, text) => {
  it("each command refuses", async () => {
    const commands = ["check", "fmt", "graph", "test", "repl"];
    const script = `${CAP}; for command in ${commands.join(" ")}; do
      ginger $command p.gg 2>&1 | grep -m1 -o 'error.limit.'; done`;
    const { stdout } = await shell(script, { "p.gg": `* expect: => 1\n${text}` });
    expect(stdout).toBe("error[limit]\n".repeat(commands.length));
  });

  it("the language server says so", () =>
    withEditor({}, async (editor) => {
      editor.open("p.gg", text);
      expect(await editor.diagnosticsOf("p.gg")).toMatchObject([{ code: "limit" }]);
    }));
});

it("the REPL has room for a value a million deep, and survives using up memory", async () => {
  const entries = [
    "x = !size < !show < !reduce < ({ !out = (0 < !in, 1) }, 0, !range < (0, 1000000))",
    "!size < !reverse < !range < (0, 10000000000)",
    "x",
  ];
  expect(await shell(`${CAP}; ginger repl`, {}, entries.join("\n"))).toMatchObject({
    stdout: "5000001\n",
    stderr: expect.stringContaining("error[limit]: the program ran out of memory"),
  });
});
