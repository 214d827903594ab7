// The fast paths for numbers, in cold trees and in hot ones, against the general code.
import fc from "fast-check";
import { expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { callToEnd, within } from "../run.js";
import { Run, UNLIMITED } from "../runtime/control/budget.js";
import { floatOf, intOf, isInt } from "../runtime/numbers.js";
import { PRIMITIVES } from "../runtime/primitives.js";
import { Linker } from "../tiers/linker.js";

const EDGES = [0n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 94906266n];
const int = fc
  .tuple(fc.constantFrom(...EDGES), fc.bigInt(-3n, 3n), fc.constantFrom(1n, -1n))
  .map(([edge, offset, sign]) => intOf(sign * edge + offset));
const float = fc
  .constantFrom(0, -0, 0.5, -0.5, 1.5, 2, -3, 1e-20, 2 ** 52 - 0.5, 2 ** 53, 1e308)
  .map(floatOf);
const numbers = fc.sample(fc.tuple(...Array(3).fill(fc.oneof(int, float))), {
  seed: 1,
  numRuns: 3000,
});

function outcomeOf(work, hotAfter?) {
  try {
    return within(new Run({ ...UNLIMITED, hotAfter }), work, undefined);
  } catch (error) {
    return error.code;
  }
}

function agree(text, general, inputs) {
  for (const hotAfter of [Number.POSITIVE_INFINITY, 200]) {
    const source = new Source("test", `{ (a, b, c) = !in; !out = ${text} }`);
    const main = new Linker(resolveProgram(source)).main();
    const got = inputs.map((input) => outcomeOf(() => callToEnd([main, input]), hotAfter));
    expect(got).toEqual(inputs.map((input) => outcomeOf(() => general(...input))));
  }
}

it.each("add sub mul div min max eq ne lt le gt ge".split(" "))("!%s of two numbers", (name) => {
  agree(`!${name} < (a, b)`, PRIMITIVES[`!${name}`], numbers);
});

it.each("quot rem mod bitAnd bitOr bitXor".split(" "))("!%s of two ints", (name) => {
  agree(
    `!${name} < (a, b)`,
    PRIMITIVES[`!${name}`],
    numbers.filter((input) => input.every(isInt)),
  );
});

it.each("neg abs sqrt toFloat isZero".split(" "))("!%s of a number", (name) => {
  agree(`!${name} < a`, PRIMITIVES[`!${name}`], numbers);
});

it("whole expressions", () => {
  const { "!add": add, "!mul": mul, "!div": div, "!sub": sub } = PRIMITIVES;
  agree("!add < (!mul < (a, b), c, 0.25)", (a, b, c) => add(add(mul(a, b), c), 0.25), numbers);
  agree(
    "!sub < (0.5, !div < (c, !mul < (a, b, 2.0)))",
    (a, b, c) => sub(0.5, div(c, mul(mul(a, b), floatOf(2)))),
    numbers,
  );
});
