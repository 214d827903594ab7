// The notation is shorthand: each of these texts is the same graph as its plain twin.
import { describe, expect, it } from "vitest";
import { compile } from "../index.js";
import { decode, encode } from "./index.js";
import { MAX_NESTING } from "./limits.js";

const graphOf = (edge) => decode(`{ (a, b, c, f) = !in; !out = ${edge} }`);

function errorOf(edge) {
  try {
    compile(`{ (a, b) = !in; !out = ${edge} }`);
  } catch ({ code, message }) {
    return `${code}: ${message}`;
  }
  return "no error";
}

it.each([
  ["0xFF", "255"],
  ['a.b."c d"', '!get < (!get < (a, "b"), "c d")'],
  [".b", '!get < (!in, "b")'],
  ["a.b?.c.d", '!lookup < (!lookup < (!get < (a, "b"), "c"), "d")'],
  ['{x: a, "y z": b}', '!record < [("x", a), ("y z", b)]'],
  ["{:}", "!record < []"],
  ["{a.x, .y, b}", "{x: a.x, y: .y, b: b}"],
  ["{x: 1, ...a, y: 2, z: 3, ...b}", "!merge < ({x: 1}, a, {y: 2, z: 3}, b)"],
  ['$"{a} of {{{b}}}"', '!concat < (!toString < a, " of {", !toString < b, "}")'],
  ['$"{a}"', "!toString < a"],
  ["x => f < x", "{ x = !in; !out = f < x }"],
  ["(x, _) => y => x", "{ (x, _) = !in; !out = { y = !in; !out = x } }"],
  ["f < () => 1", "f < { !out = 1 }"],
  ["$(a ? b : c ? 1 : 2)", "!if < (a, b, c, 1, 2)"],
  ["$(a or b and not c)", "!or < (a, !and < (b, !not < c))"],
  ["$(not a in b)", "!not < !contains < (b, a)"],
  ["$(a!=b)", "!ne < (a, b)"],
  ["$(a.x[0] ?? b)", "!if < (!ne < ($(a?.x[0]), ()), $(a?.x[0]), b)"],
  ["$(f(a.x).y ?? b)", "!if < (!ne < ((f < a.x)?.y, ()), (f < a.x)?.y, b)"],
  ["$(a ?.x : .y)", "!if < (a, .x, .y)"],
  ["$(a + 1 |> f(b) |> size < 2)", "!lt < (!size < f < (b, !add < (a, 1)), 2)"],
  ["$(a - b - c * 2 % -3)", "!sub < (!sub < (a, b), !rem < (!mul < (c, 2), -3))"],
  ["$(-a.x ++ b[-1])", "!concat < (!neg < a.x, !at < (b, -1))"],
  ["$((., true, false, null, 'x, [pi]))", "(!in, !true, !false, (), 'x, [!pi])"],
  ["$(f())", "f < ()"],
  ["$(not if(a, b, c))", "!not < !if < (a, b, c)"],
  ["$(a * b) * a comment\n", "!mul < (a, b)"],
  ["(x * a comment\n, y) * another\n => x", "{ (x, y) = !in; !out = x }"],
])("%s stands for %s", (written, plain) => {
  expect(encode(graphOf(written))).toBe(encode(graphOf(plain)));
});

it("hidden names keep clear of the text's own, and can be written", () => {
  const text = "{ _in = 1; _x = 2; !out = !match < (!in, x => (() => (!in, _in, x, _x)) < ()) }";
  expect(compile(encode(decode(text))).run(7).elements).toEqual([7, 1, 7, 2]);
  expect(compile("{ !out = (() => !match < (1, in => (in, !in))) < () }").run(7).elements).toEqual([
    1, 7,
  ]);
});

it("a `!match` tests each size and tag once", () => {
  const text = encode(
    graphOf("!match < (a, ('p, x) => 1, ('q, x, y) => 2, ('r, x) => 3, ('p, 0) => 4)"),
  );
  const chosen = text.slice(text.indexOf("!out"));
  for (const test of ["_subject, 2))", "_subject, 3))", "!quote < p", "!quote < q", "!quote < r"]) {
    expect(chosen.split(test.startsWith("_") ? `!size < ${test}` : test), test).toHaveLength(2);
  }
});

it.each([
  ["0x12345678123456781", "syntax: `0x12345678123456781` has more than"],
  ["a .b", "syntax: expected"],
  ["a. b", "syntax: expected"],
  ["{a: 1, ...b, a: 2}", "name: the key `a` is written twice"],
  ["{a.x, b.x}", "name: the key `x` is written twice"],
  ["{x: 1, 2}", "syntax: this field has no key"],
  ["$({})", "syntax: an empty record is written `{:}`"],
  ['$"}"', "syntax: this `}` closes no hole"],
  ['$"{}"', "syntax: expected a value"],
  ['$"a\n', "syntax: this template has no closing"],
  ["1 => 2", "syntax: `1` can be a pattern only in an arm"],
  ["x if a => 2", "syntax: only an arm of `!match` can have a guard"],
  ["[...x, y] => 2", "syntax: `...` can stand only at the end"],
  ["(x, x) => 2", "name: `x` stands twice"],
  ["!out => 2", "name: `!out` cannot be bound"],
  ["x => !recur < x", "form: `!recur` cannot stand in a `=>` function"],
  ["!match < a", "form: `!match` needs a tuple"],
  ["!match < (a, b)", "form: `!match` needs a tuple"],
  ["$(match)", "form: `match` is a form"],
  ["!match < (a, _ => 1, _ => !nope)", "name: there is no builtin `!nope`"],
  ["$(out)", "name: `out` is not bound"],
  ["$(1 + { x = 1 })", "syntax: expected"],
  ["$(a == b != a)", "syntax: comparisons do not chain"],
  ["$(a |> sum / 2)", "syntax: only a function or a call can follow"],
  ["$(a [0])", "syntax: expected `)` or an operator"],
  ["$(a ? b)", "syntax: expected `:`"],
  ["$(a + _)", "syntax: `_` can stand only in a pattern"],
])("refuses %s", (edge, report) => {
  expect(errorOf(edge).slice(0, report.length)).toBe(report);
});

describe("depth", () => {
  const nest = (open, close, depth) => `${open.repeat(depth)}1${close.repeat(depth)}`;

  it.each([
    ["(", ")"],
    ["(1 + ", ")"],
    ["abs(", ")"],
    ["{a: ", "}"],
    ['$"{', '}"'],
    ["x => ", ""],
    ["- ", ""],
    ["1 ? ", " : 0"],
  ])("%s nests up to the limit, and no further", (open, close) => {
    expect(errorOf(`$(${nest(open, close, MAX_NESTING - 3)})`)).toBe("no error");
    expect(errorOf(`$(${nest(open, close, 100_000)})`)).toMatch(/^limit/);
  });

  it("operators inside brackets count too", () => {
    expect(errorOf(`$(${nest("(1 or 1 and 1 == 1 ?? 1 + 1 * ", ")", 290)})`)).toMatch(/^limit/);
  });

  it("a long chain takes no stack", () => {
    const program = compile(`{ !out = $(${"null ?? ".repeat(5000)}${". + ".repeat(20_000)}0) }`);
    expect(program.run(1)).toBe(20_000);
  });
});
