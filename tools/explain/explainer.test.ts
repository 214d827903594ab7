import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mutualRecursions, programs, textOf } from "../../conformance/fuzz/programs.js";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { runFilter } from "../../vm/filter.js";
import { quietMacros } from "../../vm/macros.js";
import { UNLIMITED } from "../../vm/runtime/control/budget.js";
import { render } from "../draw/render.js";
import { Explainer } from "./explainer.js";
import { explainFilter } from "./filter.js";

function run(text, operands, explains, bounds = {}) {
  const source = new Source("p.gg", text);
  const seen = { printed: "", traces: [], error: undefined };
  const limits = { ...UNLIMITED, ...bounds, trace: (line) => seen.traces.push(line) };
  const job = { operands, options: { output: "gg" }, limits };
  const surroundings = { print: (more) => (seen.printed += more) };
  if (explains) {
    const { findings, error } = explainFilter(
      new Explainer(source, { macros: quietMacros }),
      job,
      surroundings,
    );
    return { seen: { ...seen, error: error?.toString() }, findings, source };
  }
  try {
    runFilter({ ...job, program: resolveProgram(source, { macros: quietMacros }) }, surroundings);
  } catch (error) {
    seen.error = error.toString();
  }
  return { seen };
}

/** The outcome of the last piece that is written so. */
function explained(text, ...operands) {
  const { findings, seen } = run(text, operands, true);
  const of = (piece) => {
    const start = text.lastIndexOf(piece);
    const outcome = findings.at({ start, end: start + piece.length });
    return outcome?.value ?? outcome?.state;
  };
  return { of, findings, ...seen };
}

describe("explaining changes no result", () => {
  it.each([
    ["random programs", programs, 120],
    ["mutual recursions", mutualRecursions, 15],
  ])("of %s, under any budget", (_, arbitrary, numRuns) => {
    const budgets = fc.oneof(fc.constant(200_000), fc.integer({ min: 1, max: 300 }));
    const property = fc.property(arbitrary, budgets, (program, maxSteps) => {
      const text = textOf(program);
      const { seen, findings, source } = run(text, program.inputs, true, { maxSteps });
      expect(seen).toEqual(run(text, program.inputs, false, { maxSteps }).seen);
      const { vertices } = JSON.parse(render(source, { format: "json", run: findings }));
      const out = vertices.find(({ kind }) => kind === "output");
      const hasFailure = [...findings.found.values()].some(
        ({ outcome }) => outcome.state === "failed",
      );
      if (!seen.error) expect(hasFailure).toBe(false);
      if (out.state === "unfinished") expect(hasFailure).toBe(true);
      if (!seen.error) expect(out.state).toBe("evaluated");
      if (/^(-?\d+|!true|!false)\n$/.test(seen.printed))
        expect(out.value).toBe(seen.printed.trim());
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns });
  });

  it("keeps tail calls, and still knows their result", () => {
    const text = `{ even = n => $(n == 0 ? "yes" : odd(n - 1)); odd = m => $(even(m - 1)); !out = even < !in }`;
    const { seen, findings } = run(text, ["100000"], true, { maxDepth: 20 });
    expect(seen.printed).toBe('"yes"\n');
    const start = text.indexOf("even < !in");
    expect(findings.at({ start, end: start + 10 }).value).toBe('"yes"');
  });

  it("keeps deep recursion, and shows the program's call from outside", () => {
    const { printed, of } = explained("{ !out = $(. == 0 ? 0 : 1 + recur(. - 1)) }", "100000");
    expect([printed, of("recur(. - 1)"), of(". == 0")]).toEqual(["100000\n", "99999", "!false"]);
  });

  it("computes no lazy cell that the program leaves", () => {
    const { traces, of } = explained(
      "{ xs = !lazyMap < (x => !trace < x, [1, 2]); !out = !first < xs }",
    );
    expect([traces, of("!lazyMap < (x => !trace < x, [1, 2])")]).toEqual([["1"], "[1, ...]"]);
  });
});

describe("what is shown", () => {
  it("is each part of a formula, but for those that were not needed", () => {
    const { of } = explained(
      "{ !out = $(. > 3 or . * 2 == 4 ? [1, 2] |> map(x => x + .) |> sum : -.) }",
      "5",
    );
    const pieces = [". > 3", ". * 2", "[1, 2] |> map(x => x + .)", "x + .", "-."];
    expect(pieces.map(of)).toEqual(["!true", "skipped", "[6, 7]", "7", "skipped"]);
  });

  it("is the call that failed, although a later one began", () => {
    const { of } = explained(
      "{ f = n => $(n == 0 ? 0 : 6 / (f(n - 1) + n - 1)); !out = $(1 + f(.)) }",
      "3",
    );
    expect(["n == 0", "f(n - 1)", "6 / (f(n - 1) + n - 1)", "f(.)", "1 + f(.)"].map(of)).toEqual([
      "!false",
      "0",
      "failed",
      "failed",
      "unfinished",
    ]);
  });

  it("blames the text around an edge that shorthand made", () => {
    expect(explained("{ (a, b) = !in; !out = a }", "1").of("(a, b)")).toBe("failed");
    expect(explained("{ !out = $(match(., 1 => 2)) }", "3").of("match(., 1 => 2)")).toBe("failed");
  });

  it("is the arm that was taken", () => {
    const { of } = explained(
      "{ !out = $(match(., ('a, x) => x + 1, ('b, y) => y * 2)) }",
      "b",
      "4",
    );
    expect(["x + 1", "y * 2"].map(of)).toEqual(["skipped", "8"]);
  });
});
