import { describe, expect, it } from "vitest";
import { GingerError } from "./error.js";
import { MAX_COUNTS, MAX_NESTING, MAX_SOURCE_SIZE } from "./limits.js";
import { parseEdge, parseEntry, parseFile } from "./parse.js";
import { Source } from "./source.js";

const parse = (text) => parseFile(new Source("p.gg", text));

function errorOf(text) {
  try {
    parse(text);
  } catch (thrown) {
    expect(thrown).toBeInstanceOf(GingerError);
    return thrown;
  }
  throw new Error("the text parses");
}

it.each([
  ["", "1:1 expected `{`, but found the end of the text"],
  ["{", "1:2 expected `}` or a name, but found the end of the text"],
  ["{} x", "1:4 expected the end of the text, but found `x`"],
  ["{ ; }", "1:3 expected `}` or a name, but found `;`"],
  ["{ a 1 }", "1:5 expected `=`, but found `1`"],
  ["{ a = }", "1:7 expected a value, but found `}`"],
  ["{ a = 1\r\n  b = 2 }", "2:3 expected `;`, `<` or `}`, but found `b`"],
  ["{ a = f < }", "1:11 expected a value, but found `}`"],
  ["{ a = (1, 2] }", "1:12 expected `)`, `,` or `<`, but found `]`"],
  ["{ a = (,) }", "1:8 expected `)` or a value, but found `,`"],
  ["{ a = (f) < x }", "1:11 expected `;` or `}`, but found `<`"],
  ["{ a = m .x }", "1:9 expected `;`, `<` or `}`, but found `.`"],
  ["{ a = 1. }", "1:8 expected `;`, `<` or `}`, but found `.`"],
  ['{ a = "😀" 😀 }', "1:11 expected `;`, `<` or `}`, but found `😀`"],
  ["{ a = \u200b1 }", "1:7 expected a value, but found the invisible character U+200B"],
  ["{ (a) = 1 }", "1:5 expected `,`, but found `)`"],
  ["{ (a,) = 1 }", "1:6 expected a name, but found `)`"],
  ["{ (_, _) = 1 }", "1:3 this pattern binds no name"],
  ["{ a = _ }", "1:7 `_` can stand only in a pattern"],
  ["{ a = ' x }", "1:7 expected a name right after `'`"],
  ["{ a = 1e999 }", "1:7 `1e999` is too large for a float"],
  ["{ a = -9223372036854775809 }", "1:7 `-9223372036854775809` does not fit in an int"],
  ['{ a = "x\n" }', '1:7 this string has no closing `"`'],
  ['{ a = "\\x" }', "1:7 this string holds an unknown escape or a control character"],
  ['{ a = "\\ud800" }', "1:7 this string holds half of a surrogate pair"],
])("refuses %j", (text, report) => {
  const { code, line, column, message } = errorOf(text);
  expect(`${code} ${line}:${column} ${message}`).toBe(`syntax ${report}`);
});

it("shows the line of an error, with a marker", () => {
  expect(String(errorOf("{\n    a = 1\n    total = 2;\n}"))).toBe(
    [
      "p.gg:3:5: error[syntax]: expected `;`, `<` or `}`, but found `total`",
      "  3 |     total = 2;",
      "    |     ^^^^^",
      "  hint: is a `;` missing after the binding before this one?",
    ].join("\n"),
  );
});

it("reads an entry as bindings if it starts with one, and else as an edge", () => {
  const entry = (text) => parseEntry(new Source("<repl>", text));
  expect(entry("(a, b) = t; c = 1")).toHaveLength(2);
  expect(entry("(a, b);")).toMatchObject({ kind: "tuple" });
});

describe("limits", () => {
  const nested = (depth) => `{ a = ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)} }`;
  const chain = (length) => `{ a = ${"f<".repeat(length)}x }`;
  const bindings = (count) => `{ (${"a,".repeat(count)}) = x }`;
  const padded = (size) => "{}".padEnd(size);

  it.each([
    ["brackets", nested, MAX_NESTING],
    ["calls", chain, MAX_COUNTS.calls],
    ["bindings", bindings, MAX_COUNTS.bindings],
    ["characters", (size) => `{ a = ${"x".repeat(size - 1)} }`, MAX_COUNTS["characters of code"]],
    ["MiB", padded, MAX_SOURCE_SIZE],
  ])("%s: refused just past the limit, and then still read up to it", (what, make, limit) => {
    expect(errorOf(make(limit + 1))).toMatchObject({
      code: "limit",
      message: expect.stringContaining(what),
    });
    expect(parse(make(limit)).kind).toBe("graph");
  });

  it("data is not counted", () => {
    const text = `"${"x".repeat(MAX_COUNTS["characters of code"])}"`;
    expect(parseEdge(new Source("stdin", text)).kind).toBe("string");
  });

  it("a million open brackets take no stack", () => {
    expect(errorOf("{a=".repeat(1_000_000)).code).toBe("limit");
  });
});
