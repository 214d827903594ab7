// `!match` is expanded to a decision tree. This holds it against trying each arm in turn.
import fc from "fast-check";
import { expect, it } from "vitest";
import { analyse } from "../../core/modules/modules.js";
import { compile } from "../../index.js";
import { Source } from "../source.js";

const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 2, depthSize: "large" },
    fc.constantFrom(0, 1, "_", "_", "_"),
    fc.record({ tuple: fc.array(tie("shape"), { minLength: 2, maxLength: 3 }) }),
    fc.record({ list: fc.array(tie("shape"), { maxLength: 2 }), open: fc.boolean() }),
    fc.record({ key: fc.constantFrom("a", "b"), value: tie("shape") }),
  ),
}));

/** As a pattern, or as a value, in which `_` is 2 and a list traces each cell that is computed. */
function spell(each, isValue) {
  const all = (parts) => parts.map((part) => spell(part, isValue));
  if (typeof each !== "object") return isValue && each === "_" ? "2" : `${each}`;
  if (each.tuple) return `(${all(each.tuple)})`;
  if (each.key) return `{${each.key}: ${spell(each.value, isValue)}}`;
  if (isValue) return `!lazyMap < (x => 1 < (!trace < 'cell, x), [${all(each.list)}])`;
  return `[${[...all(each.list), ...(each.open ? ["..._"] : [])]}]`;
}

function fits(pattern, value) {
  const all = (patterns, values) => patterns.every((part, at) => fits(part, values[at]));
  if (typeof pattern !== "object") return pattern === "_" || pattern === value;
  if (pattern.key) return pattern.key === value.key && fits(pattern.value, value.value);
  if (pattern.tuple)
    return pattern.tuple.length === value.tuple?.length && all(pattern.tuple, value.tuple);
  const spare = value.list?.length - pattern.list.length;
  return (pattern.open ? spare >= 0 : spare === 0) && all(pattern.list, value.list);
}

function run(text) {
  const traces = [];
  return { result: compile(text, { trace: (line) => traces.push(line) }).run(), traces };
}

it("takes the first arm that fits, and computes the cells and guards that separate matches would", () => {
  const arm = fc.record({ pattern: shape, guard: fc.constantFrom(undefined, undefined, 0, 1) });
  const arms = fc.array(arm, { minLength: 1, maxLength: 7 });
  const property = fc.property(arms, shape, fc.nat(), (arms, other, pick) => {
    const value = arms[pick % (arms.length + 1)]?.pattern ?? other;
    const written = arms.map(({ pattern, guard }, at) => {
      const guarded = guard === undefined ? "" : ` if 0 < !trace < (${guard}, ${at})`;
      return `${spell(pattern, false)}${guarded} => ${at}`;
    });
    const program = (edge) => `{ v = ${spell(value, true)}; !out = ${edge} }`;
    const together = program(`!match < (v, ${written}, _ => -1)`);
    const inTurn = written.reduceRight((rest, each) => `!match < (v, ${each}, _ => ${rest})`, "-1");
    const first = arms.findIndex(({ pattern, guard }) => fits(pattern, value) && guard !== 0);
    expect(run(together)).toEqual({ result: first, traces: run(program(inTurn)).traces });

    const [{ warnings }] = analyse(new Source("p.gg", together)).files;
    const taken = together.indexOf(written[first], together.indexOf("!match"));
    expect(warnings.map(({ place }) => place.span.start)).not.toContain(taken);
  });
  fc.assert(property, { seed: 11, numRuns: 400 });
});
