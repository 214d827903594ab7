// The promises of docs/embedding.md to a host that does not trust its programs.
import { describe, expect, it } from "vitest";
import { BUILTINS, parametersOf } from "../../core/builtins/builtins.js";
import { ARRAY, FUNCTION, INT, LIST, MAP, SET, STRING, TUPLE } from "../../core/contract/kinds.js";
import { compile, evaluate, Name } from "../../index.js";

const edge = (text, input?, options?) => evaluate(`{ !out = ${text} }`, input, options);

function endingOf(work) {
  try {
    work();
    return "result";
  } catch (error) {
    return error.code;
  }
}

describe("a program does not reach", () => {
  const names = ["constructor", "__proto__", "toString", "globalThis", "process", "require"];

  it.each(names)("%s by name or by key", (name) => {
    expect(edge(name, null, { scope: {} })).toEqual(new Name(name));
    expect(edge(`!has < (!in, "${name}")`, { a: 1 })).toBe(false);
  });

  it("what is inherited or not enumerable", () => {
    const hiding = Object.defineProperty({ a: 1 }, "secret", { value: 2 });
    expect(edge('[!get < (!in, "secret", 0), !keys < !in]', hiding)).toEqual([0, ["a"]]);
    expect(edge("secret", null, { scope: Object.create({ secret: 2 }) })).toEqual(
      new Name("secret"),
    );
  });

  it("a prototype through a key of its result", () => {
    const result = edge('!toMap < [("__proto__", !in), ("constructor", 1)]', { admin: true });
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(JSON.stringify(result)).toBe('{"__proto__":{"admin":true},"constructor":1}');
    expect(edge('!get < (!get < (!in, "__proto__"), "admin")', result)).toBe(true);
  });

  it("the host's objects, to change them", () => {
    const order = { items: [2, 1] };
    const result = edge('[!in, !put < (!in, "items", !sort < !get < (!in, "items"))]', order);
    result[0].items.pop();
    expect(order).toEqual({ items: [2, 1] });
  });
});

describe("maxSteps ends", () => {
  const times = (count, step, start) =>
    `!reduce < ({ x = 0 < !in; !out = ${step} }, ${start}, !range < (0, ${count}))`;
  const shared = times(80, "(x, x)", "1");
  const endless = "!unfold < ({ !out = (1, !in) }, 0)";

  it.each([
    ["an endless loop", "!recur < !in"],
    ["endless recursion", "[!recur < !in]"],
    ["a doubling string", `!size < ${times(80, "!concat < (x, x)", '"ab"')}`],
    ["a doubling list", `!size < ${times(80, "!concat < (x, x)", "[1]")}`],
    ["a squaring string", `!size < ${times(6, '!replace < (x, "a", x)', '"aaaa"')}`],
    ["a huge range", "!sum < !range < (0, 9000000000000000000)"],
    ["an endless result", endless],
    ["a filter that never matches", `!first < !lazyFilter < (!not, ${endless})`],
    ["converting a shared tuple", shared],
    ["printing it", `!size < !show < ${shared}`],
    ["tracing it", `!size < !trace < ${shared}`],
    ["failing with it", `!fail < ${shared}`],
    ["passing it to the host", `host < ${shared}`],
    ["comparing it", `!eq < (${shared}, ${times(80, "(x, x)", "1.0")})`],
    ["using an endless key", `!toSet < [${endless}, !cons < (1, ${endless})]`],
    ["a loop in a callback of the host's", "host < { !out = !recur < 1 }"],
    ["many callbacks of the host's", "forever < { !out = 1 }"],
  ])("%s", (_, text) => {
    const forever = (f) => {
      for (;;) f();
    };
    const options = { maxSteps: 20_000, scope: { host: (f) => f(), forever } };
    expect(endingOf(() => edge(text, null, options))).toBe("limit");
  });

  it("each run by itself, and a function kept from one does not draw on the next", () => {
    const kept = [];
    const scope = { keep: (f) => kept.push(f) && [1, 2, 3].map(() => kept[0](600)).length };
    const down = "{ !out = !if < (!in, !recur < !sub < (!in, 1), 0) }";
    const program = compile(`{ !out = keep < ${down} }`, { scope, maxSteps: 1000 });
    expect([endingOf(program.run), program.run(), program.run()]).toEqual(["limit", 3, 3]);
  });

  it("a function that the host calls after the run", () => {
    const spin = edge("{ !out = !if < (!in, !recur < !in, 0) }", null, { maxSteps: 100 });
    expect([endingOf(() => spin(1)), spin(0)]).toEqual(["limit", 0]);
  });

  it("converting a huge input", () => {
    expect(endingOf(() => edge("1", new Array(2 ** 32 - 1), { maxSteps: 1000 }))).toBe("limit");
  });

  it("but not the message about a huge value", () => {
    expect(() => edge(`!neg < ${shared}`, null, { maxSteps: 1000 })).toThrow("the tuple `((((");
    expect(() => edge("!neg < !in", "a".repeat(1e7))).toThrow('the string `"aaaa');
  });
});

describe("with a large argument", () => {
  const SIZE = 20_000;
  const numbers = Array.from({ length: SIZE }, (_, at) => at);
  const scope = {
    text: `${" ".repeat(SIZE)}1`,
    list: numbers,
    set: new Set(numbers),
    map: new Map(numbers.map((n) => [n, n])),
    count: SIZE,
  };
  const LARGE = [
    [LIST, "list"],
    [STRING, "text"],
    [MAP, "map"],
    [SET, "set"],
    [TUPLE, "(0, 0)"],
    [FUNCTION, "{ !out = !in }"],
    [INT, "count"],
    [ARRAY, "!fill < (1, 0)"],
  ];
  /** Calls that the arguments above would refuse, or end early. */
  const CALLS = {
    "!any": "(!isZero, !rest < list)",
    "!all": "(!kind, list)",
    "!find": "(!isZero, !rest < list)",
    "!takeWhile": "(!kind, list)",
    "!dropWhile": "(!kind, list)",
    "!reduce": "(!add, 0, list)",
    "!reduceWhile": "({ !out = (0, 1) }, 0, list)",
    "!toMap": "map",
    "!fill": "(count, 0)",
    "!record": "map",
    "!putIn": "((), list, 0)",
    "!source": "('literal, text)",
    "!at": "(list, -1)",
    "!lookup": "(list, -1)",
    "!contains": "(list, -1)",
    "!join": '(!keys < !toMap < [(text, 1)], "")',
    "!min": "(text, text)",
    "!repeat": '("ab", count)',
    "!padLeft": '("a", count, " ")',
    "!padRight": '("a", count, " ")',
    "!parseTime": '!concat < ("2026-03-01T12:00:00.", !repeat < ("0", 2000))',
  };
  /** Those that take constant or logarithmic time, or leave their work for later. */
  const QUICK = `!true !pi !false !nil !not !kind !tupEl !unpack !cons !isEmpty !first !rest !range !unfold
    !chunks !lazyFlatMap !defer !lazyMap !lazyFilter !lazyTake !lazyTakeWhile !get !put !insert !has !remove !slice
    !push !pop`;

  const argumentsOf = (name) =>
    parametersOf(name)
      .flatMap((parameter) => (parameter.many ? [parameter, parameter] : [parameter]))
      .map(({ kinds }) => LARGE.find(([kind]) => kinds & kind)[1]);
  const slow = Object.keys(BUILTINS).filter(
    (name) =>
      !QUICK.split(/\s+/).includes(name) && argumentsOf(name).some((arg) => arg !== "count"),
  );
  const calls = slow.map((name) => `${name} < ${CALLS[name] ?? `(${argumentsOf(name)})`}`);
  const branches = calls.map((call, at) => `!eq < (!in, ${at}), { !out = !kind < ${call} } < ()`);
  const program = compile(`{ !out = !if < (${branches}, 0) }`, {
    scope,
    maxSteps: 1000,
    trace() {},
  });

  it.each(calls)("%s pays for its work", (call) => {
    expect(endingOf(() => program.run(calls.indexOf(call)))).toBe("limit");
    expect(program.run(-1)).toBe(0);
  });
});

it("a pattern takes the same steps whether or not it has been compiled before", () => {
  const source = '{ !out = $((matches("ab", .), matches("cd", .))) }';
  const fits = (pattern, maxSteps) =>
    endingOf(() => evaluate(source, pattern, { maxSteps })) === "result";
  const leastFor = (patternAt) => {
    let [low, high] = [0, 2 ** 14];
    for (let round = 0; high - low > 1; round++) {
      const middle = (low + high) / 2;
      if (fits(patternAt(round), middle)) high = middle;
      else low = middle;
    }
    return high;
  };
  const cold = leastFor((round) => `[a-c]+${String.fromCharCode(65 + round)}`);
  evaluate(source, "[a-c]+Z");
  expect(leastFor(() => "[a-c]+Z")).toBe(cold);
  const program = compile(source, { maxSteps: cold - 1 });
  expect([1, 2].map(() => endingOf(() => program.run("[a-c]+Z")))).toEqual(["limit", "limit"]);
});

it("a run takes the same steps however often the program has run", () => {
  const source = `{
    half = { !out = !div < (!in, 2) };
    !out = !show < !sort < !map < ({ !out = !add < (half < !in, 0.25) }, !range < (0, !in));
  }`;
  const fits = (maxSteps) => endingOf(() => evaluate(source, 50, { maxSteps })) === "result";
  let least = 1;
  while (!fits(least)) least++;
  for (const [maxSteps, ending] of [
    [least, "result"],
    [least - 1, "limit"],
  ]) {
    const program = compile(source, { maxSteps });
    const endings = Array.from({ length: 400 }, () => endingOf(() => program.run(50)));
    expect(new Set(endings)).toEqual(new Set([ending]));
  }
});

describe("maxDepth", () => {
  const down = "{ !out = !if < (!in, !add < (1, !recur < !sub < (!in, 1)), 0) }";

  it.each([0, 1, 10, 5000])("of %i lets exactly that many calls wait", (maxDepth) => {
    const program = compile(down, { maxDepth });
    expect(program.run(maxDepth)).toBe(maxDepth);
    expect(endingOf(() => program.run(maxDepth + 1))).toBe("limit");
  });

  it("does not count tail calls", () => {
    const source = `{
      even = { !out = !if < (!in, odd < !sub < (!in, 1), !true) };
      odd = { !out = !if < (!in, even < !sub < (!in, 1), !false) };
      !out = even < !in;
    }`;
    expect(evaluate(source, 100_001, { maxDepth: 0 })).toBe(false);
  });
});
