// The static errors of macros, their bounds, and that they change nothing by themselves.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { programs, textOf } from "../conformance/fuzz/programs.js";
import { shell } from "../conformance/harness/shell.js";
import { compile } from "../index.js";

function errorOf(bindings, options) {
  try {
    compile(`{ ${bindings} }`, options);
  } catch (error) {
    return error;
  }
  throw new Error("the program compiles");
}

const SAME = "same = !macro < e => e";
const giving = (data) => `m = !macro < e => ${data}; !out = m < 1`;

it.each([
  [`${SAME}; !out = !map < (same, [1])`, "form", "is not a value"],
  [`${SAME}; other = same; !out = 1`, "form", "is not a value"],
  ["!out = { m = !macro < e => e; !out = 1 }", "form", "whole of a binding"],
  ["!out = !macro < e => e", "form", "whole of a binding"],
  ["n = !in; m = !macro < e => ('literal, n); !out = 1", "form", "the file's `!in`"],
  ["m = !macro < e => ('literal, rate < 1); !out = 1", "form", "the host's `rate`"],
  ["!out = ~x", "form", "only inside `!code`"],
  [`${SAME}; x = 1; !out = same < ~x`, "form", "only inside `!code`"],
  ["m = !macro < 5; !out = m < 1", "type", "needs a function"],
  [giving("5"), "form", "an edge as data"],
  [giving("('literal, [])"), "form", "a number or a string"],
  [giving('(\'name, "a b", 0)'), "form", "the text of a name"],
  [giving("('graph, [(e, e)])"), "form", "a name to bind"],
  [giving('!code < !import < "m.gg"'), "form", "cannot write `!import`"],
  [giving("!code < !nope"), "name", "no builtin `!nope`"],
  [giving("!quot < (1, 0)"), "arithmetic", "divided by zero"],
  [
    "m = !macro < e => !code < { !out = ~e }; !out = m < !recur < 1",
    "form",
    "a graph that a macro wrote",
  ],
  ["m = !macro < e => m < 1; !out = 1", "cycle", "needs its own expansion"],
  [
    "a = !macro < e => k; k = b < 1; b = !macro < e => a < 1; !out = 1",
    "cycle",
    "its own expansion",
  ],
  [`${SAME}; !out = $(same(totl))`, "name", "`totl` is not bound"],
])("%s is refused", (bindings, code, words) => {
  const scope = { rate: () => expect.unreachable() };
  expect(errorOf(bindings, { scope })).toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

describe("expansion is bounded", () => {
  const doubled = (edge) => `!reduce < ((x, _) => !code < ${edge}, e, !range < (0, 60))`;
  const twoGraphs =
    "!reduce < (((a, b), _) => (!code < { !out = (~a, ~b) }, !code < { !out = (~b, ~a) }), (e, e), !range < (0, 60))";

  it.each([
    ["a loop", giving("{ !out = !recur < !in } < 1"), "steps"],
    ["an endless list", giving("('tuple, !unfold < (x => (x, x), e))"), "steps"],
    ["an endless expansion", giving("!code < m < 1"), "expansions"],
    [
      "graphs in graphs",
      giving("!reduce < ((x, _) => !code < { !out = ~x }, e, !range < (0, 400))"),
      "graphs",
    ],
    ["exponentially many graphs", giving(`0 < ${twoGraphs}`), "steps"],
    ["exponentially many calls", giving("!code < (m < (~e, 0), m < (~e, 1))"), "expansions"],
  ])("against %s", (_, bindings, words) => {
    const error = errorOf(bindings, { maxSteps: 100_000 });
    expect(error).toMatchObject({ code: "limit", message: expect.stringContaining(words) });
    expect(error.diagnostics).toHaveLength(1);
  });

  it("with no maxSteps too", () => {
    expect(errorOf(giving("{ !out = !recur < !in } < 1")).message).toContain("10000000 steps");
  });

  it("and shared data stays shared, and a deep chain takes no stack", () => {
    expect(compile(`{ ${giving(doubled("$(~x + ~x)"))} }`).run()).toBe(2n ** 60n);
    const chain = "!reduce < ((x, _) => !code < !neg < ~x, e, !range < (0, 20000))";
    expect(compile(`{ ${giving(chain)} }`).run()).toBe(1);
  });
});

it("a macro that gives back its argument, alone or inside a graph, changes no random program", () => {
  const outcomeOf = (bindings) => {
    const traces = [];
    try {
      const trace = (line) => traces.push(line);
      return { result: compile(`{ ${bindings} }`, { trace }).run(), traces };
    } catch ({ code }) {
      return { code, traces };
    }
  };
  const macros = `${SAME}; inside = !macro < e => !code < { x = !in; !out = ~e } < 0`;
  const property = fc.property(programs, (program) => {
    const call = `!show < ${textOf(program)} < ${program.inputs[0]}`;
    const plain = outcomeOf(`!out = ${call}`);
    expect(outcomeOf(`${macros}; !out = same < ${call}`)).toEqual(plain);
    expect(outcomeOf(`${macros}; !out = inside < ${call}`)).toEqual(plain);
  });
  fc.assert(property, { seed: 16, numRuns: 150 });
});

describe("the tools", () => {
  const files = {
    "lib.gg": "{ _k = 2; scaled = !macro < e => !code < $(_k * ~e) }",
    "p.gg": `{ lib = !import < "./lib.gg"; helper = 4; spare = 5;
half = !macro < e => !code < { t = helper; !out = !quot < (t, ~e) } < ();
name = !macro < e => ('literal, !source < e);
!out = (half < !in, lib.scaled < 1, name < spare) }`,
  };

  it("blame the call, with a note that leads into the macro, on both backends", async () => {
    const { stderr } = await shell("ginger eval p.gg 0; ginger build p.gg && ./p 0", files);
    expect(stderr.match(/^p.gg:4:9: error\[arithmetic\]/gm)).toHaveLength(2);
    expect(stderr.match(/note: this code comes from the macro at p.gg:2:51/g)).toHaveLength(2);
  });

  it("find nothing unused or unbound, and show what was made", async () => {
    const script =
      "ginger check p.gg lib.gg && ginger fmt --expand p.gg && ginger graph --expand p.gg";
    const { status, stdout, stderr } = await shell(script, files);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain("!mul < (lib._k, 1)");
    expect(stdout).not.toContain("!macro");
  });

  it("define and use macros in the REPL", async () => {
    const entries = [
      "k = 3; wrap = e => !code < (k, ~e)",
      "pair = !macro < wrap",
      "$(pair(1 + 1))",
      'lib = !import < "./lib.gg"',
      "lib.scaled < 4",
      ":load lib.gg",
      "scaled < 5",
      "pair = 1",
      "pair",
    ];
    const outcome = await shell("ginger repl", files, `${entries.join("\n")}\n`);
    expect(outcome).toEqual({ status: 0, stdout: "(3, 2)\n8\n10\n1\n", stderr: "" });
  });
});
