import fc from "fast-check";
import { expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { callToEnd, within } from "../run.js";
import { Run, UNLIMITED } from "../runtime/control/budget.js";
import { show } from "../runtime/print.js";
import { Linker } from "../tiers/linker.js";

/** The result and the steps left, or the error. */
function outcomeOf(program, hotAfter, inlining = 920) {
  const run = new Run({ ...UNLIMITED, maxSteps: 100_000, hotAfter, inlining: () => inlining });
  const main = new Linker(program).main();
  try {
    return [within(run, () => show(callToEnd([main, 40])), undefined), run.reserve];
  } catch (error) {
    return String(error);
  }
}

function expectAsCold(bindings) {
  const program = resolveProgram(new Source("test", `{ n = !in; ${bindings} }`));
  const cold = outcomeOf(program, Number.POSITIVE_INFINITY);
  expect([outcomeOf(program, 2), outcomeOf(program, 7, 300)], bindings).toEqual([cold, cold]);
  return cold;
}

const NUMBERS =
  `0 1 3 (-7) 2147483647 4294967295 4503599627370497 9007199254740991 9223372036854775807
  0.0 (-0.0) 0.5 2.0 (-1.25) 1e30`.split(/\s+/);
const number = fc.constantFrom(...NUMBERS);
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constantFrom("a", "b", "i", "(20 - i)"), number),
    fc
      .tuple(tie("formula"), fc.constantFrom("+", "+", "-", "*", "/", "%"), tie("formula"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(
        fc.constantFrom("min", "max", "quot", "rem", "mod", "bitXor", "bitAnd", "bitOr"),
        tie("formula"),
        tie("formula"),
      )
      .map(([name, x, y]) => `${name}(${x}, ${y})`),
    fc
      .tuple(
        fc.constantFrom("shiftLeft", "shiftRight"),
        tie("formula"),
        fc.constantFrom("0", "11", "32", "63", "i", "(i + 30)", "(20 - i)"),
      )
      .map(([name, x, y]) => `${name}(${x}, ${y})`),
    fc
      .tuple(fc.constantFrom("neg", "abs", "sqrt", "floor", "toFloat", "isZero"), tie("formula"))
      .map(([name, x]) => `${name}(${x})`),
    fc
      .tuple(tie("formula"), fc.constantFrom("<", ">=", "=="), tie("formula"), tie("formula"))
      .map(([x, test, y, z]) => `(${x} ${test} ${y} ? ${z} : i)`),
  ),
}));

it("a kernel's arithmetic is that of the cold tree, at every edge of the numbers", () => {
  const property = fc.property(formula, formula, number, number, (x, y, a, b) => {
    expectAsCold(`
      next = (a, b, i) => $(${y});
      loop = (a, b, i, seen) => $(i < n ? loop(${x}, next(a, b, i), i + 1, cons((a, b), seen)) : seen);
      !out = $(loop(${a}, ${b}, 0, []))`);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

it.each([
  "bitAnd",
  "bitOr",
  "bitXor",
  "shiftLeft",
  "shiftRight",
  "quot",
  "rem",
  "mod",
  "div",
  "mul",
])("a kernel has the cold tree's `%s` of ints of every size and sign", (name) => {
  const wide = "(i * 6364136223846793005)";
  const lefts = ["(i * 123456789012 - 2000000000000)", wide, `quot(${wide}, 512)`];
  const rights = name.startsWith("shift")
    ? ["13", "(63 - i)"]
    : ["255", "(2 * i - 41)", `(${wide} + 1)`];
  if (name === "div" || name === "mul") rights.push("0.5");
  for (const x of lefts) {
    for (const y of rights) {
      const outcome = expectAsCold(`!out = $(map(i => ${name}(${x}, ${y}), range(0, n)))`);
      expect(outcome).toEqual([expect.any(String), expect.any(Number)]);
    }
  }
});

it.each([
  [
    "a swap, a pop and an index from the end",
    `step = (v, i) => $(push(pop(put(put(v, 0, v[-1]), 1, v[0])), i % 9 == 8 ? show(i) : v[1]));
     !out = $(reduce(step, tabulate(i => i, 5), range(0, n)))`,
  ],
  [
    "pairs as keys",
    `step = (s, i) => $((i % 3, i % 5) in s ? remove(s, (i % 3, i % 5)) : insert(s, (i % 3, i == 30 ? [i] : i % 5)));
     !out = $(reduce(step, toSet([]), range(0, n)))`,
  ],
  [
    "strings",
    `text = "a1é2😀3";
     step = (s, i) => $(text[i % 6] <= "9" ? s ++ toString(toNumber(text[i % 6]) + i) : s ++ slice(text, 3, i % 6));
     !out = $(reduce(step, repeat("x", 480), range(0, n)))`,
  ],
  [
    "short lists",
    "!out = $(map(i => filter(x => x % 2 == 0, map(x => x + i, [1, 2, 3])), range(0, n)))",
  ],
  [
    "an update that a later part of the round cannot follow",
    `!out = $(reduce((v, i) => push(put(v, i, i), i % 9 == 8 ? show(i) : v[0]), fill(n, 0), range(0, n)))`,
  ],
  [
    "old versions that are kept",
    `loop = (v, i, all) => $(i < 200 ? loop(put(v, i % 3, i), i + 1, cons(v, all)) : all);
     !out = $(loop(fill(3, 0), 0, []))`,
  ],
  [
    "a parameter that is walked and also kept",
    `loop = (s, i) => $(i == 0 or isEmpty(s) ? s : loop(s, i - 1)); !out = $(loop(fill(3, 1), n))`,
  ],
  [
    "callbacks that change",
    `total = f => $(reduce((so, i) => so + f(i), 0, range(0, 300)));
     !out = $(map(total, [i => i, i => i / 2, i => size(show(i)), i => neg(i), i => n]))`,
  ],
  [
    "maps and records",
    `step = (r, i) => $({...r, x: r.y + 0.5, y: r.x, m: put(r.m, i % 7, i > 30 ? show(i) : r)});
     !out = $(reduce(step, {x: 0, y: 1, m: toMap([])}, range(0, 33)).x)`,
  ],
  [
    "a function of floats",
    `f = { x = $(. / 4); y = $(x * x); z = $(y + y * x); !out = $(. == 30 ? 'none : z * z) };
     !out = $(map(f, concat(range(0, n), [1e9, 9007199254740993])))`,
  ],
  [
    "floats that are read often",
    `v = $(tabulate(i => i / 2, 5));
     total = w => $(reduce((so, i) => so + w[i % 5] * 1.5, 0.0, range(0, 200)));
     !out = $(map(total, [v, put(v, 1, 7.25), v, put(v, 4, 3), v]))`,
  ],
  [
    "records whose shape changes",
    `step = (r, i) => $(i == 20 ? {y: r.y, x: r.x, old: r} : {...r, x: r.y + i, y: r.x, old: r});
     !out = $(reduce(step, {x: 0, y: 1, old: ()}, range(0, n)))`,
  ],
  ["a lazy list", "!out = $(sum(lazyMap(i => i * 1.5, range(0, 300))))"],
])("a kernel takes the steps of the cold tree with %s", (_, bindings) => {
  expect(expectAsCold(bindings)).toEqual([expect.any(String), expect.any(Number)]);
});

it("an error in a kernel has the place and the callers that it has in the cold tree", () => {
  const error = expectAsCold(`
    v = $(fill(30, 1)); at = i => $(v[i] + 1);
    !out = $(reduce((so, i) => so + at(i), 0, range(0, n)))`);
  expect(error).toMatch(/30/);
});
