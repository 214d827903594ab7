import { describe, expect, it } from "vitest";
import { shell } from "../conformance/harness/shell.js";

describe.concurrent("--formula", () => {
  it.each([
    ["ginger eval --formula '.[0] * .[1]' 6 7", "42\n"],
    ["ginger eval --formula '-abs(.)' -5", "-5\n"],
    ["ginger eval --max-steps 99 --formula '-abs(.)' 5", "-5\n"],
    [`echo '{"net": 80}' | ginger eval --formula '.net + 1' --input json`, "81\n"],
    ["ginger build --formula '-. * 2' && ./formula 4", "-8\n"],
    ["ginger graph --formula '. + 1' --format dot | head -c 7", "digraph"],
  ])("runs %s", async (script, stdout) => {
    expect(await shell(script)).toEqual({ status: 0, stdout, stderr: "" });
  });

  it.each([
    ["eval --formula '1 + nope'", 1, /^<formula>:1:5: error\[name\]/],
    ["build --formula '1 +'", 1, /^<formula>:1:4: error\[syntax\]/],
    ["eval --formula 1 -e '{}'", 2, /cannot be used with/],
    ["build --formula 1 a.gg", 2, /a FILE or --formula, but not both/],
    ["graph", 2, /needs a FILE, or --formula/],
  ])("refuses ginger %s", async (args, status, message) => {
    expect(await shell(`ginger ${args}`)).toEqual({
      status,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});
