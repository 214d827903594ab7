import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { compile, evaluate, formula } from "../../index.js";

const failure = (code, text) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
const same = (input, options?) => evaluate("{ !out = !in }", input, options);

it("compiles a bare formula, and lists the scope's names that it needs", () => {
  const rule = formula(".net * (1 + vat) + fee", { scope: { vat: 0.25, unused: 0, fee: 1 } });
  expect([rule.run({ net: 80 }), rule.names, rule.warnings]).toEqual([101, ["fee", "vat"], []]);
  expect(() => formula("1 + vta")).toThrow(expect.objectContaining({ code: "name", column: 5 }));
});

describe("warnings", () => {
  const source = '{ !out = !if < (isAdmn, "allow", \'deny) }';
  const scope = { isAdmin: false };

  it("name what is unbound and not quoted", () => {
    const { warnings } = compile(source, { scope });
    expect(warnings).toMatchObject([{ code: "unbound", line: 1, column: 17 }]);
    expect(String(warnings[0])).toContain("did you mean `isAdmin`?");
  });

  it("are errors under strict", () => {
    expect(() => compile(source, { scope, strict: true })).toThrow(failure("name", "isAdmn"));
    expect(() => compile("{ !out = !in * 2\n}", { strict: true })).toThrow(
      failure("syntax", "`*`"),
    );
    expect(compile("{ !out = isAdmin }", { scope, strict: true }).run()).toBe(false);
  });
});

describe("params", () => {
  const source = '{ !out = !show < (!param < "who", !param < ("n", 1), !param < ("x", 0.5)) }';

  it("replace those of compile one by one, for one run", () => {
    const program = compile(source, { params: { who: "a" } });
    expect(program.runWith(null, { params: { n: 2n, x: 3 } })).toBe('("a", 2, 3.0)');
    expect(program.run()).toBe('("a", 1, 0.5)');
  });

  it.each([
    [{}, "`who` must be given"],
    [{ who: "a", m: 1 }, "no parameter `m`"],
    [{ who: "a", n: 1.5 }, "needs an int, but got 1.5"],
    [{ who: 1 }, "needs a string"],
  ])("refuse %o", (params, text) => {
    expect(() => compile(source).runWith(null, { params })).toThrow(failure("input", text));
  });

  it("cannot be needed by a macro", () => {
    const macro = `{ m = !macro < e => ('literal, !param < ("n", 1)); !out = m < 1 }`;
    expect(() => compile(macro, { params: { n: 2 } })).toThrow(failure("form", "parameter"));
  });
});

it("bounds one run by steps or by time", () => {
  const endless = compile("{ !out = !recur < !in }");
  expect(() => endless.runWith(1, { maxSteps: 50 })).toThrow(failure("limit", "50 steps"));
  expect(() => endless.runWith(1, { timeoutMs: 5 })).toThrow(failure("limit", "5 ms"));
  expect(() => endless.runWith(1, { timeout: 5 })).toThrow(failure("input", "no option timeout"));
  const walk = "{ !out = !eq < (!range < (0, !in), !range < (0, !add < (!in, 1))) }";
  expect(() => evaluate(walk, 1e15, { timeoutMs: 5 })).toThrow(failure("limit", "5 ms"));
});

it("takes a date as JSON does", () => {
  const dates = [new Date(0), new Date(Number.NaN), runInNewContext("new Date(5)")];
  expect(same({ dates })).toEqual(JSON.parse(JSON.stringify({ dates })));
});

describe("convert", () => {
  class Box {
    constructor(public inside) {}
  }
  const convert = (value) => (value instanceof Box ? { ...value } : undefined);

  it("stands in for instances in the input, the scope and a function's result", () => {
    const scope = { box: new Box(1), make: () => new Box(new Box(2)) };
    expect(evaluate("{ !out = [box, make < (), !in] }", new Box(3), { scope, convert })).toEqual([
      { inside: 1 },
      { inside: { inside: 2 } },
      { inside: 3 },
    ]);
  });

  it("leaves refused what it gives nothing for, what it gives an instance for, and cycles", () => {
    const cycle = new Box(null);
    cycle.inside = cycle;
    expect(() => same(new Box(/a/), { convert })).toThrow("input.inside is an instance of RegExp");
    expect(() => same(/a/, { convert: () => /b/ })).toThrow("input is an instance of RegExp");
    expect(() => same(cycle, { convert })).toThrow("input.inside is a cyclic object");
  });
});

it("keeps the order of keys only if asked to", () => {
  const text = (options) =>
    JSON.stringify(
      formula("{ z: .row, a: { y: 1, b: 2 } }", options).run({ row: { q: [], c: 1 } }),
    );
  expect(text({ keepOrder: true })).toBe('{"z":{"q":[],"c":1},"a":{"y":1,"b":2}}');
  expect(text({})).toBe('{"a":{"b":2,"y":1},"z":{"c":1,"q":[]}}');
});
