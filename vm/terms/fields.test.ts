// Hot reads of a host's fields must do just what cold ones do, whatever they meet after warming up.
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { compile } from "../../index.js";
import { UNLIMITED } from "../runtime/control/budget.js";

const USUAL = { a: { b: "x" } };
const CHAIN = '!get < (!get < (!in, "a"), "b")';

function hot(edge, usual: unknown = USUAL, options = {}) {
  const program = compile(`{ !out = ${edge} }`, options);
  for (let run = 0; run <= UNLIMITED.hotAfter; run++) program.run(usual);
  return program;
}

function outcomeOf(program, input) {
  try {
    return program.run(input);
  } catch (error) {
    return String(error);
  }
}

const hidden = (key, value) => Object.defineProperty({}, key, { value });
const refusing = () => {
  throw new Error("no");
};
const cyclic = { b: "x" };
cyclic.a = cyclic;

const LEAVES = ["x", "y", "", "😀", "\ud800", "x".repeat(300), 1, -0, 2.5, Number.NaN, 5n, false];
const INPUTS = [
  ...[...LEAVES, null, undefined, [1], {}, new Date(0)].map((b) => ({ a: { b } })),
  ...[null, 1, "b", {}, new Map([["b", "x"]]), new Set(["b"])].map((a) => ({ a })),
  { a: Object.assign([], { b: "x", constructor: Object }) },
  { a: Object.assign(new Date(0), { b: "x" }) },
  { a: Object.assign(Object.create(null), { b: "x" }) },
  { a: Object.create({ b: "x" }) },
  { a: hidden("b", "x") },
  { a: new Proxy({ b: "x" }, { get: (object, key) => (key === "b" ? "masked" : object[key]) }) },
  { a: new Proxy({ b: "x" }, { get: (object, key) => (key === "b" ? refusing() : object[key]) }) },
  { a: Object.defineProperty({}, "b", { enumerable: true, get: refusing }) },
  hidden("a", USUAL.a),
  Object.create(USUAL),
  new Map([["a", USUAL.a]]),
  runInNewContext('({ a: { b: "x" } })'),
  cyclic,
  7,
];

describe("a hot field", () => {
  it.each([
    CHAIN,
    `!eq < (${CHAIN}, "x")`,
    `!ne < ("y", ${CHAIN})`,
    '!get < (!get < (!in, "a", !toMap < []), "b", 0)',
    '!get < (!get < (!in, "a", !in), "b", !in)',
    '!get < (!get < (!in, "a"), "b", !neg < !size < !in)',
  ])("gives what a cold one does in %s", (edge) => {
    const outcomesOf = (program) => INPUTS.map((input) => outcomeOf(program, input));
    expect(outcomesOf(hot(edge))).toStrictEqual(outcomesOf(compile(`{ !out = ${edge} }`)));
  });

  it("calls each getter once", () => {
    const calls = [];
    const getting = (key, value) =>
      Object.defineProperty({}, key, { enumerable: true, get: () => calls.push(key) && value });
    expect(hot(CHAIN).run(getting("a", getting("b", [1])))).toEqual([1]);
    expect(calls).toEqual(["a", "b"]);
  });

  it("takes the same steps, also in an object that has been converted whole", () => {
    const edge = `[{ !out = !size < !get < (!in, "a") } < !in, { !out = ${CHAIN} } < !in]`;
    const input = { a: { b: "x".repeat(200) } };
    const cold = (maxSteps) => outcomeOf(compile(`{ !out = ${edge} }`, { maxSteps }), input);
    let least = 1;
    while (typeof cold(least) === "string") least++;
    for (const maxSteps of [least - 1, least]) {
      expect(outcomeOf(hot(edge, USUAL, { maxSteps }), input)).toEqual(cold(maxSteps));
    }
  });

  it.each(["a", "b", "get", "enumerable", "path", "lookup"])(
    "is not taken from a polluted Object.prototype.%s",
    (key) => {
      const program = hot('!get < (!get < (!in, "a", !in), "b", "none")');
      const inputs = [{}, { a: {} }, { a: hidden("b", 1) }, new Map(), USUAL];
      Object.prototype[key] = key === "b" ? "leak" : { b: "leak", object: { a: { b: "leak" } } };
      const outcomes = inputs.map((input) => outcomeOf(program, input));
      delete Object.prototype[key];
      expect(outcomes).toEqual(["none", "none", "none", "none", "x"]);
    },
  );

  it("is right among more keys than there are readers", () => {
    const keys = Array.from({ length: 250 }, (_, at) => `k${at}`);
    const input = Object.fromEntries(keys.map((key, at) => [key, at]));
    const results = keys.map((key) => hot(`!get < (!in, "${key}")`, input).run(input));
    expect(results).toEqual([...keys.keys()]);
  });
});
