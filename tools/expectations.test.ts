import { describe, expect, it } from "vitest";
import { Source } from "../gg/source.js";
import { parseExpectations } from "./expectations.js";

const parse = (text) => parseExpectations(new Source("t.gg", text));

describe("an expectation", () => {
  it.each([
    ["10 => 55", ["10"], "55\n"],
    ["=> hello, world", [], "hello, world\n"],
    ["1   -2=>(1, -2)", ["1", "-2"], "(1, -2)\n"],
    ["(1, [2, 3]) { !out = 1 } => x", ["(1, [2, 3])", "{ !out = 1 }"], "x\n"],
    ["!toSet < [1] 2 => x", ["!toSet < [1]", "2"], "x\n"],
    ['"a => \\" (" => a => b', ['"a => \\" ("'], "a => b\n"],
    ['1 => "error[type]"', ["--output", "gg", "1"], '"error[type]"\n'],
    ['1 => "a" and "b"', ["1"], '"a" and "b"\n'],
    ['--output=json 1 => "a"', ["--output=json", "1"], '"a"\n'],
    ['--input args "a b" c => 2', ["--input", "args", "a b", "c"], "2\n"],
    ["--output lines [] =>", ["--output", "lines", "[]"], ""],
    ["1 => error", ["1"], "error\n"],
  ])("reads %s", (text, args, stdout) => {
    expect(parse(`* expect: ${text}`)).toMatchObject([{ args, stdout, error: undefined }]);
  });

  it.each([
    ["error[type]", { code: "type" }],
    ["error[type] at 12:3", { code: "type", at: "12:3" }],
    ["error[fail] at +2:3", { code: "fail", at: "4:3" }],
    ["error[name] at lib/a.gg:1:2", { code: "name", at: "1:2", module: "lib/a.gg" }],
  ])("reads %s", (text, error) => {
    expect(parse(`\n* expect: => ${text}`)[0].error).toEqual(error);
  });

  it("takes the details below it", () => {
    const text = [
      "* expect: --input lines =>",
      "*   stdin: a",
      "*   stdin:",
      "*   stdout:   b",
      "*   trace: 1",
      "* Prose: not a detail.",
    ];
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      expect(parse(text.join(lineEnd))).toMatchObject([
        { stdin: "a\n\n", stdout: "  b\n", traces: ["1"] },
      ]);
    }
  });

  it("is found after code, even code that does not parse, but not in a string", () => {
    const text = '{ "open\n a = "\\"* expect: 1 => 1"; * expect: 2 => 2\n* We expect: nothing';
    expect(parse(text).map(({ args }) => args)).toEqual([["2"]]);
  });

  it.each([
    ["* expect: 10 55", "no `=>`"],
    ['* expect: "10 => 55', "no `=>`"],
    ["* expect 10 => 55", "looks like"],
    ["* Expect: 10 => 55", "looks like"],
    ["** expects: 10 => 55", "looks like"],
    ["* expect: (10 => 55", "brackets"],
    ["* expect: 10 =>", "no result"],
    ["* expect: => error[typo]", "no error code `typo`"],
    ["* expect: => error[type] at 3", "LINE:COL"],
    ["* expect: => 1\n*   stdout: 1", "both"],
    ["* expect: => 1\n*   stderr: 1", "expected `stdin: `"],
    ["* expect: => 1\n\n*   trace: 1", "right below"],
  ])("refuses %j", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});
