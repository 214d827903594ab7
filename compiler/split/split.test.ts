// What may split, as `--emit typed` shows it.
import { expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { toTypedForm } from "../passes/pipeline.js";
import { printProgram } from "../typed/print.js";
import { splittingFor } from "./sites.js";

const SLOW = "slow = n => $(n < 2 ? n : slow(n % 2 == 0 ? quot(n, 2) : 3 * n + 1));";

const LOUD = "loud = n => $(n < 2 ? n : loud(trace(n - 1)));";

const resolve = (bindings) =>
  resolveProgram(new Source("test.gg", `{ ${SLOW} ${LOUD} ${bindings} }`));

const typed = (bindings) =>
  printProgram(toTypedForm(resolve(bindings), { verify: true, splitting: "if long" }));

it.each([
  "map(slow, range(0, 99))",
  "filter(x => slow(x) > 0, [3, 4, 5])",
  "count(x => slow(x) > 0, fill(9, 7))",
  "tabulate(slow, 99)",
  "map(x => trace(slow(x)), range(0, 99))",
  "range(0, 99) |> filter(x => x % 3 == 0) |> map(slow) |> sum",
  "reduce((total, x) => trace(total) + slow(x), 0.5, range(0, 99))",
  "reduce((n, y) => reduce((m, x) => x * y > 5 ? m + 1 : m, n, range(0, 9)), 0, range(0, 9))",
])("a loop works ahead in %s", (formula) => {
  expect(typed(`!out = $(${formula});`)).toMatch(/^function \S+\.ahead\b/m);
});

it.each([
  "map(x => x + 1, range(0, 99))",
  "map(loud, range(0, 99))",
  "reduce((total, x) => slow(total + x), 0, range(0, 99))",
  "reduce((n, y) => reduce((m, x) => m * 3 + x, n, range(0, y)), 0, range(0, 9))",
])("nothing splits in %s", (formula) => {
  expect(typed(`!out = $(${formula});`)).not.toContain("may_split");
});

it.each([
  ["f(n - 1) - f(n - 2)", true],
  ["f(slow(n)) - f(slow(n + 1))", true],
  ["f(f(n - 1))", false],
  ["f(trace(n - 1)) - f(n - 2)", false],
])("the calls in %s are offered: %s", (calls, isOffered) => {
  const text = typed(`f = n => $(n < 2 ? n : ${calls}); !out = f < 9;`);
  expect(/^function \S+\.fork\b/m.test(text)).toBe(isOffered);
});

it.each([
  ["slow(9) + slow(10)", true],
  ["slow(slow(9)) + f(slow(10))", true],
  ["(path(9), path(10))", true],
  ["size(path(9)) + slow(10)", false],
  ["slow(slow(9))", false],
  ["slow(9) + loud(10)", false],
  ["map(n => slow(n) + slow(n + 1), [9])", false],
])("the calls in %s, which is no recursion, are offered: %s", (calls, isOffered) => {
  const text = typed(`f = n => $(n < 2 ? n : f(n - 2));
    path = n => $(n < 2 ? [] : cons(n, path(n - 1)));
    !out = $(${calls});`);
  expect(/^function \S+\.fork\b/m.test(text)).toBe(isOffered);
});

it.each(["slow(n) + f(n - 1)", "cons(slow(n), f(n - 1))"])(
  "a recursion works ahead in %s",
  (calls) => {
    const text = typed(
      `f = n => $(n < 2 ? ${calls.startsWith("cons") ? "[]" : 0} : ${calls}); !out = f < 9;`,
    );
    expect(text).toMatch(/^function f\S+\.ahead\b/m);
  },
);

it.each([
  ["f(tupEl(t, 0), n) - f(tupEl(t, 1), n)", false],
  ["f(tupEl(t, 0), n) - slow(n) * f(tupEl(t, 1), n)", true],
  ["f(tupEl(t, 0), n) - f(tupEl(t, 0), n + 1)", true],
])("a tree is worth copying for %s: %s", (calls, isOffered) => {
  const text = typed(`f = (t, n) => $(t ? ${calls} : n);
    tree = n => $(n < 1 ? null : (tree(n - 1), tree(n - 2)));
    !out = $(f(tree(9), 1));`);
  expect(/^function f\S+\.fork\b/m.test(text)).toBe(isOffered);
  expect(text).not.toMatch(/^function tree\S+\.fork\b/m);
});

it.each([
  ["slow(grid[i][0])", true],
  ["slow(sum(grid[i]))", true],
  ["slow(size(i > 3 ? grid[0] : grid[1]))", true],
  ["(slow(i), grid[i])", false],
  ["slow(sum(put(grid[i], 0, 1)))", false],
  ["slow(size(toJson(grid[i])))", false],
  ["slow(sum(i > 3 ? grid[0] : fill(i, 1)))", false],
])("a worker reads the grid in place for %s: %s", (callback, isLent) => {
  const text = typed(`grid = $(fill(9, fill(9, slow(7))));
    !out = $(map(i => ${callback}, range(0, 9)));`);
  expect(text).toContain(".ahead");
  expect(text.includes("receive_lent")).toBe(isLent);
});

it.each([
  ["map", true],
  ["lazyMap", false],
])("a list from %s is read in place: %s", (maker, isLent) => {
  const text = typed(`items = $(${maker}(x => x + 1, [slow(3), 4]));
    !out = $(map(i => slow(i + sum(items)), range(0, 9)));`);
  expect(text).toContain(".ahead");
  expect(text.includes("receive_lent")).toBe(isLent);
});

it("a program that calls C stays on one thread", () => {
  const program = resolve("!out = slow < 9;");
  expect(splittingFor(program, {})).toBe("if long");
  expect(splittingFor({ ...program, externs: [{}] }, {})).toBe("never");
});
