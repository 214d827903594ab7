import fc from "fast-check";
import { expect, it } from "vitest";
import { BUILTINS } from "../../core/builtins/builtins.js";
import { compile } from "../../index.js";
import { programs, textOf } from "./programs.js";
import { RULES } from "./rules.js";

it("makes programs with no static error", () => {
  const property = fc.property(programs, (program) => {
    expect(() => compile(textOf(program))).not.toThrow();
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("shrinks a program to little more than what makes it fail", () => {
  const failing = fc
    .sample(programs, { seed: 1, numRuns: 200 })
    .find((program) => textOf(program).includes("!sortBy") && textOf(program).length > 600);
  const property = fc.property(programs, (program) => !textOf(program).includes("!sortBy"));
  const [shrunk] = fc.check(property, { examples: [[failing]], numRuns: 1 }).counterexample;
  expect(textOf(shrunk)).toContain("!sortBy");
  expect(textOf(shrunk).length).toBeLessThan(textOf(failing).length / 2);
});

it("has a rule for each builtin, by which other rules compute with its result", () => {
  const typed = RULES.filter(({ result }) => result !== "any").map(({ text }) => text);
  const isUsed = (name) => {
    const unprinted = new RegExp(`(?<!(!show|!toString) < )${name}\\b`);
    return typed.some((text) => unprinted.test(text));
  };
  expect(Object.keys(BUILTINS).filter((name) => !isUsed(name))).toEqual([]);
});
