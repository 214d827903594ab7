// What each optimisation leaves in the typed form. conformance/ checks that results stay the same.
import { describe, expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { worthOptimising } from "../llvm/effort.js";
import { calleesOf, eachInstruction, functionsOf, isDoomed } from "../typed/walk.js";
import { toTypedForm } from "./pipeline.js";

function typed(bindings, last) {
  return toTypedForm(resolveProgram(new Source("test.gg", `{ ${bindings} }`)), { last });
}

/** The functions that call themselves. */
function loops(bindings, last) {
  return functionsOf(typed(bindings, last)).filter((each) => calleesOf(each).includes(each));
}

/** The names of the instructions that can run on the way to a result. */
function operations({ body }) {
  const visit = (block) =>
    isDoomed(block)
      ? []
      : block.statements.flatMap((each) => [
          each.name ?? each.op,
          ...(each.arms ?? []).flatMap(visit),
        ]);
  return visit(body);
}

const MEMORY = ["make", "box", "retain", "drop", "release"];
const memoryUse = (code) => operations(code).filter((name) => MEMORY.includes(name));
const layoutOf = ({ parameters }) => parameters.map(({ representation }) => representation).join();

/** An int that the compiler cannot foresee. */
const N = "n = !bitAnd < (!in, 255);";

describe("specialise", () => {
  it("keeps nested tuples of numbers in registers", () => {
    const [loop] = loops(`${N} !out = { (n, (x, y)) = !in;
      !out = !if < (n, !recur < (!sub < (n, 1), (y, !mul < (x, 0.5))), x) } < (n, (1.0, 2.0))`);
    expect(layoutOf(loop)).toBe("int,float,float");
    expect(memoryUse(loop)).toEqual([]);
  });

  it("makes a copy for each kind of argument", () => {
    const found =
      loops(`${N} twice = { (n, x) = !in; !out = !if < (n, !recur < (!sub < (n, 1), !add < (x, x)), x) };
      !out = (twice < (n, 1), twice < (n, 1.0))`);
    expect(found.map(layoutOf).sort()).toEqual(["int,float", "int,int"]);
  });

  it("ends although each call has a new shape of argument", () => {
    const program = typed(
      `${N} !out = { (n, x) = !in; !out = !if < (n, !recur < (!sub < (n, 1), (x, x, { !out = x })), x) } < (n, 1)`,
    );
    expect(functionsOf(program).length).toBeLessThan(20);
  });

  it("folds a range with a closure in one loop that calls nothing else", () => {
    const [loop] = loops(
      `${N} !out = !reduce < ({ (a, x) = !in; !out = !add < (a, !mul < (x, n)) }, 0, !range < (0, n))`,
    );
    expect(calleesOf(loop)).toEqual([loop]);
    expect(memoryUse(loop)).toEqual([]);
  });
});

describe("fusion", () => {
  const allocates = (out) =>
    loops(`${N} !out = ${out}`).some((loop) => operations(loop).includes("make"));

  it.each([
    "!sum < !map < (!neg, !filter < ({ !out = !rem < (!in, n) }, !range < (0, n)))",
    "!size < !filter < (!trace, !range < (0, n))",
    "!reduce < (!quot, 9, !lazyMap < (!trace, !lazyFilter < (!trace, !range < (0, n))))",
  ])("builds no list for %s", (out) => {
    expect(allocates(out)).toBe(false);
  });

  it.each([
    "!sum < !map < (!trace, !filter < (!trace, !range < (0, n)))",
    "!reduce < (!quot, 9, !map < (!trace, !range < (0, n)))",
  ])("keeps the list of %s, whose stages can both be seen", (out) => {
    expect(allocates(out)).toBe(true);
  });
});

it.each([
  ["!mul", "1"],
  ["!cons", "[]"],
])("accumulate turns recursion under %s into a loop", (combine, base) => {
  const source = `${N} !out = { !out = !if < (!in, ${combine} < (!in, !recur < !sub < (!in, 1)), ${base}) } < n`;
  const onlyJumps = (loop) => calleesOf(loop).length === calleesOf(loop, true).length;
  expect(loops(source, "prune").map(onlyJumps)).toEqual([false]);
  expect(loops(source, "accumulate").map(onlyJumps)).toEqual([true]);
});

it("float-checks tests only the end of a run of operations", () => {
  const [loop] = loops(`${N} !out = { (n, x) = !in;
    !out = !if < (n, !recur < (!sub < (n, 1), !add < (!mul < (x, x, 0.5), 0.1)), x) } < (n, 0.3)`);
  expect(operations(loop).filter((name) => /^f|isFinite/.test(name))).toEqual([
    "fmul",
    "fmul",
    "fadd",
    "isFinite",
  ]);
});

it("share makes the equal calls in both halves of a binomial once", () => {
  const [c] = loops(`${N} c = (m, k) => $(k == 0 or k == m ? 1 : c(m - 1, k - 1) + c(m - 1, k));
    !out = c < (n, 9)`);
  const unlessMade = [];
  eachInstruction(c.body, ({ arms }) => {
    if (arms?.[0].statements.length === 0 && arms[1].statements[0]?.op === "call")
      unlessMade.push(arms);
  });
  // Three levels down there are eight calls, with four different arguments.
  expect([calleesOf(c).length, unlessMade.length]).toEqual([8, 4]);
});

it.each([
  ["(0.5, 1)", "(a[i][0] * 0.5, i)"],
  ["{x: 0.5, y: 1}", "{...a[i], x: a[i].x * 0.5}"],
  ["fill(n, 0)", "put(a[i], i, 1)"],
])("updates an array of %s with no cell or count", (element, changed) => {
  const quick = loops(
    `${N} !out = $(reduce((a, i) => put(a, i, ${changed}), fill(n, ${element}), range(0, n)))`,
  ).filter(({ name }) => name.endsWith(".quick"));
  expect(quick.map(memoryUse)).toEqual([[]]);
});

describe("version", () => {
  const quick = (round) =>
    loops(`${N} v = $(fill(n, 0.5)); m = $(fill(n, v));
      !out = $(reduce((so, i) => ${round}, 0.0, range(1, n)))`)
      .filter(({ name }) => name.endsWith(".quick"))
      .map((loop) => operations(loop).filter((name) => /^(below|isFinite|arraySize)$/.test(name)));

  it("leaves a sum down a column no test but one, after the loop", () => {
    expect(quick("so + m[i][0] * v[i - 1]")).toEqual([["isFinite"]]);
  });

  it("keeps the tests of an index that is not linear, and of a divisor", () => {
    const [tests] = quick("so + v[i] / (v[i * i] * 3.0)");
    expect(tests.toSorted()).toEqual(["below", "below", "isFinite", "isFinite"]);
  });
});

describe("reference counting", () => {
  const TREES = `${N} grow = { !out = !if < (!in, (grow < !sub < (!in, 1), !in, grow < !quot < (!in, 2)), ()) };
    size = { (l, _, r) = !in; !out = !if < (!in, !add < (size < l, 1, size < r), 0) };
    flip = { (l, x, r) = !in; !out = !if < (!in, (flip < r, x, flip < l), ()) };
    tree = grow < n;
    !out = (size < tree, size < flip < tree)`;
  const named = (name) => loops(TREES).filter((each) => each.name.replace(/\.\d+/, "") === name);

  it("borrows a tree that is only read", () => {
    expect(named("size").length).toBeGreaterThan(0);
    expect(named("size").flatMap(memoryUse)).toEqual([]);
  });

  it("frees a tree as it reads it for the last time", () => {
    expect(named("size.consuming").flatMap(memoryUse)).toContain("release");
  });

  it("reuses each cell of a tree that is rebuilt", () => {
    const reuses = new Set();
    for (const { body } of named("flip")) {
      eachInstruction(body, (each) => each.op === "make" && reuses.add(each.reuses));
    }
    expect([...reuses]).toEqual([true]);
  });
});

it("spends LLVM's effort on the loop of a large program, and not on the rest", () => {
  const program = typed(`!out = !sum < !range < (0, ${"!neg < ".repeat(2000)} !in)`);
  const chosen = worthOptimising(program);
  const isLoop = (each) => calleesOf(each).includes(each);
  expect(
    functionsOf(program)
      .filter(isLoop)
      .map((each) => chosen.has(each)),
  ).toContain(true);
  expect(
    functionsOf(program)
      .filter((each) => !chosen.has(each))
      .map(isLoop),
  ).toContain(false);
});
