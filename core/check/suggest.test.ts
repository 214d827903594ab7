import { expect, it } from "vitest";
import { closest } from "./suggest.js";

it.each([
  ["totl", "total"],
  ["toatl", "total"],
  ["TOTAL", "total"],
  ["subtotla", "subtotal"],
  ["totals", "total"],
  ["y", undefined],
  ["metal", undefined],
])("takes %s for %s", (word, meant) => {
  expect(closest(word, ["x", "subtotal", "total"])).toBe(meant);
});

it("prefers the nearer of two", () => {
  expect(closest("counter", ["counts", "counters", "county"])).toBe("counters");
});
