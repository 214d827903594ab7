import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sourceTexts } from "../../conformance/harness/texts.js";
import { displayWidth } from "../../gg/diagnostic.js";
import { decode } from "../../gg/index.js";
import { parseFile } from "../../gg/parse.js";
import { Source } from "../../gg/source.js";
import { partsOf } from "../../gg/syntax-tree.js";
import { format } from "./format.js";

const formatted = (text) => format(new Source("p.gg", text));
const lines = (...each) => `${each.join("\n")}\n`;
const long = (letter) => letter.repeat(30);

it.each([
  ["an empty graph", " { \n } ", lines("{}")],
  [
    "spacing and separators",
    "{a=f<( 1,[2 ,],'x );(b,_,)=m.x}",
    lines("{", "    a = f < (1, [2], 'x);", "    (b, _) = m.x;", "}"),
  ],
  [
    "spellings, shorthand and order",
    '{ z = 0<(007); a = (1.50, "\\u0041") }',
    lines("{", "    z = 0 < (007);", '    a = (1.50, "\\u0041");', "}"),
  ],
  [
    "groups, by one blank line",
    "{\r\n\r\n\ta = 1;\r\n\r\n\r\n\tb = 2; c = 3\r\n\r\n}",
    lines("{", "    a = 1;", "", "    b = 2;", "    c = 3;", "}"),
  ],
  [
    "comments",
    "#!/bin/ginger\n*top  \n\n{ * open\n* above\na = (1, * one\n2) * two\n;\n\n* last\n} * end",
    lines(
      ...["#!/bin/ginger", "*top", "", "{ * open", "    * above", "    a = ("],
      ...["        1, * one", "        2,", "    ); * two", "", "    * last", "} * end"],
    ),
  ],
  [
    "small graphs on a line, and others as blocks",
    "{ f = {\n(a, b) = !in;\n!out = a;\n}; g = { a = 1; !out = a } }",
    lines(
      ...["{", "    f = { (a, b) = !in; !out = a };"],
      ...["    g = {", "        a = 1;", "        !out = a;", "    };", "}"],
    ),
  ],
  [
    "an !if with several conditions, as a table",
    "{ a = !if < (b, 1, c, 2, 3) }",
    lines("{", "    a = !if < (", "        b, 1,", "        c, 2,", "        3,", "    );", "}"),
  ],
  [
    "a long tuple, opened from the outside",
    `{ a = f < (${long("x")}, (${long("y")}, ${long("z")})) }`,
    lines(
      ...["{", "    a = f < (", `        ${long("x")},`],
      ...[`        (${long("y")}, ${long("z")}),`, "    );", "}"],
    ),
  ],
  [
    "a long chain, broken before a <",
    `{ a = ${long("f")} < ${long("g")} < ${long("x")} }`,
    lines("{", `    a = ${long("f")} < ${long("g")}`, `        < ${long("x")};`, "}"),
  ],
  [
    "empty brackets, as one token",
    `{ a = ${"f".repeat(67)} < () }`,
    lines("{", `    a = ${"f".repeat(67)}`, "        < ();", "}"),
  ],
  [
    "many numbers, filling their lines",
    `{ a = [${"1000000,".repeat(10)}] }`,
    lines(
      ...["{", "    a = [", `       ${" 1000000,".repeat(8)}`],
      ...["        1000000, 1000000,", "    ];", "}"],
    ),
  ],
  [
    "a list of short literals, filling its lines",
    `{ a = [${'"May", "September", (), \'unavailable,'.repeat(3)}] }`,
    lines(
      ...["{", "    a = ["],
      `        "May", "September", (), 'unavailable, "May", "September", (),`,
      `        'unavailable, "May", "September", (), 'unavailable,`,
      ...["    ];", "}"],
    ),
  ],
])("lays out %s", (_, text, expected) => {
  expect(formatted(text)).toBe(expected);
});

it.each([
  "{a: 1, .b, ...c}",
  '({a,}, {:}, m."two words"?.b, 0xFF)',
  "([a, ...more], _) => f < a",
  '$"{{ * }} { {a: 1}.a } {a * 2}"',
  "$(a ? .b : -c * - 1 - - -1)",
  "$(not f(x)[0].a in [1, 2] ?? {a})",
])("tidies the spaces of %s", (edge) => {
  const loose = edge.replace(/, |: | => | in /g, "$&\n ");
  expect(formatted(`{x=${loose}}`)).toBe(lines("{", `    x = ${edge};`, "}"));
});

it.each([
  [
    "a record",
    `{a: ${long("x")}, b: ${long("y")}, .cde}`,
    ["{", `    a: ${long("x")},`, `    b: ${long("y")},`, "    .cde,", "}"],
  ],
  [
    "a match",
    "!match<(x,0=>1,n if f<n=>2)",
    ["!match < (x,", "    0 => 1,", "    n if f < n => 2,", ")"],
  ],
  [
    "a match in a formula",
    "$(match(x,0=>1,_=>2))",
    ["$(match(x,", "    0 => 1,", "    _ => 2,", "))"],
  ],
  ["conditions", "$(a?1:b?2:3)", ["$(", "    a ? 1", "    : b ? 2", "    : 3", ")"]],
  [
    "a sum",
    `$(${long("a")}*${long("b")}+${long("c")})`,
    ["$(", `    ${long("a")} * ${long("b")}`, `    + ${long("c")}`, ")"],
  ],
  [
    "a pipe",
    `$(${long("a")}|>f(${long("b")})|>sum)`,
    ["$(", `    ${long("a")}`, `    |> f(${long("b")})`, "    |> sum", ")"],
  ],
  [
    "a function",
    `${long("a")}=>f<(${long("b")},12345)`,
    [`${long("a")} =>`, `    f < (${long("b")}, 12345)`],
  ],
])("opens %s", (_, edge, expected) => {
  expect(formatted(`{xyz=${edge}}`)).toBe(lines("{", `    xyz = ${expected.join("\n    ")};`, "}"));
});

it("keeps the graph of a match whose repeated arm shrinks", () => {
  const text = `{ a = !match < (x, (1, 2) => 1, (3, 4) => 2, _ => f <${" ".repeat(900)}x) }`;
  expect(decode(formatted(text)).equals(decode(text))).toBe(true);
});

/** The text with no `*` that multiplies, and with templates that read as strings. */
function masked(text) {
  const within = (syntax) => {
    if (syntax.kind === "template") {
      return `"${text.slice(syntax.start, syntax.end).replace(/[\s"\\,]/g, "")}"`;
    }
    if (syntax.kind === "operator" && syntax.spelling === "*") return "/";
    return spliced(syntax, partsOf(syntax));
  };
  const spliced = ({ start, end }, parts) =>
    parts
      .map((part, at) => text.slice(parts[at - 1]?.end ?? start, part.start) + within(part))
      .join("") + text.slice(parts.at(-1)?.end ?? start, end);
  return spliced({ start: 0, end: text.length }, [parseFile(new Source("p.gg", text))]).replace(
    /^#!.*/,
    "",
  );
}

describe("for any text", () => {
  const texts = fc.sample(sourceTexts, { seed: 8, numRuns: 600 });
  const results = texts.map((text) => ({ text, result: formatted(text) }));
  const PIECES = /"(?:[^"\\]|\\.)*"|\*[^\r\n]*|^#!.*|[^\s,;]/gsu;
  const piecesOf = (text) => masked(text).match(PIECES);
  const isComment = (piece) => piece.startsWith("*");

  it("formatting again changes nothing", () => {
    for (const { result } of results) expect(formatted(result)).toBe(result);
  });

  it("the graph never changes", () => {
    for (const { text, result } of results) expect(decode(result).equals(decode(text))).toBe(true);
  });

  it("every token and every comment stays, in its order", () => {
    const kept = (text) => [
      piecesOf(text).filter((piece) => !isComment(piece)),
      piecesOf(text)
        .filter(isComment)
        .map((comment) => comment.trimEnd()),
    ];
    for (const { text, result } of results) expect(kept(result)).toEqual(kept(text));
  });

  it("only a comment or a token that cannot fit passes 80 columns", () => {
    const all = results.flatMap(({ result }) => result.split("\n"));
    const tooWide = (line) => displayWidth(line) > 80 && !line.includes("*");
    expect(all.filter((line) => tooWide(line) && /^ {0,36}\S/.test(line))).toEqual([]);
  });

  it("without comments and blank lines, the layout that it had plays no part", () => {
    for (const { text } of results) {
      const tokens = masked(text).match(/(?:"(?:[^"\\]|\\.)*"|[^\s"*])+|\*[^\r\n]*/gsu);
      const code = tokens.filter((token) => !isComment(token));
      expect(formatted(code.join("\n"))).toBe(formatted(code.join(" ")));
    }
  });
});
