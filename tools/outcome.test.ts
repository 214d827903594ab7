import { expect, it } from "vitest";
import { disagreement, shortfall } from "./outcome.js";

const failed = (stderr, status = 1) => ({ status, stdout: "", stderr });
const printed = (stdout, stderr = "") => ({ status: 0, stdout, stderr });
const typeError = failed("d/p.gg:2:3: error[type]: no\n");
const judge = (expected, outcome) => shortfall({ stdout: "", ...expected }, outcome, "./d/p.gg");

it.each([
  [{ stdout: "1\n" }, printed("1\n", "trace: 5\n")],
  [{ error: { code: "type" } }, typeError],
  [{ error: { code: "type", at: "2:3" } }, typeError],
  [{ error: { code: "fail", at: "1:1", module: "../m.gg" } }, failed("m.gg:1:1: error[fail]: \n")],
  [{ error: { code: "input" } }, failed("error[input]: a:1:1: error[type]: \n", 2)],
])("accepts %j", (expected, outcome) => {
  expect(judge(expected, outcome)).toBeUndefined();
});

it.each([
  [{ stdout: "1\n" }, printed("2\n"), "expected `1`, but got `2`"],
  [{ stdout: "1\n2\n" }, printed("1\n"), "expected `2` as line 2, but got nothing"],
  [{ stdout: "1\n" }, printed("1"), "has no end"],
  [{ traces: [] }, printed("", "trace: 5\n"), "expected nothing as trace 1, but got `5`"],
  [{}, typeError, "expected a result, but got this:\n    d/p.gg:2:3"],
  [{}, printed("", "noise\n"), "more than traces"],
  [{}, failed("3 objects are left\n", 70), "3 objects are left"],
  [{}, failed("", "was ended by SIGSEGV"), "the program was ended by SIGSEGV"],
  [{ error: { code: "type" } }, printed("1\n"), "expected error[type], but got `1`"],
  [{ error: { code: "type" } }, printed("", 'trace: "error[type]: "\n'), "expected error[type]"],
  [{ error: { code: "range" } }, typeError, "expected error[range]"],
  [{ error: { code: "type", at: "2:4" } }, typeError, "at d/p.gg:2:4"],
  [{ error: { code: "type", at: "2:3", module: "m.gg" } }, typeError, "at d/m.gg:2:3"],
  [{ error: { code: "type" } }, { ...typeError, status: 70 }, "exit status 1, but got 70"],
])("refuses a wrong outcome for %j", (expected, outcome, problem) => {
  expect(judge(expected, outcome)).toContain(problem);
});

it("wants the backends to agree on places and traces, but not on wording", () => {
  expect(disagreement(typeError, failed("d/p.gg:2:3: error[type]: other\n"))).toBeUndefined();
  expect(disagreement(typeError, failed("d/p.gg:2:4: error[type]: no\n"))).toContain("2:4");
  expect(disagreement(printed("", "trace: 1\n"), printed(""))).toContain("trace 1");
});
