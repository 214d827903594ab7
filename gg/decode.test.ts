import { describe, expect, it } from "vitest";
import { decode, decodeAll, encode } from "./index.js";

const placeOf = ({ position }) => `${position.line}:${position.column}`;

it.each([
  ["007", "int", 7n],
  ["-9223372036854775808", "int", -(2n ** 63n)],
  ["9007199254740993", "int", 2n ** 53n + 1n],
  [`${"0".repeat(40)}1`, "int", 1n],
  ["1.50", "float", 1.5],
  ["-0.0", "float", -0],
  ["1E+3", "float", 1000],
  ["1e-999", "float", 0],
  ['"a\\n\\u00e9\\ud83d\\ude00\\/*"', "string", "a\né😀/*"],
  ["größe2", "name", "größe2"],
  ["e\u0301𝒳_!", "name", "e\u0301𝒳_!"],
  ["lists.map", "member", "lists.map"],
  ["\ufeff#!/usr/bin/env ginger\r* a comment\r\u00a0\u2003x * another", "name", "x"],
])("decodes %j", (text, kind, value) => {
  expect(decode(text)).toMatchObject({ kind, value });
});

describe("shorthand", () => {
  it.each([
    ["((x))", "x"],
    ["f < (x,)", "f < x"],
    ["f < (g < (x))", "f < g < x"],
    ["2 < t", "!tupEl < (t, 2)"],
    ["0 < 1 < f < t", "!tupEl < (!tupEl < (f < t, 1), 0)"],
    ["[]", "!nil"],
    ["[x, [y],]", "!cons < (x, !cons < (y, !nil), !nil)"],
    ["'x", "!quote < x"],
    ["{ (b, _) = t }", "{ b = !tupEl < (!unpack < (t, 2), 0) }"],
    [
      "{ (_, (_, _, b)) = t }",
      "{ b = !tupEl < (!unpack < (!tupEl < (!unpack < (t, 2), 1), 3), 2) }",
    ],
  ])("%s means %s", (written, meaning) => {
    const [short, long] = [written, meaning].map((edge) => decode(`{ a = ${edge} }`));
    expect(encode(short)).toBe(encode(long));
    expect(short.equals(long)).toBe(true);
  });
});

describe("graphs", () => {
  it.each([
    ["{ a = 1; b = 2 }", "{ b = 2; a = 1; }", true],
    ["{ a = 1; a = 1 }", "{ a = 01 }", true],
    ["{ a = { x = 1; y = 0 < t } }", "{ a = { y = !tupEl < (t, 0); x = 1 } }", true],
    ["{ a = 1 }", "{ a = 1.0 }", false],
    ["{ a = 0.0 }", "{ a = -0.0 }", false],
    ["{ a = x }", '{ a = "x" }', false],
    ["{ a = (1, 2) }", "{ a = (2, 1) }", false],
    ["{ a = f < g < x }", "{ a = g < f < x }", false],
  ])("%s equals %s: %s", (left, right, equal) => {
    expect(decode(left).equals(decode(right))).toBe(equal);
  });

  it("are compared in a few steps when they stand deep inside each other", () => {
    const nest = (core) =>
      decode(`${"{ b = (1, 2); a = f < (1, ".repeat(125)}${core}${") }".repeat(125)}`);
    expect([1, 2].map((core) => nest(core).equals(nest(1)))).toEqual([true, false]);
  });

  it("keep the first in the text of equal edges", () => {
    const [[, first], [, second]] = decode("{ a = (0, 1 < t);\n b = !tupEl < (t, 1) }").value;
    expect(second).toBe(first.ins[1]);
    expect(placeOf(second.carried)).toBe("1:11");
  });

  it("keep the first of equal elements in a wide tuple too", () => {
    const [[, { ins }]] = decode(`{ a = (${"f < 1, f<01, 2, ".repeat(1000)}) }`).value;
    expect([...new Set(ins)].map(({ value }) => placeOf(value))).toEqual(["1:12", "1:21"]);
    expect(ins.length).toBe(3000);
  });
});

describe("a stream", () => {
  it("gives each value with its place", () => {
    const values = decodeAll('1 a{ b = 2 }\r\n* none\r"😀" -2.5\n\tm.x');
    expect(values.map((value) => `${placeOf(value)} ${encode(value)}`)).toEqual([
      "1:1 1",
      "1:3 a",
      "1:4 { b = 2 }",
      '3:1 "😀"',
      "3:5 -2.5",
      "4:2 m.x",
    ]);
  });

  it("may be empty", () => {
    expect(decodeAll(" * only a comment")).toEqual([]);
  });

  it("is refused where a value goes wrong", () => {
    expect(() => decodeAll("1 2\n{ a = }", { filename: "values.gg" })).toThrow(
      expect.objectContaining({ code: "syntax", file: "values.gg", line: 2, column: 7 }),
    );
  });
});
