import { expect, it } from "vitest";
import { signsIn } from "./signs.js";

it.each([
  ['{ a = f < (1.5, "x < \\" y") * b < c\n, d }', "=<,,"],
  ["$(a * b * c - 1.5 <= 2 or x.y)", "<<<<<<"],
  ['$(f(a, ")") * 2) * a + b, c', "<,<"],
  ['$"{{ * {a * b} = " = 1', "<<="],
])("finds the signs of %s", (text, signs) => {
  expect([...signsIn(text)].join("")).toBe(signs);
});
