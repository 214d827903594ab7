// What an expectation in a comment cannot say: pipes that stay open or close early, and raw bytes.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { build } from "../../compiler/index.js";
import { problemsOfSource, ROOT, writeFiles } from "../harness/harness.js";
import { shellIn, withRunning } from "../harness/shell.js";

const folder = mkdtempSync(join(tmpdir(), "ginger-streams-"));
const at = (name) => join(folder, name);
const shell = (script, stdin = "") => shellIn(folder, script, stdin);

beforeAll(async () => {
  writeFiles(folder, {
    "trace.gg": "{ !out = !lazyMap < (!trace, !in) }",
    "echo.gg": "{ !out = !in }",
  });
  await build(at("trace.gg"), { out: at("trace"), checkLeaks: true });
  await build(at("echo.gg"), {
    out: at("echo"),
    checkLeaks: true,
    input: "lines",
    output: "jsonl",
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

describe.concurrent.each([
  ["the evaluator", (name) => `ginger eval '${at(name)}.gg'`],
  ["an executable", (name) => `'${at(name)}'`],
])("%s", (_, commandFor) => {
  const filter = (name, mode) => `${commandFor(name)} --input ${mode} --output ${mode}`;

  it.each(["lines", "jsonl"])("answers each line of %s before it waits for the next", (mode) =>
    withRunning(filter("echo", mode), {}, async (running) => {
      for (const line of ["1\n", '"é"\n', "[2]\n"]) {
        running.send(line);
        expect(await running.until("\n")).toBe(line);
      }
      running.child.stdin.end();
      expect(await running.ended).toBe(0);
    }),
  );

  it("ends quietly when the reader of an endless stream has had enough", async () => {
    const outcome = await shell(`${filter("echo", "lines")} < <(yes 2> /dev/null) | head -n 2`);
    expect(outcome).toEqual({ status: 0, stdout: "y\ny\n", stderr: "" });
  });

  it("keeps stdout and stderr in order", async () => {
    const { stdout } = await shell(`${filter("trace", "jsonl")} 2>&1`, "1\n2\nthree\n");
    expect(stdout).toMatch(/^trace: 1\n1\ntrace: 2\n2\nerror\[input\]: .*line 3/);
  });
});

it("an executable has the modes of its build, unless it is given others", async () => {
  expect((await shell("./echo", "a\n1\n")).stdout).toBe('"a"\n"1"\n');
  expect((await shell("./echo --input args b")).stdout).toBe('"b"\n');
  expect((await shell("./echo --output gg", "a\n")).stdout).toBe('["a"]\n');
});

it("only the evaluator takes a graph as a VALUE", async () => {
  expect((await shell("ginger eval trace.gg '[{ !out = 1 }]'")).stdout).toBe("[<fn>]\n");
  const refusal = { status: 2, stdout: "", stderr: expect.stringMatching(/^error\[input\]/) };
  expect(await shell("./trace '[{ !out = 1 }]'")).toEqual(refusal);
});

it.concurrent.each(["!lazyMap", "!lazyFilter", "!lazyTakeWhile"])(
  "the evaluator walks a %s in constant memory",
  async (builtin) => {
    const program = `{ !out = !size < ${builtin} < (!abs, !range < (-2000000, 0)) }`;
    const script = `NODE_OPTIONS=--max-old-space-size=48 ginger eval -e '${program}'`;
    expect(await shell(script)).toEqual({ status: 0, stdout: "2000000\n", stderr: "" });
  },
);

it.concurrent("stdin is read as people save it", async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const long = "é😀".repeat(50_000);
  const rows = [
    ["text", "\ufeffé\r\n", '"é\\r\\n"'],
    ["lines", "a\r\n\nb", '["a", "", "b"]'],
    ["lines", "a\rb\r", '["a", "b"]'],
    ["lines", `${long}\nb\n`, `["${long}", "b"]`],
    ["lines", utf16("é😀\r\nb"), '["é😀", "b"]'],
    ["jsonl", utf16("1\r\n\r\n[2]").swap16(), "[1, [2]]"],
    ["json", '\ufeff"a"', '"a"'],
    ["gg", "\ufeff(1,\u00a02)", "(1, 2)"],
  ];
  const cases = rows.map(([mode, stdin, printed]) => {
    return { args: ["--input", mode, "--output", "gg"], stdin, stdout: `${printed}\n` };
  });
  const windows1252 = {
    args: ["--input", "lines", "--output", "lines"],
    stdin: Buffer.from("tea\ncafé\n", "latin1"),
    stdout: "tea\n",
    error: { code: "input" },
  };
  expect(await problemsOfSource("{ !out = !in }", [...cases, windows1252])).toEqual([]);
});

it.concurrent("GNU parallel gives the word counts of a single process", async () => {
  for (const [name, input] of [
    ["mapper", "lines"],
    ["reducer", "jsonl"],
  ]) {
    const file = join(ROOT, `examples/word-count/${name}.gg`);
    await build(file, { out: at(name), input, output: "jsonl" });
  }
  const words = Array.from({ length: 20_000 }, (_, n) => `é${((n * n) % 1009) % 97}`);
  const text = words.map((word, n) => word + (n % 7 ? " " : "\n")).join("");
  const counts = [...new Set(words)]
    .sort()
    .map((word) => [word, words.filter((w) => w === word).length]);
  const expected = counts.map((pair) => `${JSON.stringify(pair)}\n`).join("");

  const run = (script) => shell(script, text);
  const single = await run("./mapper | ./reducer");
  const spread = await run("parallel --pipe --block 8k ./mapper | tee parts | ./reducer");
  expect(single).toEqual({ status: 0, stdout: expected, stderr: "" });
  expect(spread).toEqual(single);
  expect(Number((await run("wc -l < parts")).stdout)).toBeGreaterThan(5 * counts.length);
});
