// Builds a program once for each backend, and compares its line of JSON for each random case with a model.
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { COMMAND, NATIVE, withFiles } from "./harness.js";

const SEED = 20231029;

/** `model` gives for each case what the graph of `bindings` must. */
export async function check<T>(
  bindings: string,
  arbitrary: fc.Arbitrary<T>,
  model: (each: T) => unknown,
  numRuns = 1000,
  examples: T[] = [],
): Promise<void> {
  const cases = fc.sample(arbitrary, { seed: SEED, numRuns, examples });
  const stdin = cases.map((each) => `${JSON.stringify(each)}\n`).join("");
  const source = `{
    answer = { whole = !in; at = { !out = !nth < (whole, !in) }; ${bindings} };
    !out = !lazyMap < (answer, !in);
  }`;
  await withFiles({ "main.gg": source }, async (folder) => {
    for (const { name, prepare } of [COMMAND, NATIVE]) {
      const run = await prepare(join(folder, "main.gg"), join(folder, name));
      const { stdout, stderr } = await run({
        args: ["--input", "jsonl", "--output", "jsonl"],
        stdin,
      });
      expect(stderr, name).toBe("");
      const lines = stdout.split("\n");
      cases.forEach((each, at) => {
        expect(JSON.parse(lines[at]), `${name}: ${JSON.stringify(each)}`).toEqual(model(each));
      });
    }
  });
}
