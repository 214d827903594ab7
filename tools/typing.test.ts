import { expect, it } from "vitest";
import { Source } from "../gg/source.js";
import { parseExpectations } from "./expectations.js";
import { onOneLine } from "./repl/entries.js";
import { scanToEnd, wordAtEnd } from "./typing.js";

it.each([
  ["{ a = $(f(2 * ", "))}", true, false],
  ["{ a = $(2) * (", "}", false, true],
  ['$"{{ {f("}", $"{[', ']}")}"', true, false],
  ['($"a * {x} (', ")", false, true],
  ["{ a = $(f(1;\n b = [", "]}", false, false],
])("scans %j", (text, closers, isInFormula, isInText) => {
  expect(scanToEnd(text)).toEqual({ closers, isInFormula, isInText });
});

it("finds the word that is being typed", () => {
  expect(["a!=b", "[...xs", "m.f", "f(x).k"].map((text) => wordAtEnd(text, true))).toEqual([
    "b",
    "xs",
    "m.f",
    ".k",
  ]);
});

it("keeps a product, and drops a comment, when it joins lines", () => {
  expect(onOneLine('($(2\n  * 3), * why\n $"{"*"}")')).toBe('($(2 * 3), $"{"*"}")');
});

it("finds an expectation after a product or a hole", () => {
  const text = '{ a = $(2 * 3); * expect: 1 => 2\n !out = $"{"\\"" * 2}" } * expect: 3 => 4';
  expect(parseExpectations(new Source("p.gg", text)).map(({ stdout }) => stdout)).toEqual([
    "2\n",
    "4\n",
  ]);
});
