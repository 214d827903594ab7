import { describe, expect, it } from "vitest";
import { analyse } from "../../core/modules/modules.js";
import { Source } from "../../gg/source.js";
import { lint } from "./lint.js";

const MODULE = '{ half = { (a, b) = !in; !out = a }; text = "a"; broken = !neg < text }';
const loader = { locate: (path) => path, read: (_, name) => new Source(name, MODULE) };
const found = (text, imported) =>
  lint(analyse(new Source("p.gg", text), { loader, trustsScopeComments: true }), imported);

/** Each finding's code, and the text that it points at. */
function marksOf(text, imported) {
  return found(text, imported).map(
    ({ code, place: { span } }) => `${code} ${text.slice(span.start, span.end)}`,
  );
}

describe("an unbound name", () => {
  it.each([
    [
      "{ total = 1; !out = (total, totl) }",
      "did you mean `total`? If the name itself is meant, write `'totl`",
    ],
    ["{ !out = true }", "did you mean `!true`? If the name itself is meant, write `'true`"],
    [
      "* scope: rate\n{ !out = rte }",
      "did you mean `rate`? If the name itself is meant, write `'rte`",
    ],
    ["{ !out = (red, !not < red) }", "if the name itself is meant, write `'red`"],
  ])("is reported once in %j", (text, hint) => {
    expect(found(text)).toMatchObject([{ severity: "warning", code: "unbound", hint }]);
  });
});

describe("an unused binding", () => {
  it.each([
    ["{ a = 1; !out = 2 }", ["a"]],
    ["{ a = 1; b = a; !out = 2 }", ["b"]],
    ["{ (a, b) = !in; !out = a }", ["b"]],
    ["{ a = 1; f = { a = 2; !out = a }; !out = f }", ["a"]],
    ["{ a = 1; !out = 'a }", ["a"]],
    ["{ f = { !out = g < 1 }; g = { !out = f < 1 }; !out = 1 }", ["f", "g"]],
    ['{ m = !import < "m.gg"; !out = 1 }', ["m"]],
    ["{ exported = 1; _private = 2 }", ["_private"]],
  ])("is reported in %s", (text, names) => {
    expect(marksOf(text)).toEqual(names.map((name) => `unused ${name}`));
  });

  it("is no fault in a program that is imported too", () => {
    expect(marksOf("{ a = 1; !out = 2 }", true)).toEqual([]);
  });
});

describe("an edge that is sure to fail", () => {
  it.each([
    ["!out = !sub < (1, 2, 3)", "type !sub"],
    ["!out = !sub < 1", "type !sub"],
    ['s = "a"; !out = !add < (!in, s)', "type !add"],
    ["!out = !size < !lt < !in", "type !size"],
    ['!out = !lt < (1, "a")', "type !lt"],
    ['!out = !concat < ("a", [])', "type !concat"],
    ["!out = !map < ([1], !neg)", "type !map"],
    ["!out = !cons < (1, 2)", "type !cons"],
    ["!out = !quot < (1.5, 2)", "type !quot"],
    ["!out = 2 < (1, 2)", "range 2"],
    ["(a, b) = (1, 2, 3); !out = (a, b)", "type ("],
    ["n = !size < !in; !out = n < 2", "type n"],
    ["f = !neg; !out = f < 'x", "type f"],
    ["f = { (a, _) = !in; !out = a }; !out = f < (1, 2, 3)", "type f"],
    ["(a, _) = !in; !out = !if < (a, 0, !recur < (1, 2, 3))", "type !recur"],
    ["f = { !out = [!in] }; !out = !neg < f < 1", "type !neg"],
    ['!out = !neg < !if < (!in, "a", [])', "type !neg"],
    ["f = {}; !out = f < 1", "type f"],
    ['m = !import < "m.gg"; !out = m.half < m.text', "type m.half"],
  ])("is reported in { %s }", (bindings, mark) => {
    expect(marksOf(`{ ${bindings} }`)).toEqual([mark]);
  });

  it("says why, and does not blame the edges after it", () => {
    expect(found("{ !out = !size < !sub < (1, 2, 3) }")).toMatchObject([
      { message: expect.stringMatching(/^this is sure to fail: !sub .*a tuple of 3$/) },
    ]);
  });
});

it.each([
  "{ !out = ('red, !quote < green) }",
  "* scope: vat, hypot\n{ !out = hypot < (vat, 1) }",
  "{ _ignored = 1; (a, _b) = !in; !out = a }",
  "{ double = { !out = !mul < (!in, 2) } }",
  "{ !out = !sub < !in }",
  "{ !out = (!add < 1, !add < (), !size < (1, 2, 3)) }",
  '{ !out = !neg < !if < (!in, 1, "a") }',
  '{ !out = !neg < !if < (!in, 1, !fail < "no") }',
  "{ !out = !neg < !or < ((), 1) }",
  "{ f = { (a, _) = !in; !out = !if < (!in, a, 0) }; !out = f < () }",
  "{ (a, _) = !in; f = { !out = a }; !out = f < 1 }",
  "{ f = { !out = !in }; !out = (!neg < f < 1, !size < f < []) }",
])("finds nothing in %j", (text) => {
  expect(marksOf(text)).toEqual([]);
});

it("gives errors and warnings together, in source order", () => {
  expect(marksOf("{ a = (totl, !nope); !out = !if < a }")).toEqual([
    "unbound totl",
    "name !nope",
    "form !if",
  ]);
});

it.each(["{}", "{ out = 1 }", "{ a = !in }"])("takes %s for a program with no !out", (text) => {
  expect(found(text)).toMatchObject([{ code: "name", message: "the program has no `!out`" }]);
});

describe("the notation", () => {
  it.each([
    ["{ !out = !match < (!in, x => x, 0 => 1) }", ["unreachable 0"]],
    ["{ !out = $(match(., [] => 0, [_, ..._] => 1, [a] => a)) }", ["unreachable [a]"]],
    ["{ !out = !match < (!in, true => 1) }", ["pattern true"]],
    ["{ !out = !map < (x => 1, !in) }", ["unused x"]],
    ['{ !out = !match < (!in, 0 => $("a" * 2), _ => 1) }', ["type *"]],
  ])("is warned of in %s", (text, marks) => {
    expect(marksOf(text)).toEqual(marks);
  });

  it.each([
    "{ !out = !match < (!in, x if $(x > 0) => x, 0 => 1, _ => 2) }",
    "* scope: vat, sum\n{ !out = $(.net * (1 + vat) + sum.total) }",
    '{ key = "a"; !out = $"{.[key]}" }',
    "{ none = (); !out = $((none ?? 1) + (none.a.b ?? 2) + (none[0] ?? 3)) }",
    "{ !out = !match < (5, (a, b) => $(a + b), [x] => x, {k: v} => v, n => n) }",
    "{ f = { !out = !match < (!in, (a, b) => $(a + b), n => n) }; !out = f < 1 }",
    "{ [a, ...more] = !in; !out = {a: a, ...{b: more}} }",
  ])("raises no false alarm in %s", (text) => {
    expect(marksOf(text)).toEqual([]);
  });
});
