import fc from "fast-check";
import { expect, it } from "vitest";
import { sourceTexts } from "../conformance/harness/texts.js";
import { Graph, tupleOut, valueOut } from "../graph/index.js";
import { decode, decodeAll, encode, Literal } from "./index.js";

const name = (text) => new Literal("name", text);
const graphOf = (target, edge) => new Literal("graph", Graph.from([[target, edge]]));

it("writes text that decodes to an equal graph", () => {
  const property = fc.property(sourceTexts, (text) => {
    const graph = decode(text);
    const again = decode(encode(graph));
    expect(again.equals(graph)).toBe(true);
    expect(encode(again)).toBe(encode(graph));
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

it("writes every int, float and string so that it reads back", () => {
  const literal = fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((value) => new Literal("int", value)),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => new Literal("float", value)),
    fc.string({ unit: "binary" }).map((value) => new Literal("string", value)),
  );
  const contents = (values) => values.map(({ kind, value }) => [kind, value]);
  const property = fc.property(fc.array(literal), (values) => {
    expect(contents(decodeAll(values.map(encode).join(" ")))).toEqual(contents(values));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

it("takes no stack on a chain of 10,000", () => {
  const text = `{ a = ${"f < ".repeat(10_000)}x }`;
  expect(encode(decode(text))).toBe(text);
});

it.each([
  ["!tupEl", `{ a = ${"0 < ".repeat(10_000)}x }`],
  ["a pattern", `{ ${"(_, ".repeat(250)}a${")".repeat(250)} = x }`],
])("writes deep shorthand for %s within the limit on brackets", (_, text) => {
  const graph = decode(text);
  expect(decode(encode(graph)).equals(graph)).toBe(true);
});

const deepTuple = Array.from({ length: 10_000 }).reduce(
  (edge) => tupleOut(undefined, [edge, tupleOut(undefined, [])]),
  valueOut(undefined, name("x")),
);

it.each([
  ["a nest of more than 300 brackets", graphOf(name("a"), deepTuple)],
  ['the name "a b"', name("a b")],
  ['the name "_"', name("_")],
  ['the member "a.b.c"', new Literal("member", "a.b.c")],
  ["the int 9223372036854775808", new Literal("int", 2n ** 63n)],
  ["NaN", new Literal("float", Number.NaN)],
  ["half of a surrogate pair", new Literal("string", "\ud800")],
  ["an edge that carries an int", graphOf(name("a"), valueOut(new Literal("int", 1n), name("t")))],
  [
    "an edge into a value of the kind int",
    graphOf(new Literal("int", 1n), valueOut(undefined, name("t"))),
  ],
])("refuses %s", (what, value) => {
  expect(() => encode(value)).toThrow(new TypeError(`${what} cannot be written as Ginger text`));
});
