import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { evaluate, formula } from "../index.js";
import { check, draw, expand, explain, format, GingerError } from "./index.js";

it("checks with the host's scope and modules", () => {
  const source = '{ lib = !import < "lib.gg"; !out = (lib.a, vat, isAdmn) }';
  const options = { filename: "rule.gg", scope: { vat: 1 }, load: () => "{ a = 1 }" };
  expect(check(source, options)).toMatchObject([
    { file: "rule.gg", line: 1, column: 49, severity: "warning" },
  ]);
  expect(check("1 +", { formula: true })).toMatchObject([{ code: "syntax", severity: "error" }]);
});

describe("checking patterns", () => {
  const rule = (patterns) => patterns.map((pattern) => `matches(., "${pattern}")`).join(" or ");
  const costly = Array.from({ length: 280 }, (_, at) => `(?:a{1000}){4}${at}`);

  it("spends one budget on all, and says where it ran out", () => {
    const problems = check(rule(["(", ...costly]), { formula: true, maxSteps: 300_000 });
    expect(problems).toMatchObject([
      { code: "range", column: 1 },
      { code: "limit", severity: "warning", message: expect.stringContaining("300000 steps") },
    ]);
    expect(check(rule(costly.slice(-1)), { formula: true, maxSteps: 300_000 })).toEqual([]);
  });

  it("has a budget by default", () => {
    expect(check(rule(costly), { formula: true })).toMatchObject([{ code: "limit" }]);
  });

  it("pays once for a pattern that is repeated, and not for a module's", () => {
    const source = `{ lib = !import < "lib.gg"; !out = $(lib.f(.) or ${rule(["a", "("])} or ${Array.from({ length: 100 }, (_, at) => `matches(.[${at}], "\\\\pL")`).join(" or ")}) }`;
    const load = () => `{ f = { !out = $(${rule(costly)}) } }`;
    expect(check(source, { load, maxSteps: 10_000 })).toMatchObject([{ code: "range" }]);
  });
});

it("formats, expands and draws a bare formula", () => {
  const options = { formula: true };
  expect(format(".a*2+1", options)).toBe(".a * 2 + 1\n");
  expect(evaluate(expand(".a*2+1", options), { a: 3 })).toBe(7);
  expect(draw(".a*2+1", { ...options, format: "svg" })).toMatch(/^<svg /);
});

it("formats a long formula as one that means the same", () => {
  const long = `${Array.from({ length: 30 }, (_, at) => `.a*${at}`).join("+")}>9?"yes":"no"`;
  const formatted = format(long, { formula: true });
  expect(formatted.split("\n").every((line) => line.length <= 100)).toBe(true);
  expect(expand(formatted, { formula: true })).toBe(expand(long, { formula: true }));
});

it("explains with the getters and host calls of an ordinary run", () => {
  const observe = (run) => {
    const log = [];
    const counted = (name, value) => ({ enumerable: true, get: () => log.push(name) && value });
    const user = Object.defineProperties(
      {},
      { age: counted("age", 20), secret: counted("secret", 1) },
    );
    const scope = { twice: (f, x) => log.push("twice") && f(f(x)) };
    return [run("twice(n => n + 1, .user.age)", { user }, { scope }), log];
  };
  expect(
    observe((text, input, options) => explain(text, input, { ...options, formula: true }).result),
  ).toEqual(observe((text, input, options) => formula(text, options).run(input)));
});

it.each([
  ['match(., 1 => "one", 2 => "two", _ => "many")', '2 => "two"', ['1 => "one"', '_ => "many"']],
  ["match(., 1 => 2, 2 => 1)", "2 => 1", ["1 => 2"]],
  ["match(., 1 => 7, 2 => 7, _ => 7)", "2 => 7", ["1 => 7", "_ => 7"]],
  ["match((., 1), (2, 2) => 7, (2, _) => 8, _ => 2)", "(2, _) => 8", ["(2, 2) => 7", "_ => 2"]],
  ["match(., 1 => . + 1, 2 => [. + 1])", "2 => [. + 1]", ["1 => . + 1"]],
  ['. > 3 ? 3 : . > 1 ? "some" : 1', '"some"', ["3", "1"]],
  ["if(. > 1, 5, 1)", "5", ["1"]],
])("lists the one branch that %s takes", (source, winner, losers) => {
  const { edges } = explain(source, 2, { formula: true });
  const stateOf = (branch) => edges.find(({ text }) => text === branch)?.state;
  expect(stateOf(winner)).toBe("evaluated");
  for (const loser of losers) expect(stateOf(loser), loser).toBe("skipped");
});

it("gives the error of a run with the edge that failed", () => {
  const { error, edges, draw } = explain("1 + 6 / .", 0, { formula: true });
  expect(error.code).toBe("arithmetic");
  expect(edges.map(({ text, state }) => [text, state])).toEqual([
    ["1 + 6 / .", "unfinished"],
    ["6 / .", "failed"],
    [".", "evaluated"],
  ]);
  expect(draw()).toContain("✗ failed");
});

it.each([
  () => check(1),
  () => format("{", {}),
  () => expand("{}", null),
  () => draw("{}", { format: "png" }),
  () => explain("{ !out = 1 }", 0, { maxStep: 1 }),
  () => explain("{ !out = !nope }"),
])("refuses %s", (call) => expect(call).toThrow(GingerError));

it("needs nothing of Node's", () => {
  const { errors } = buildSync({
    entryPoints: ["tools/index.ts"],
    bundle: true,
    platform: "browser",
    write: false,
  });
  expect(errors).toEqual([]);
});
