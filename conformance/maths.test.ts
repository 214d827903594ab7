// The maths builtins on both backends, against exact arithmetic and against the engine's libm.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import * as real from "../scripts/exact-reals.js";
import { COMMAND, NATIVE, ROOT, withFiles } from "./harness/harness.js";

const SAMPLES = Number(process.env.MATHS_SAMPLES ?? 40);
const { ONE, over, times } = real;

const between = (low, high) =>
  fc.noBias(fc.maxSafeNat()).map((n) => low + (n / 2 ** 53) * (high - low));
const binades = (min, max) =>
  fc.tuple(between(1, 2), fc.noBias(fc.integer({ min, max }))).map(([m, e]) => m * 2 ** e);
const signed = (sizes) => fc.tuple(sizes, fc.boolean()).map(([x, minus]) => (minus ? -x : x));
const positive = binades(-1074, 1023);
const nearOne = signed(binades(-52, -2)).map((x) => 1 + x);
const nearRightAngles = binades(0, 30).map((n) => Math.round(n) * (Math.PI / 2));
const edges = fc.constantFrom(Number.MIN_VALUE, Number.MAX_VALUE, 2 ** -1022, 1 - 2 ** -53);
/** Of all floats, this is the nearest to a multiple of π / 2. */
const hardestAngle = fc.constant(6381956970095103 * 2 ** 797);
const angles = [
  between(-7, 7),
  signed(binades(-32, 60)),
  signed(positive),
  nearRightAngles,
  edges,
  hardestAngle,
];
const sines = [
  between(-1, 1),
  signed(binades(-60, -1)),
  binades(-1074, -1),
  signed(binades(-53, -2).map((x) => 1 - x)),
];
const logarithms = [between(0.5, 2), positive, nearOne, edges];
/** A base, and the power that takes it to about e^size. */
const powers = (bases, sizes) => fc.tuple(bases, sizes).map(([x, size]) => [x, size / Math.log(x)]);
const otherLeg = (x) => real.sqrt(ONE - times(x, x));

// biome-ignore format: a table reads best with one row to a line
const FUNCTIONS = {
  exp: [real.exp, [between(-1, 1), between(-750, 709.78), between(709, 709.78), between(-746, -707), signed(binades(-60, 0))]],
  log: [real.log, logarithms],
  log2: [(x) => over(real.log(x), real.LN2), logarithms],
  log10: [(x) => over(real.log(x), real.log(10n * ONE)), logarithms],
  sin: [real.sin, angles],
  cos: [real.cos, angles],
  tan: [(x) => over(real.sin(x), real.cos(x)), angles],
  asin: [(x) => real.atan2(x, otherLeg(x)), sines],
  acos: [(x) => real.atan2(otherLeg(x), x), sines],
  atan: [(x) => real.atan2(x, ONE), [between(-3, 3), signed(binades(-60, 60)), positive, edges]],
  atan2: [real.atan2, [between(-1, 1), positive, binades(-1074, -1000), binades(980, 1023), edges].map((x) => fc.tuple(signed(x), signed(x))).concat(fc.tuple(binades(-560, -500), binades(495, 520)), fc.tuple(binades(-400, -340), binades(655, 675)))],
  pow: [(x, y) => real.exp(times(y, real.log(x))), [between(0.5, 2), positive, nearOne].flatMap((x) => [powers(x, between(-750, 709.7)), powers(x, between(-9, 9))])],
};

const sampled = Object.entries(FUNCTIONS).flatMap(([name, [, arguments_]]) =>
  arguments_
    .flatMap((each) => [...new Set(fc.sample(each, { seed: 754, numRuns: SAMPLES }))])
    .map((args) => ({ name, args: [args].flat() })),
);

const upTo = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const twoTo = (n) => real.floatOf(ONE << BigInt(n));
const exact = [
  ...upTo(-1074, 1023).flatMap((n) => [
    { name: "log2", args: [twoTo(n)], wanted: n },
    { name: "pow", args: [2, n], wanted: twoTo(n) },
  ]),
  ...upTo(0, 22).map((n) => ({ name: "log10", args: [Number(`1e${n}`)], wanted: n })),
  ...upTo(3, 40).flatMap((base) =>
    upTo(1, 33)
      .map((n) => [n, BigInt(base) ** BigInt(n)])
      .filter(([, power]) => BigInt(Number(power)) === power)
      .flatMap(([n, power]) => [
        { name: "pow", args: [base, n], wanted: Number(power) },
        { name: "pow", args: [base * base * base * base, n / 4], wanted: Number(power) },
      ]),
  ),
];

const cases = [...sampled, ...exact];
const answers = [];

beforeAll(async () => {
  const arms = Object.keys(FUNCTIONS).map((name) =>
    ["pow", "atan2"].includes(name)
      ? `["${name}", x, y] => $(${name}(toFloat(x), y))`
      : `["${name}", x] => $(${name}(x))`,
  );
  const source = `{ !out = !lazyMap < (call => !match < (call, ${arms}), !in) }`;
  const line = ({ name, args }) => `["${name}", ${args.map((x) => x.toExponential())}]\n`;
  const input = {
    args: ["--input", "jsonl", "--output", "jsonl"],
    stdin: cases.map(line).join(""),
  };
  await withFiles({ "main.gg": source }, async (folder) => {
    for (const { name, prepare } of [COMMAND, NATIVE]) {
      const run = await prepare(join(folder, "main.gg"), join(folder, name));
      const { stdout, stderr } = await run(input);
      expect(stderr, name).toBe("");
      answers.push(stdout.trim().split("\n").map(Number));
    }
  });
}, 120_000);

/** How far `float` is from `truth`, in units of the last place of the floats around `truth`. */
function ulps(float, truth) {
  const unit = 1n << BigInt(Math.max(real.bitLength(truth) - 53, Number(real.PLACES) - 1074));
  return Number((1000n * real.magnitude(real.realOf(float) - truth)) / unit) / 1000;
}

it("both backends give the same bits", () => {
  expect(answers[0]).toHaveLength(cases.length);
  expect(answers[1]).toEqual(answers[0]);
});

it.each(Object.keys(FUNCTIONS))("!%s is close to the truth, and to libm", (wanted) => {
  sampled.forEach(({ name, args }, at) => {
    if (name !== wanted) return;
    const answer = answers[0][at];
    // A subnormal result is rounded twice.
    const bound = Math.abs(answer) <= 2 ** -1022 ? 0.8 : 0.55;
    const truth = FUNCTIONS[name][0](...args.map(real.realOf));
    expect(ulps(answer, truth), `${args}`).toBeLessThan(bound);
    // V8's `pow` is far out for a large power of a base near 1.
    if (name === "pow" && Math.abs(args[1]) > 100) return;
    expect(ulps(answer, real.realOf(Math[name](...args))), `${args}`).toBeLessThanOrEqual(2);
  });
});

it("a result that is a float is exact", () => {
  expect(exact.filter(({ wanted }, at) => answers[0][sampled.length + at] !== wanted)).toEqual([]);
});

it("std/constants.gg holds what its script derives", () => {
  const script = ["scripts/run.js", "scripts/maths-constants.ts"];
  const derived = execFileSync(process.execPath, script, { cwd: ROOT, encoding: "utf8" });
  const words = (text) => text.match(/[\w.-]+/g);
  expect(words(readFileSync(join(ROOT, "std/constants.gg"), "utf8"))).toEqual(words(derived));
});
