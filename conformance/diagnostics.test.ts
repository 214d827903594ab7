// The full text of errors, as users see them. `npx vitest run -u` accepts a new wording.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { analyse } from "../core/modules/modules.js";
import { Source } from "../gg/source.js";
import { compile } from "../index.js";
import { lint } from "../tools/lint/lint.js";
import { BACKENDS, NATIVE, withFiles } from "./harness/harness.js";

const MODULES = { "shapes.gg": "{ area = 1; _secret = 2; echo = !in }" };

function reportOf(source) {
  try {
    compile(source, { filename: "main.gg", load: (path) => MODULES[path] }).run(3);
  } catch (error) {
    return `\n${error}\n`;
  }
  throw new Error("the program gave a result");
}

describe("a newcomer gets a hint for", () => {
  it.each([
    ["a misspelt name", "{ total = 5; !out = !mul < (2, totl) }", "`total`"],
    ["a misspelt function", "{ double = { !out = 1 }; !out = duoble < 1 }", "`double`"],
    ["a misspelt builtin", "{ !out = !revrese < [1] }", "`!reverse`"],
    ["a builtin without its !", "{ !out = add < (1, 2) }", "`!add`"],
    ["a ! on a name of their own", "{ twice = 2; !out = !twice }", "`twice`"],
    ["< as a comparison of a name", "{ n = !in; !out = !if < (n < 2, 1, 0) }", "!lt"],
    ["< as a comparison of a literal", "{ !out = !if < (2 < !in, 1, 0) }", "!lt"],
    ["< after a bracket", "{ !out = (!add < (!in, 1)) < 2 }", "!lt"],
    ["<=", "{ !out = !in <= 2 }", "!le"],
    ["an operator", "{ !out = !in + 1 }", "!add"],
    ["true for !true", "{ !out = !lt < (true, 1) }", "`!true`"],
    ["another language's builtin", "{ !out = !length < [] }", "`!size`"],
    ["the same in snake case", "{ !out = !fold_left < 1 }", "`!reduce`"],
    ["the same without its !", "{ !out = len < [] }", "`!size`"],
    [
      "a recursive combinator",
      "{ many = { !out = !in }; list = many < list; !out = list }",
      "`list = { f = many < ...; !out = f < !in }`",
    ],
    ["a missing ;", "{\n    a = 1\n    !out = a\n}", "`;`"],
    ["a missing <", "{ !out = !neg 1 }", "`<`"],
    ["a , between bindings", "{ a = 1, !out = a }", "`;`"],
    ["f(x)", "{ f = !neg; !out = f(1) }", "`f < (...)`"],
    ["a // comment", "{\n    // the answer\n    !out = 42\n}", "`*`"],
    ["a # comment", "# the answer\n{ !out = 42 }", "`*`"],
    ["curly quotes", "{ !out = “hello” }", "straight quotes"],
    ["single quotes", "{ !out = 'hello' }", "double quotes"],
    ["a dash in a name", "{ my-name = 1; !out = 2 }", "`-`"],
    ["a number in !concat", '{ !out = !concat < ("n = ", !in) }', "`!toString`"],
    ["a callback in the wrong place", "{ !out = !map < ([1], !neg) }", "`!map < (f, seq)`"],
    ["an index outside a formula", "{ xs = !in; !out = xs[0] }", "`$(xs[i])`"],
    ["a misspelt name in a formula", "{ total = 1; !out = $(totl + 1) }", "`total`"],
    ["a misspelt name of an arm", "{ !out = $(match(., total => totl)) }", "`total`"],
    ["a misspelt builtin in a formula", "{ !out = $(revrese([])) }", "`reverse`"],
    ["a key without its dot", "{ !out = $(price + 1) }", "`.price`"],
    ["a ! in a formula", "{ !out = $(!isEmpty([])) }", "`not`"],
    ["&&", "{ !out = $(1 && 2) }", "`and`"],
    ["||", "{ !out = $(1 || 2) }", "`or`"],
    ["= in a formula", "{ !out = $(. = 2) }", "`==`"],
    ["// in a formula", "{ !out = $(. // 2) }", "`quot(a, b)`"],
    ["**", "{ !out = $(. ** 2) }", "`pow(a, b)`"],
    ["a chain of comparisons", "{ !out = $(1 < . < 3) }", "`a < b and b < c`"],
    ["recur in a => function", "{ !out = n => $(recur(n)) }", "a name"],
    ["2021's lack of braces", "out = add < (in; 1;);", "braces"],
    ["2021's out", "{ out = 1 }", "`!out`"],
    ["2021's in", "{ !out = !add < (in, 1) }", "`!in`"],
    ["2021's ; in a tuple", "{ !out = !add < (!in; 1;) }", "`,`"],
  ])("%s", (_, source, advice) => {
    const report = reportOf(source);
    expect(/^ {2}hint: (.*)/m.exec(report)?.[1]).toContain(advice);
    expect(report).toMatchSnapshot();
  });
});

describe("a static error is reported for", () => {
  const importing = (edge) => `{ shapes = !import < "./shapes.gg"; !out = ${edge} }`;

  it.each([
    ["an open bracket", "{ !out = [1, 2 }"],
    ["an open string", '{ !out = "tea }'],
    ["an unknown escape", '{ !out = "\\q" }'],
    ["an int too large", "{ !out = 9223372036854775808 }"],
    ["a name bound twice", "{\n    a = 1;\n    a = 2;\n    !out = a;\n}"],
    ["a reserved name bound", "{ !result = 1; !out = 2 }"],
    ["an !if with no last value", "{ !out = !if < (!in, 1) }"],
    ["a form as a value", "{ !out = !map < (!and, []) }"],
    ["a cycle", "{ a = b; b = !neg < c; c = a; !out = a }"],
    ["a missing module", '{ m = !import < "./absent.gg"; !out = 1 }'],
    ["a missing export", importing("shapes.aera")],
    ["a private name", importing("shapes._secret")],
    ["a name that needs the module's input", importing("shapes.echo")],
    ["a module as a value", importing("shapes")],
    ["each of several faults, in order", "{\n    a = !if;\n    b = b;\n    !out = !nope;\n}"],
    ["a line with tabs and wide characters", '{\t!out = ("名前", !nope) }'],
  ])("%s", (_, source) => {
    expect(reportOf(source)).toMatchSnapshot();
  });
});

/** The error of each edge, which every backend must word alike. They share one program. */
function agreedReports(bindings, edges) {
  const branches = edges.map((edge, at) => `    !eq < (!in, ${at}), ${edge},\n`);
  const source = `{ ${bindings}; !out = !if < (\n${branches.join("")}()) }`;
  return withFiles({ "main.gg": source }, async (folder) => {
    const reports = [];
    for (const { name, prepare } of BACKENDS) {
      const run = await prepare(join(folder, "main.gg"), join(folder, name));
      const outcomes = await Promise.all(edges.map((_, at) => run({ args: [`${at}`], stdin: "" })));
      reports.push(
        outcomes.map(({ stderr }) =>
          stderr.replace(`${folder}/`, "").replace(/^ {2}note: .*\n/gm, ""),
        ),
      );
    }
    for (const report of reports) expect(report).toEqual(reports[0]);
    return reports[0];
  });
}

it("every backend gives a run-time error the same words", async () => {
  const edges = [
    "!mul < (2, totl)",
    "total < 2",
    "2 < total",
    "!sub < (1, 2, 3)",
    '!slice < ("abc", 1, 2.5)',
    "{ (a, b) = !in; !out = a } < (1, 2, 3)",
    "{ a = 1 } < ()",
    '!lt < (1, "2")',
    '!concat < ("total: ", total)',
    '!join < ([1], ", ")',
    "!eq < (!add, !add)",
    "!neg < !toList < !range < (0, 1000)",
    "!neg < !cons < (1, !lazyMap < (!fail, [2]))",
    '!get < (!toMap < [("tea", 450)], "coffee")',
    "!nth < ([a, b], total)",
    "!first < []",
    "!round < 1e300",
    "!quot < (total, 0)",
    "!mul < (1e308, 5.0)",
    '!fail < "out of stock"',
    "!fail < (sku, 12)",
  ];
  expect(`\n${(await agreedReports("total = 5", edges)).join("\n")}`).toMatchSnapshot();
});

describe("an error speaks of what was written", () => {
  const bindings = 'row = {name: "a", net: 1, next: (), "größe": 2}; none = ()';
  const orDefault = "in a formula, `?? default` after the path gives a default";
  const missing = `\`?.\` gives \`()\` for a missing key; ${orDefault}`;
  // biome-ignore format: a table reads best with one row to a line
  const sure = [
    ['$("a" + "b")', "`+` needs a number on its left side, but got", "`++` joins strings or lists"],
    ["$(1 + true)", "`+` needs a number on its right side, but got"],
    ["$(1 % 2.5)", "`%` needs an int on its right side, but got"],
    ['$(-"a")', "`-` needs a number, but got"],
    ["$(1 <= null)", "`<=` needs a number or a string on its right side, but got"],
    ["$(1 in 2)", "`in` needs a string, a tuple, a list, a set, a map or an array on its right side, but got"],
    ['$("a" ++ 1)', "`++` needs a string, a list or an array on its right side, but got", "`toString` makes a string of any value"],
    ['$("a" ++ [])', "`++` needs only strings, only lists or only arrays, but got", "`toString` makes a string of any value"],
    ["none.total", "`.total` needs a map, but got `()`", "a step with `?.` gives `()` for `()`"],
    ['$([1]."$1")', '`."$1"` needs a map, but got'],
    ["$(true[1 + 1])", "`[1 + 1]` needs a string, a tuple, a list, a map or an array, but got"],
    ["{...row, ...5}", "`...` needs a map, but got"],
    ["$(sum(1))", "`sum` needs a list, a set, a map or an array, but got"],
    ["$(map([1], neg))", "`map` needs a function as its first argument, but got", "it is called as `map(f, seq)`"],
    ["$(1 |> quot(2, 3))", "`quot` needs 2 arguments, but got", "it is called as `quot(a, b)`"],
    ["$(2(3))", "only a function can be called", "to multiply, write the `*`: `2 * (a + b)`"],
    ["$(2.5(3))", "only a function can be called", "to multiply, write the `*`: `2 * (a + b)`"],
  ];
  // biome-ignore format: a table reads best with one row to a line
  const onlyInRuns = [
    ["row.nmae", 'there is no key "nmae" in the map; the nearest key is "name"', missing],
    ['$(row["Gröse"])', 'there is no key "Gröse" in the map; the nearest key is "größe"', orDefault],
    ["row.nb", 'there is no key "nb" in the map; the nearest keys are "name" and "net"', missing],
    ["row.name?.first", '`?.first` needs a map, but got the string `"a"`'],
    ["$([1][3])", "there is no element 3 in the list `[1]`", orDefault],
    ['$(join([1], ""))', "`join` needs strings", "convert them first: `map(toString, seq)`"],
    ['$(fail("!add < (a)"))', "!add < (a)"],
    ["!match < (7, [] => 0)", "no arm fits the int `7`", "a last arm `_ => …` takes whatever is left"],
    ["$(([a] => a)([]))", "this pattern does not fit the list `[]`"],
  ];

  it("on every backend", async () => {
    const cases = [...sure, ...onlyInRuns];
    const reports = await agreedReports(
      bindings,
      cases.map(([edge]) => edge),
    );
    cases.forEach(([, message, hint], at) => {
      expect(reports[at]).toContain(`]: ${message}`);
      expect(/^ {2}hint: (.*)/m.exec(reports[at])?.[1], reports[at]).toBe(hint);
    });
  });

  it.each(sure)("in the check of %s", (edge, message, hint = undefined) => {
    const found = lint(
      analyse(new Source("main.gg", `{ ${bindings}; !out = (row, none, ${edge}) }`)),
    );
    expect(found).toMatchObject([{ message: expect.stringContaining(`fail: ${message}`), hint }]);
  });
});

it("both backends blame the same function for endless recursion", async () => {
  const source = [
    "{ helper = { !out = !if < (!in, !not < !recur < $(. - 1), 0) };",
    "a = { !out = !not < !eq < (helper < 3, a < !in) };",
    "b = { !out = !map < (b, [!in]) };",
    "c = { !out = !if < (!in, [c < $(. - 1)], [d < 0]) };",
    "d = { !out = [d < !in] };",
    "!out = $(match(., 0 => a(0), 1 => b(0), _ => c(5))) }",
  ].join("\n");
  // The evaluator's usual depth takes seconds to fill.
  const program = compile(source, { filename: "main.gg", maxDepth: 20_000 });
  await withFiles({ "main.gg": source }, async (folder) => {
    const run = await NATIVE.prepare(join(folder, "main.gg"), join(folder, "main"));
    for (const [input, line] of [2, 3, 5].entries()) {
      const { stderr } = await run({ args: [`${input}`], stdin: "" });
      expect(stderr).toContain(`main.gg:${line}:5: error[limit]`);
      expect(() => program.run(input)).toThrow(expect.objectContaining({ code: "limit", line }));
    }
  });
});
