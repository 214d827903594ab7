import { expect, it } from "vitest";
import { findLastUses } from "./last-uses.js";

const [a, b, c, d, e, spare] = [..."abcdef"].map((id) => ({ kind: "variable", id }));

it("finds the statement that reads a variable last, and what nothing reads", () => {
  const first = { args: [a, b], results: [c, d] };
  const second = { args: [a, a, { kind: "int" }], site: c, results: [e] };
  const body = { statements: [first, second], results: [e] };
  const { atStatement, atEntry, atExit, unused } = findLastUses([a, b, spare], body);
  expect(atStatement.get(first)).toEqual([b]);
  expect(atStatement.get(second)).toEqual([a, c]);
  expect(atEntry.get(body)).toEqual([spare]);
  expect(atExit.get(body)).toEqual([e]);
  expect([...unused]).toEqual([d]);
});

it("lets an arm drop what only the other needs, unless it is needed after both", () => {
  const arms = [
    { statements: [], results: [b] },
    { statements: [], results: [c] },
  ];
  const statements = [
    { args: [a], arms, results: [d] },
    { args: [c, d], results: [e] },
  ];
  const { atEntry, atExit } = findLastUses([a, b, c], { statements, results: [e] });
  expect(arms.map((arm) => atEntry.get(arm))).toEqual([[a], [b, a]]);
  expect(arms.map((arm) => atExit.get(arm))).toEqual([[b], []]);
});
