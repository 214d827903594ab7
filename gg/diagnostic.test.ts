import { expect, it } from "vitest";
import { quoted, renderDiagnostic } from "./diagnostic.js";
import { Source } from "./source.js";

function marking(word, text, paint) {
  const start = text.indexOf(word);
  const place = { source: new Source("p.gg", text), span: { start, end: start + word.length } };
  return renderDiagnostic({ code: "type", message: "no", place }, paint).split("\n");
}

it.each([
  ["tabs", "\ta\tbad", "  1 | \ta\tbad", "    | \t \t^^^"],
  ["wide characters", "名😀 bad", "  1 | 名😀 bad", "    |      ^^^"],
  ["combining marks", "e\u0301 bad", "  1 | e\u0301 bad", "    |   ^^^"],
  ["a terminal's escapes", "\x1b[2J bad", "  1 | \ufffd[2J bad", "    |      ^^^"],
])("puts the marker in the right place after %s", (_, text, ...excerpt) => {
  expect(marking("bad", text).slice(1)).toEqual(excerpt);
});

it("marks only the first line of a span", () => {
  expect(marking("{ a\nb }", "x { a\nb }").slice(1)).toEqual(["  1 | x { a", "    |   ^^^"]);
});

it("shows a part of a very long line", () => {
  const [title, line, marker] = marking("bad", `${"a".repeat(5000)}bad${"z".repeat(5000)}`);
  expect(title).toBe("p.gg:1:5001: error[type]: no");
  expect(line).toMatch(/^ {2}1 \| \.{3}a{80}badz{77}\.{3}$/);
  expect(marker.indexOf("^")).toBe(line.indexOf("bad"));
});

it("starts at the code when there is no place", () => {
  const warning = { severity: "warning", code: "unused", message: "no", hint: "yes" };
  expect(renderDiagnostic(warning)).toBe("warning[unused]: no\n  hint: yes");
});

it("paints the parts by their roles", () => {
  expect(marking("x", "x", (role, text) => `<${role}>${text}</>`)).toEqual([
    "p.gg:1:1: <error>error[type]</>: no",
    "<gutter>  1 |</> x",
    "<gutter>    |</> <error>^</>",
  ]);
});

it("cuts a long quotation short", () => {
  expect(quoted("a".repeat(100))).toBe(`\`${"a".repeat(57)}...\``);
});
