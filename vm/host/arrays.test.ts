import { describe, expect, it } from "vitest";
import { evaluate } from "../../index.js";

describe("a typed array", () => {
  it("is an array, and comes back as a plain one", () => {
    const source = "{ !out = $([toString(kind(.)), push(., 7)]) }";
    expect(evaluate(source, Float64Array.of(0.5, 2))).toEqual(["array", [0.5, 2, 7]]);
    expect(evaluate(source, BigInt64Array.of(2n ** 62n))).toEqual(["array", [2n ** 62n, 7]]);
  });

  it("shares nothing with the host's", () => {
    const bytes = Uint8Array.of(1, 2);
    const later = evaluate("{ a = !put < (!in, 0, 5); !out = () => a }", bytes);
    bytes[1] = 9;
    expect([later(), [...bytes]]).toEqual([
      [5, 2],
      [1, 9],
    ]);
  });

  it("may hold only what a number may be", () => {
    expect(() => evaluate("{ !out = !in }", Float32Array.of(1, Number.NaN))).toThrow(/NaN/);
  });
});

describe("the steps grow with the size, and not with its square,", () => {
  const n = 20_000;
  const run = (bindings) =>
    evaluate(`{ n = !in; zeros = $(fill(n, 0)); ${bindings} }`, n, { maxSteps: 200 * n });

  it("when the old and the new version are used in turn", () => {
    expect(
      run("!out = $(sum(reduce((a, i) => put(a, i, zeros[i] + 1), zeros, range(0, n))))"),
    ).toBe(n);
  });

  it("when each try starts from the same version", () => {
    expect(run("!out = $(sum(map(i => put(zeros, i, 1)[i], range(0, n))))")).toBe(n);
  });

  it("when every version is read beside the last", () => {
    const all =
      "all = $(reduce((so, i) => push(so, put(so[-1], i, 1)), fill(1, zeros), range(0, n)));";
    expect(run(`${all} !out = $(sum(map(i => all[-1][i] - all[i][i], range(0, n))))`)).toBe(n);
  });
});

it("a large array is paid for before it is made", () => {
  const fill = () => evaluate("{ !out = !size < !fill < (50000000, 0) }", null, { maxSteps: 1000 });
  expect(fill).toThrow(/more than 1000 steps/);
});
