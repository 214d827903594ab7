import { expect, it } from "vitest";
import { evaluate } from "../../../index.js";

function outcomeOf(source, options) {
  try {
    return evaluate(source, 6000, options);
  } catch (error) {
    return error.message;
  }
}

// A run with a budget keeps to the trees.
it.each([
  ["its entries", "last"],
  ["the order of its keys", "toJson(last)"],
  ["old versions", "map(i => nth(all, i), [5000, 1, 17, 4097, 300, 5999, 2])"],
  ["every version", 'map(m => (get(m, "3", 0), has(m, "70"), size(m)), all)'],
  ["a branch", "map(m => count(count(m, 3), 1000), take(3, all))"],
  ["other keys and values", 'map(m => put(put(m, 2.0, 1), "3", "s"), take(2, all))'],
  ["a missing key", 'get(last, "3x")'],
])("a map that has been counted into shows the same: %s", (_, result) => {
  for (const start of ["toMap([])", "{z: 1}"]) {
    const source = `{
      count = (m, i) => $(put(m, show(i * i % 97), get(m, show(i * i % 97), 0) + i));
      all = $(reduce((ms, i) => cons(count(first(ms), quot(i, 50)), ms), [${start}], range(0, .)));
      last = $(first(all));
      !out = $(show(${result}))
    }`;
    const expected = outcomeOf(source, { maxSteps: 1e9 });
    expect(expected).toMatch(result.includes("3x") ? /3x/ : /^[[!{"]/);
    expect(outcomeOf(source, {})).toBe(expected);
  }
});

it("counts under an int what was put under the equal float", () => {
  const source = `{ !out = $(show(
    reduce((m, i) => put(m, i % 2, m[i % 2] + 1), toMap([(0.0, 0), (1, 0)]), range(0, .))
  )) }`;
  expect(evaluate(source, 10_000)).toBe("!toMap < [(0.0, 5000), (1, 5000)]");
});
