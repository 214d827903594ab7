import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shell, withRunning } from "../../conformance/harness/shell.js";

const FILES = {
  "lib.gg": "{ double = { !out = !mul < (!in, 2) }; loud = !trace < 7; _secret = 1 }",
  "split.gg": "{ split = 1; main = 2; (a, b) = !in; !out = a }",
  "next.gg": "{ step = 1; !out = !add < (!in, step) }",
};

describe.concurrent("from a pipe, the REPL", () => {
  it.each([
    [
      "prints the values of edges",
      ['!concat < ("a", "b")', "", "* nothing", "[1, 'x]"],
      ['"ab"', "[1, x]"],
    ],
    ["remembers bindings", ["(a, b) = (1, 2); c = 3", "!add < (a, b, c)"], ["6"]],
    [
      "reads on while a bracket is open",
      ["f = {", '  !out = (!in, "(") * )', "}", "f <", "1"],
      ['(1, "(")'],
    ],
    [
      "reads on after `=>`, and in a formula or a hole",
      ["f = x =>", "  $(x", "  * (2", "  * 3)) * (", '$"{f(1)} ({size(")") *', '2}"'],
      ['"6 (2"'],
    ],
    [
      "explains an operator",
      [":help |>"],
      ["x |> f(a)", "  `f(a, x)`: `x` becomes the last argument."],
    ],
    ["evaluates a binding once", ["x = !trace < 1", "(x, x)", "x"], ["trace: 1", "(1, 1)", "1"]],
    [
      "leaves functions what they captured",
      ["x = 1", "f = { !out = x }", "x = 2", "(f < 0, x)"],
      ["(1, 2)"],
    ],
    [
      "takes recursion by name, a million deep",
      ["n = { !out = !if < (!in, !add < (1, n < !sub < (!in, 1)), 0) }", "n < 1000000"],
      ["1000000"],
    ],
    [
      "imports a module once",
      ['m = !import < "lib.gg"', "m.double < m.loud", "m.loud"],
      ["trace: 7", "14", "7"],
    ],
    ["loads a program as a function", [":load next.gg", "(next < 5, step)"], ["(6, 1)"]],
    [
      "says what a file has that it cannot load",
      [":load split.gg"],
      [
        "skipped a, b, which need the program's !in",
        "skipped the program itself, since the file binds the name main",
      ],
    ],
    ["explains a builtin", [":help neg"], ["!neg < a", "  `a` with the other sign."]],
    ["stops at :quit", ["1", ":q", "2"], ["1"]],
  ])("%s", async (_, typed, answers) => {
    expect(await shell("ginger repl 2>&1", FILES, typed.join("\n"))).toEqual({
      status: 0,
      stdout: `${answers.join("\n")}\n`,
      stderr: "",
    });
  });

  it("survives every error, and binds nothing of an entry that fails", async () => {
    const typed = [
      ...["x = 1", "x = 2; y = !div < (1, 0)", ")", "!nope", "f < 1", ":load missing.gg"],
      ...[":lod", ":help revrse", 'm = !import < "lib.gg"', "m._secret", "x", ":reset", "x", "(1,"],
    ];
    const { status, stdout, stderr } = await shell("ginger repl", FILES, typed.join("\n"));
    expect([status, stdout]).toEqual([0, "1\nx\n"]);
    expect(
      Array.from(stderr.matchAll(/(?:error|warning)\[(\w+)/g), ([, code]) => code).join(" "),
    ).toBe("arithmetic syntax name type input input input import unbound syntax");
    expect(stderr).toContain("did you mean `:load`?");
  });

  it("gives a lazy list's own error each time that it is read", async () => {
    const typed = "xs = !lazyMap < ({ !out = !div < (1, !in) }, [1, 0])\nxs\nxs";
    const { stderr } = await shell("ginger repl", {}, typed);
    expect(stderr.match(/error\[\w+/g)).toEqual(["error[arithmetic", "error[arithmetic"]);
  });

  it("draws and times, after loading the file that it is given", async () => {
    const typed = ":graph next\n:graph !neg < step\n:time next < 1\n:time\n5";
    const { stdout } = await shell("ginger repl next.gg", FILES, typed);
    expect(stdout).toMatch(
      / next .*!add.*╯\n╭.*!neg.*╯\n2\ntime: [\d.]+ ms\ntiming is on\n5\ntime: /s,
    );
  });
});

describe.concurrent("in a terminal, the REPL", () => {
  const [UP, CTRL_C, CTRL_D] = ["\x1b[A", "\x03", "\x04"];
  const inTerminal = (files, talk) =>
    withRunning("script -qec 'stty cols 80; exec ginger repl' /dev/null", files, async (repl) => {
      await repl.until("gg> ");
      /** By default it waits for the prompt of a later line. */
      const type = async (keys, awaited) => {
        repl.send(keys);
        if (!awaited) await repl.until("\n");
        return repl.until(awaited ?? "gg> ");
      };
      await talk(type, repl);
      repl.send(CTRL_D);
      expect(await repl.ended).toBe(0);
    });

  it("ends an evaluation or an open entry at Ctrl-C, and goes on", () =>
    inTerminal({}, async (type) => {
      expect(await type("x = 41\r")).toContain("x = 41");
      await type("{ !out = !recur < !in } < !trace < 'started\r", "trace: started");
      expect(await type(CTRL_C, "gg> ")).toContain("interrupted");
      await type("(1,\r", "... ");
      await type(CTRL_C);
      expect(await type("!add < (x, 1)\r")).toContain("42");
    }));

  it("goes on with a lazy list that Ctrl-C cut short", () =>
    inTerminal({}, async (type) => {
      await type("spin = { !out = !if < (!in, !recur < !sub < (!in, 1), 7) }\r");
      await type("inner = !lazyMap < ({ !out = spin < !trace < !in }, [0, 100000000])\r");
      await type("outer = !lazyMap < (!neg, inner)\r");
      await type("!sum < outer\r", "trace: 100000000");
      expect(await type(CTRL_C, "gg> ")).toContain("interrupted");
      expect(await type("(outer, inner)\r")).toContain("([-7, -7], [7, 7])");
    }));

  it("gives back an entry of several lines whole", () =>
    inTerminal({}, async (type, { folder }) => {
      await type("!concat < ( * why\r", "... ");
      await type('  "a*",\r', "... ");
      await type('"b")\r');
      await type(UP, '!concat < ( "a*", "b")');
      expect(await type("\r")).toContain('"a*b"');
      const saved = readFileSync(join(folder, ".history"), "utf8");
      expect(saved).toBe('!concat < ( "a*", "b")\n'.repeat(2));
    }));

  it("completes commands, files, builtins and names", () =>
    inTerminal(FILES, async (type) => {
      for (const [start, rest, after, answer] of [
        [":lo", "ad", " next.gg", "loaded step, next"],
        [":load ne", "xt.gg", "", "loaded step, next"],
        ["!reve", "rse", " < [1, 2]", "[2, 1]"],
        ["!neg < st", "ep", "", "-1"],
        ["$([2 * 1, 3] |> reve", "rse", ")", "[3, 2]"],
      ]) {
        await type(start, start);
        await type("\t", rest);
        expect(await type(`${after}\r`)).toContain(answer);
      }
    }));

  it("keeps its history between sessions", () =>
    inTerminal({ ".history": "!mul < (6, 7)\n" }, async (type, { folder }) => {
      await type(UP, "(6, 7)");
      expect(await type("\r")).toContain("42");
      await type("'new\r");
      expect(readFileSync(join(folder, ".history"), "utf8")).toMatch(/^!mul.*\n'new\n$/s);
    }));
});
