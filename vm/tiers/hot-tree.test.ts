import fc from "fast-check";
import { expect, it } from "vitest";
import { programs, textOf } from "../../conformance/fuzz/programs.js";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { callToEnd, within } from "../run.js";
import { Run, UNLIMITED } from "../runtime/control/budget.js";
import { show } from "../runtime/print.js";
import { Linker } from "./linker.js";

/** The result or the error, the traces, and the steps left, of each input in two turns. */
function outcomesOf(source, inputs, hotAfter, inlining) {
  const main = new Linker(resolveProgram(new Source("test", source))).main();
  return [...inputs.keys(), ...inputs.keys()].map((input) => {
    const seen = [];
    const trace = (text) => seen.push(text);
    const run = new Run({
      ...UNLIMITED,
      maxSteps: 50_000,
      hotAfter,
      inlining: () => inlining,
      trace,
    });
    try {
      return [seen, within(run, () => show(callToEnd([main, input])), undefined), run.reserve];
    } catch (error) {
      return [seen, error.code === "limit" ? "limit" : String(error)];
    }
  });
}

it("hot trees give what cold ones do on random programs, in the same steps", () => {
  const property = fc.property(
    programs,
    fc.constantFrom(1, 3),
    fc.constantFrom(300, 5000),
    (program, hotAfter, inlining) => {
      const source = `{ !out = ${textOf(program)} < !nth < ([${program.inputs.join(", ")}], !in) }`;
      expect(outcomesOf(source, program.inputs, hotAfter, inlining)).toEqual(
        outcomesOf(source, program.inputs, Number.POSITIVE_INFINITY),
      );
    },
  );
  fc.assert(property, { seed: 5, numRuns: 200 });
});
