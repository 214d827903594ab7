// Both backends run the same schedule, so comparing them cannot show a fault in it. Here it is
// held against the contract's own words: on demand, left to right, at most once.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Source } from "../../gg/source.js";
import { compile } from "../../index.js";
import { resolveProgram } from "../front-end.js";
import { MAX_BLOCK_DEPTH } from "./code.js";
import { procedureOf } from "./schedule.js";

const BITS = 4;

/** Binding `at` is a bit of the input, or else `op` of three earlier ones. */
function textOf({ op, ins: [a, b, c] }, at) {
  if (at < BITS) return `!bitAnd < (!in, ${1 << at})`;
  if (op === "!trace") return `1 < !trace < (${at}, x${a})`;
  return `${op} < (x${a}, x${b}, x${c})`;
}

function demand(steps, input) {
  const [values, traces] = [[], []];
  const compute = (at) => {
    const { op, ins } = steps[at];
    const [a, b, c] = ins.map((index) => () => (values[index] ??= compute(index)));
    if (at < BITS) return BigInt(input & (1 << at));
    if (op === "!if") return a() ? b() : c();
    if (op === "!and") return a() && b() && c();
    if (op === "!or") return a() || b() || c();
    if (op === "!add") return BigInt.asIntN(64, a() + b() + c());
    traces.push(`(${at}, ${a()})`);
    return a();
  };
  return { result: compute(steps.length - 1), traces };
}

function expectDemandOrder(steps) {
  const bindings = steps.map((step, at) => `x${at} = ${textOf(step, at)};`);
  let traces = [];
  const program = compile(`{ ${bindings.join("\n")} !out = x${steps.length - 1} }`, {
    trace: (text) => traces.push(text),
  });
  for (let input = 0; input < 1 << BITS; input++) {
    traces = [];
    expect({ result: BigInt(program.run(input)), traces }).toEqual(demand(steps, input));
  }
}

function programs(length, reach) {
  const op = fc.constantFrom("!if", "!if", "!trace", "!trace", "!and", "!or", "!add");
  const back = fc.noBias(fc.nat(reach));
  return fc
    .array(fc.tuple(op, fc.tuple(back, back, back)), { minLength: length, maxLength: length })
    .map((steps) =>
      steps.map(([op, backs], at) => ({
        op,
        ins: backs.map((far) => (far === reach || far >= at ? (at + far) % BITS : at - 1 - far)),
      })),
    );
}

describe("shared edges run on demand and at most once", () => {
  it.each([
    [12, 4, 150],
    [40, 8, 50],
    [800, 3, 5],
  ])("among %i bindings", (length, reach, numRuns) => {
    fc.assert(fc.property(programs(length, reach), expectDemandOrder), { seed: 7, numRuns });
  });
});

const procedureFor = (text) => procedureOf(resolveProgram(new Source("p.gg", text)).main, false);
const statementsIn = ({ statements }) =>
  statements.flatMap((each) => [each, ...(each.arms ?? []).flatMap(statementsIn)]);
const depthOf = ({ statements }) =>
  Math.max(0, ...statements.flatMap(({ arms = [] }) => arms.map((arm) => 1 + depthOf(arm))));

it.each([
  ["!out = !recur < !in", true],
  ["next = !recur < 1; !out = !if < (!in, 0, next)", true],
  ["!out = !and < (!in, !or < (0, !in < 1))", true],
  ["!out = !or < (!recur < !in, 1)", false],
  ["!out = (1, !in < 1)", false],
])("in { %s } the call is a tail call: %s", (bindings, tail) => {
  const calls = statementsIn(procedureFor(`{ ${bindings} }`).body).filter(
    ({ op }) => op === "call" || op === "apply",
  );
  expect(calls.map((call) => call.tail)).toEqual([tail]);
});

it("keeps code shallow and near the size of its graph, where copies in arms would double it", () => {
  const length = 2000;
  const bindings = Array.from(
    { length },
    (_, at) => `x${at + 1} = !if < (!in < ${at}, !in < (1, x${at}), !in < (!in < 2, x${at}));`,
  );
  const { body, size } = procedureFor(`{ x0 = 0; ${bindings.join("")} !out = x${length} }`);
  expect(depthOf(body)).toBeLessThanOrEqual(MAX_BLOCK_DEPTH);
  expect(size).toBeLessThan(40 * length);
});

it("makes a long list in a few statements, its elements in order", () => {
  const numbers = Array.from({ length: 5000 }, (_, at) => at);
  const text = `{ !out = [!trace < !in, ${numbers}, !trace < -2] }`;
  const traces = [];
  expect(compile(text, { trace: (each) => traces.push(each) }).run(-1)).toEqual([
    -1,
    ...numbers,
    -2,
  ]);
  expect(traces).toEqual(["-1", "-2"]);
  expect(procedureFor(text).body.statements.length).toBeLessThan(10);
});
