import { expect, it } from "vitest";
import { COMMAND, problemsOfSource } from "../../conformance/harness/harness.js";
import { shell } from "../../conformance/harness/shell.js";

const NEGATE = "{ !out = !neg < !in }";
const PASSING = `* expect: 1 => -1\n* expect: red => error[type] at 3:10\n${NEGATE}`;

it("searches the current folder, and passes over files with no expectations", async () => {
  const files = { "-a é.gg": PASSING, "lib/b.gg": `* expect: 2 => -2\n${NEGATE}`, "c.gg": "{" };
  expect(await shell("ginger test", files)).toEqual({
    status: 0,
    stdout: "ok   -a é.gg: 2 passed\nok   lib/b.gg: 1 passed\n3 passed\n",
    stderr: "",
  });
});

it("shows the error that a run gave in place of its result, and goes on", async () => {
  const files = { "a.gg": `* expect: red => 1\n${NEGATE}`, "b.gg": PASSING };
  const { status, stdout } = await shell("ginger test", files);
  expect(status).toBe(1);
  expect(stdout).toMatchInlineSnapshot(`
    "a.gg:1:1: error[test]: expected a result, but got this:
      1 | * expect: red => 1
        | ^^^^^^^^^^^^^^^^^^
        a.gg:2:10: error[type]: !neg needs a number, but got the name \`red\`
          2 | { !out = !neg < !in }
            |          ^^^^
    FAIL a.gg: 0 passed, 1 failed
    ok   b.gg: 2 passed
    2 passed, 1 failed
    "
  `);
});

it("fails a file with a malformed expectation", async () => {
  const { status, stdout, stderr } = await shell("ginger test", {
    "a.gg": `* expect: 1 -> -1\n${NEGATE}`,
  });
  expect(status).toBe(1);
  expect(stderr).toContain("a.gg:1:1: error[syntax]: this expectation has no `=>`");
  expect(stdout).toContain("FAIL a.gg");
});

it.each([
  ["ginger test", "there are no expectations in this folder"],
  ["ginger test absent.gg", "cannot read absent.gg"],
])("does not pass when `%s` has nothing to run", async (command, message) => {
  const { status, stderr } = await shell(command, { "a.gg": NEGATE });
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

it("with --native, runs the executable too, and names the backend that fails", async () => {
  // Only the evaluator takes a graph as a VALUE.
  const files = {
    "a.gg": "* expect: 1 => int\n* expect: { !out = 1 } => function\n{ !out = !kind < !in }",
    "b.gg": "* expect: => error[name] at 2:10\n{ !out = !nope }",
  };
  const { status, stdout } = await shell("ginger test --native", files);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^a\.gg:2:1: error\[test\]: native: expected a result/);
  expect(stdout).toContain("FAIL a.gg: 1 passed, 1 failed\nok   b.gg: 1 passed\n");
});

it("with --native and no toolchain, says once what to install", async () => {
  const files = { "a.gg": PASSING, "b.gg": PASSING };
  const script = `ln -s '${process.execPath}' .bin/node; PATH="$PWD/.bin" ginger test --native`;
  const { status, stdout, stderr } = await shell(script, files);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^error\[toolchain\]: .*\n {2}hint: install it with .*\n$/);
});

it("stops a program that writes without end", async () => {
  const line = "x".repeat(10_000);
  const source = `{ !out = !unfold < ({ !out = ("${line}", 0) }, 0) }`;
  const problems = await problemsOfSource(source, [{ args: ["--output", "lines"] }], [COMMAND]);
  expect(problems).toEqual(["case 1: eval: the program wrote more than 64 MiB"]);
});
