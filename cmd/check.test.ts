import { describe, expect, it } from "vitest";
import { shell } from "../conformance/harness/shell.js";

const FILES = {
  "clean.gg": '{ !out = !fail < "it is not run" }',
  "warned.gg": "{ total = 1; !out = (total, totl) }",
  "app/a.gg": '{ m = !import < "m.gg"; !out = m.x }',
  "app/b.gg": '{ m = !import < "./m.gg"; !out = !nope }',
  "app/m.gg": "{ x = x }",
  "app/.hidden/skipped.gg": "{",
  "app/node_modules/skipped.gg": "{",
};

describe.concurrent("ginger check", () => {
  it.each([
    ["clean.gg", 0, /^$/],
    ["warned.gg", 0, /^warned.gg:1:29: warning\[unbound\].*did you mean `total`.*\n1 warning\n$/s],
    ["--deny-warnings warned.gg", 1, /\n1 warning\n$/],
    ["--deny-warnings clean.gg", 0, /^$/],
    ["- < warned.gg", 0, /^<stdin>:1:29: /],
    ["app", 1, /^app\/m.gg:1:3: error\[cycle\].*\napp\/b.gg:1:34: error\[name\].*\n2 errors\n$/s],
    ["", 1, /\n2 errors, 1 warning\n$/],
    ["no.gg warned.gg", 2, /^error\[input\]: cannot read no.gg: there is no such file or folder\n/],
  ])("%s ends with %i", async (args, status, report) => {
    expect(await shell(`ginger check ${args}`, FILES)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringMatching(report),
    });
  });

  it("writes JSON to stdout", async () => {
    const { status, stdout, stderr } = await shell("ginger check --format json app/m.gg", FILES);
    expect([status, stderr]).toEqual([1, ""]);
    expect(JSON.parse(stdout)).toEqual([
      {
        ...{ file: "app/m.gg", line: 1, column: 3, endLine: 1, endColumn: 4 },
        ...{ severity: "error", code: "cycle", message: "`x` depends on itself" },
        hint: "only graph literals may form a cycle",
      },
    ]);
  });
});
