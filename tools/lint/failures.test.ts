// "Sure to fail" is a promise, so it is held against what really happens.
import fc from "fast-check";
import { expect, it } from "vitest";
import { ROOT } from "../../conformance/harness/harness.js";
import { readTables } from "../../conformance/harness/tables.js";
import { BUILTINS } from "../../core/builtins/builtins.js";
import { analyse } from "../../core/modules/modules.js";
import { Source } from "../../gg/source.js";
import { compile, GingerError } from "../../index.js";
import { sureFailures } from "./failures.js";

const failuresIn = (text) => sureFailures(analyse(new Source("p.gg", text)).files[0].scope);

it("warns of no call in the builtins' tables that gives a result, and of many that do not", () => {
  const rows = readTables(ROOT).flatMap((table) => table.rows);
  const warned = rows.filter(({ call }) => failuresIn(`{ !out = ${call} }`).length > 0);
  expect(warned.filter(({ code }) => !code).map(({ call }) => call)).toEqual([]);
  expect(warned.length).toBeGreaterThan(100);
});

it("warns only of programs that do fail, where every edge is evaluated", () => {
  const callees = fc.constantFrom(...Object.keys(BUILTINS), "0", "2", "pair", "same", "!in");
  const leaves = fc.constantFrom(
    ...["0", "2", "1.5", '"a"', "'a", "()", "[]", "[1]", "!in", "!true", "!neg", "pair"],
    ...["!toSet < [1]", "!toMap < [(1, 2)]", '!if < (!in, 1, "a")', "!or < ((), (1, 2))"],
  );
  const callOf = (inner) =>
    fc
      .tuple(callees, fc.array(inner, { minLength: 1, maxLength: 3 }))
      .map(([callee, args]) => `${callee} < (${args.join(", ")})`);
  const edges = fc.sample(callOf(fc.oneof(leaves, leaves, callOf(leaves))), {
    seed: 11,
    numRuns: 2000,
  });
  const helpers = "pair = { (a, b) = !in; !out = (b, a) }; same = { !out = !in }";
  const warned = edges
    .map((edge) => `{ ${helpers}; !out = { !out = 0 } < ${edge} }`)
    .filter((text) => failuresIn(text).some(({ message }) => message.startsWith("this is")));
  expect(warned.length).toBeGreaterThan(500);
  for (const text of warned) {
    expect(() => compile(text, { trace: String }).run(1), text).toThrow(GingerError);
  }
});

it.each([
  ["!reduce < ({ (a, b, c) = !in; !out = a }, 0, !in)", "takes a tuple of 3"],
  ["!map < ({ (a, b) = !in; !out = a }, !range < (0, !in))", "is given an int"],
  ["!filter < ({ (a, b, c) = !in; !out = a }, !toMap < !in)", "is given a tuple of 2"],
  ["!any < ({ (a, b) = !in; !out = a }, [1, 2])", "is given an int"],
  ["!unfold < ({ (a, b) = !in; !out = a }, 0)", "is given an int"],
  ["!reduce < (!neg, 0, !in)", "!neg needs a number"],
  ["!map < (!neg, !words < !in)", "!neg needs a number"],
])("sees the callback that cannot fit in %s", (edge, words) => {
  const [{ message }, ...others] = failuresIn(`{ !out = ${edge} }`);
  expect(message).toContain(`when ${edge.split(" ")[0]} calls it`);
  expect(message).toContain(words);
  expect(others).toEqual([]);
});

it.each([
  "!map < ({ (a, b) = !in; !out = a }, !in)",
  "!map < ({ (a, b) = !in; !out = a }, [])",
  "!map < ({ (a, b) = !in; !out = a }, !cons < ((1, 2), !in))",
  "!reduce < ({ (a, b) = !in; !out = a }, 0, !range < (0, 3))",
])("leaves %s alone", (edge) => {
  expect(failuresIn(`{ !out = ${edge} }`)).toEqual([]);
});
