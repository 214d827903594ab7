import { getEventListeners } from "node:events";
import { describe, expect, it } from "vitest";
import { compile, GingerError } from "../../index.js";

const program = (edge, options?) => compile(`{ !out = ${edge} }`, options);
const never = () => new Promise(() => {});
const LAZY = `up = n => !defer < (n => !cons < (f < n, up < !add < (n, 1)), n);
  one = n => !defer < (n => [f < n], n);
  some = n => !lazyMap < (f, !range < (0, n))`;

/** The least `maxSteps` with which `run` succeeds. */
function stepsOf(compiled) {
  let [low, high] = [0, 1 << 16];
  while (low < high) {
    const maxSteps = (low + high) >> 1;
    try {
      compiled.runWith(null, { maxSteps });
      high = maxSteps;
    } catch {
      low = maxSteps + 1;
    }
  }
  return low;
}

describe("a promise from a host's function", () => {
  it.each([
    "!add < (f < 1, f < 2)",
    "f < f < 1",
    "!map < (f, [1, 2, 3])",
    "!sum < !map < (x => f < x, !range < (0, 3000))",
    "!sortBy < (x => f < !neg < x, [1, 2, 3])",
    "!take < (5, up < 0)",
    "some < 500",
    "!eq < (some < 50, some < 51)",
    "!eq < (one < 1, [2])",
    "!at < (one < 1, 0)",
    "!at < (!cons < (1, one < 1), 1)",
    "!at < (up < 0, 20)",
    "!sort < !map < (one, [3, 1, 2, 5, 4])",
    "!size < !toSet < !map < (one, [3, 1, 2, 1])",
    "!show < [some < 3, !lazyMap < (n => !show < some < n, [4, 2])]",
    "!toJson < some < 9",
    "count < some < 9",
    "{ !out = !if < (!eq < (!in, 0), 0, !add < (f < !in, !recur < !sub < (!in, 1))) } < 3000",
  ])("is awaited in %s, with the calls and steps of `run`", async (edge) => {
    const make = (give) => {
      const calls = [];
      const f = (x) => give(calls.push(x) && 2 * x);
      const scope = { f, count: (list) => give(list.length) };
      return { calls, compiled: compile(`{ ${LAZY}; !out = ${edge} }`, { scope }) };
    };
    const [plain, waiting] = [make((x) => x), make(async (x) => x)];
    const [result, calls] = [plain.compiled.run(), [...plain.calls]];
    const maxSteps = stepsOf(plain.compiled);
    expect(await waiting.compiled.runAsync(null, { maxSteps })).toEqual(result);
    expect(waiting.calls).toEqual(calls);
    await expect(waiting.compiled.runAsync(null, { maxSteps: maxSteps - 1 })).rejects.toThrow(
      "steps",
    );
  });

  it("is a `fail` at the call if it rejects", async () => {
    const cause = new Error("down");
    const running = program("f < 1", { scope: { f: () => Promise.reject(cause) } }).runAsync();
    await expect(running).rejects.toMatchObject({ code: "fail", cause, line: 1 });
  });

  it("is refused inside a function that the host calls", async () => {
    const scope = { f: async () => 1, call: async (g) => g(await 1) };
    expect(await program("call < x => $(x + 1)", { scope }).runAsync()).toBe(2);
    await expect(program("call < x => f < x", { scope }).runAsync()).rejects.toThrow("Promise");
  });
});

describe.each([
  ["a loop", "{ !out = !recur < !add < (!in, 1) } < 0"],
  [
    "calls",
    "{ !out = !if < (!lt < (!in, 2), 1, !add < (!recur < !sub < (!in, 1), !recur < !sub < (!in, 2))) } < 90",
  ],
  ["a chain of builtins", "!sum < !lazyMap < (!neg, !range < (0, 1000000000000))"],
  ["a cell that a builtin computes", "!show < !defer < ({ !out = !recur < !in }, 0)"],
  ["promises that settle at once", "{ !out = !recur < soon < !in } < 0"],
  ["a long result", "!range < (0, 1000000000000)"],
  ["a wait", "never < ()"],
])("%s", (_, edge) => {
  const endless = program(edge, { scope: { never, soon: async (x) => x } });

  it("is ended by a timer's signal", async () => {
    const signal = AbortSignal.timeout(30);
    const error = await endless.runAsync(null, { signal }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GingerError);
    expect(error).toMatchObject({ code: "limit", cause: signal.reason });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it("is ended by timeoutMs", async () => {
    await expect(endless.runAsync(null, { timeoutMs: 20 })).rejects.toThrow("more than 20 ms");
  });
});

it("calls nothing if the signal is aborted already", async () => {
  let calls = 0;
  const compiled = program("f < 1", { scope: { f: () => calls++ } });
  await expect(compiled.runAsync(1, { signal: AbortSignal.abort() })).rejects.toThrow("aborted");
  expect(calls).toBe(0);
});

it("lets runs overlap, each with its own budget and parameters", async () => {
  const edge = '!sum < !map < (x => f < !mul < (x, !param < ("by", 1)), !range < (0, !in))';
  const compiled = program(edge, { scope: { f: async (x) => x } });
  const runs = Promise.allSettled([
    compiled.runAsync(100, { params: { by: 2 } }),
    compiled.runAsync(100, { maxSteps: 150 }),
    compiled.runAsync(100),
  ]);
  await null;
  expect(compiled.run(0)).toBe(0);
  expect((await runs).map((run) => run.value ?? run.reason.code)).toEqual([9900, "limit", 4950]);
});

it("finishes a long comparison of lazy lists across its turns", async () => {
  const source = `{ f = !neg; ${LAZY}; !out = !eq < (some < 20000, !lazyTake < (20000, up < 0)) }`;
  expect(await compile(source).runAsync()).toBe(true);
});

it("does not let a result pass for a promise", async () => {
  await expect(program("{ then: x => 1 }").runAsync()).rejects.toMatchObject({ code: "type" });
});
