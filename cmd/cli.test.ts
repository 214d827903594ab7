// What holds for all the commands.
import { describe, expect, it } from "vitest";
import { shell } from "../conformance/harness/shell.js";
import manifest from "../package.json";

const REQUEST = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "shutdown" });
const FILES = {
  "p.gg": "{ !out = (red, 1) }",
  "entries.txt": "1\n2\n",
  "request.txt": `Content-Length: ${REQUEST.length}\r\n\r\n${REQUEST}`,
};

describe.concurrent("the command line", () => {
  it("has a version, and help with examples", async () => {
    const { stdout } = await shell("ginger --version; ginger --help; ginger help graph");
    expect(stdout.split("\n")[0]).toBe(manifest.version);
    expect(stdout).toMatch(/Usage: ginger .*Examples:.*Usage: ginger graph .*Examples:/s);
  });

  it.each([
    ["", "Usage: ginger"],
    ["evla p.gg", "unknown command 'evla'\n  hint: Did you mean eval?"],
    ["p.gg 5", "hint: to run it: `ginger eval p.gg`"],
    ["run p.gg", "hint: `ginger eval FILE` runs a program"],
    ["eval", "eval needs a FILE, or -e SOURCE"],
    ["eval p.gg --inptu json", "unknown option '--inptu'"],
    ["eval p.gg --output xml", "the choices are text, gg, json, lines, jsonl"],
    ["eval p.gg --max-steps many", "It must be a whole number."],
    ["graph", "graph needs a FILE, or --formula TEXT"],
    ["fmt --chekc", "Did you mean --check?"],
  ])("refuses `ginger %s`", async (args, message) => {
    expect(await shell(`ginger ${args}`, FILES)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe.concurrent.each([
  "graph p.gg",
  "check --format json p.gg",
  "fmt - < p.gg",
  "repl < entries.txt",
  "eval --watch p.gg",
  "lsp < <(exec tail -f --pid $$ request.txt 2>&-)",
  "--help",
])("ginger %s", (command) => {
  it("ends quietly when nothing reads its output", async () => {
    const script = `exec 3> >(true); wait $!; ginger ${command} >&3`;
    expect(await shell(script, FILES)).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  it("says so when the disk is full", async () => {
    expect(await shell(`ginger ${command} > /dev/full`, FILES)).toMatchObject({
      status: 1,
      stderr: "error[limit]: cannot write to stdout: the disk is full\n",
    });
  });
});

it.concurrent.each(["check p.gg", "graph p.gg"])(
  "ginger %s has colour only in a terminal, and not under NO_COLOR",
  async (command) => {
    const inTerminal = `script -qec 'ginger ${command}' /dev/null`;
    const scripts = [inTerminal, `NO_COLOR=1 ${inTerminal}`, `ginger ${command} 2>&1`];
    const outcomes = await Promise.all(scripts.map((script) => shell(script, FILES)));
    expect(
      outcomes.map(({ stdout }) => [stdout.includes("red"), stdout.includes("\x1b[")]),
    ).toEqual([
      [true, true],
      [true, false],
      [true, false],
    ]);
  },
);
