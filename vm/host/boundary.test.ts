// Hosts are not tidy: their objects are huge, reactive, revoked or from another realm.
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { compile, evaluate, GingerError } from "../../index.js";
import { UNLIMITED } from "../runtime/control/budget.js";

const edge = (text, input?, options?) => evaluate(`{ !out = ${text} }`, input, options);

function errorOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(GingerError);
    return error;
  }
  throw new Error("there was no error");
}

/** An object of 5,000 keys that counts how often they are listed. */
function large() {
  const target = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`key${at}`, at]));
  const seen = { listings: 0 };
  const ownKeys = () => ++seen.listings && Reflect.ownKeys(target);
  return { target, seen, object: new Proxy(target, { ownKeys }) };
}

describe("a missing key", () => {
  const account = {
    password: "secret",
    get total() {
      throw new Error("a getter ran");
    },
  };

  it.each([
    ['"totl"', account, '; the nearest key is "total"'],
    ['"q"', account, '; the nearest keys are "password" and "total"'],
    ['"a"', {}, ""],
    ["2", new Map([1, 3, 5].map((key) => [key, "secret"])), "; the nearest keys are 1 and 3"],
  ])("%s is told with its neighbours, and no value", (key, input, rest) => {
    const { message } = errorOf(() => edge(`!get < (!in, ${key})`, input));
    expect(message).toBe(`there is no key ${key} in the map${rest}`);
  });

  it("does not list a host's object for a run with few steps", () => {
    const { object, seen } = large();
    const miss = (key) => errorOf(() => edge(`!get < (!in, "${key}")`, object, { maxSteps: 10 }));
    expect(miss("kye12").message).toContain('nearest key is "key12"');
    expect([miss("other").code, seen.listings]).toEqual(["range", 0]);
  });

  it("is seen by a proxy that tracks `in`, cold and hot", () => {
    const program = compile('{ !out = !get < (!in, "a", 0) }');
    let asked = 0;
    const input = new Proxy({}, { has: () => ++asked < 0 });
    const runs = UNLIMITED.hotAfter + 10;
    for (let run = 0; run < runs; run++) program.run(input);
    expect(asked).toBe(runs);
  });
});

it("lists an object that is too large for the budget once, while it stays so", () => {
  const { object, target, seen } = large();
  const { run } = compile("{ !out = !size < !in }", { maxSteps: 100 });
  expect([1, 2, 3].map(() => errorOf(() => run(object)).code)).toEqual(Array(3).fill("limit"));
  expect(seen.listings).toBe(1);
  for (const key of Object.keys(target).slice(2)) delete target[key];
  expect(run(object)).toBe(2);
});

it("names a deep function, and what it gave, when that is refused", () => {
  const input = { a: { f: () => Number.NaN } };
  const { message } = errorOf(() =>
    edge('{ f = !get < (!get < (!in, "a"), "f"); !out = f < () } < !in', input),
  );
  expect(message).toContain("input.a.f() is NaN");
});

it("refuses a rejected promise without an unhandled rejection", async () => {
  const unhandled = [];
  const listener = (reason) => unhandled.push(reason);
  process.on("unhandledRejection", listener);
  const rejecting = () => Promise.reject(new Error("late"));
  expect(errorOf(() => edge("f < 1", null, { scope: { f: rejecting } })).code).toBe("input");
  expect(
    errorOf(() => evaluate('{ m = !import < "m"; !out = 1 }', 0, { load: rejecting })).code,
  ).toBe("import");
  expect(edge("!trace < 1", null, { trace: rejecting })).toBe(1);
  await new Promise((resolve) => setTimeout(resolve));
  process.off("unhandledRejection", listener);
  expect(unhandled).toEqual([]);
});

describe("a proxy", () => {
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const throwing = (thrown) => () => {
    throw thrown;
  };
  const trapping = (target, trap) => new Proxy(target, { [trap]: throwing(new RangeError("no")) });

  it.each([
    ["that is revoked", revoked],
    ["whose get throws", trapping({ a: 1 }, "get")],
    ["whose ownKeys throws", trapping({ a: 1 }, "ownKeys")],
    ["whose descriptors throw", trapping({ a: 1 }, "getOwnPropertyDescriptor")],
    ["whose prototype throws", trapping(Object.create(null), "getPrototypeOf")],
    ["of an array", trapping([1], "get")],
    ["of a Map", new Proxy(new Map(), {})],
    ["that throws a revoked one", new Proxy({}, { ownKeys: throwing(revoked) })],
  ])("%s is an input error wherever it is", (_, proxy) => {
    const codes = [
      () => edge("!in", proxy),
      () => edge("!in", { a: [proxy] }),
      () => edge("f < ()", null, { scope: { f: () => proxy } }),
      () => edge("1", null, { scope: { proxy } }),
    ].map((work) => errorOf(work).code);
    expect(codes).toEqual(Array(4).fill("input"));
  });

  it("that is revoked is reported as a scope, as options, as an error and by a hot field", () => {
    expect(errorOf(() => edge("1", null, { scope: revoked })).code).toBe("input");
    expect(errorOf(() => edge("1", null, revoked)).code).toBe("input");
    expect(errorOf(() => edge("f < 1", 0, { scope: { f: throwing(revoked) } })).code).toBe("fail");
    const { run } = compile('{ !out = !get < (!get < (!in, "a"), "b") }');
    for (let count = 0; count <= UNLIMITED.hotAfter; count++) run({ a: { b: 1 } });
    expect(errorOf(() => run({ a: revoked })).code).toBe("input");
  });
});

it("reports what `trace` throws as the host's error", () => {
  const cause = new RangeError("the log is full");
  const trace = () => {
    throw cause;
  };
  const error = errorOf(() => edge("!trace < 1", null, { trace }));
  expect([error.code, error.cause]).toEqual(["fail", cause]);
});

it("takes a Map and a Set of another realm", () => {
  const input = runInNewContext("[new Map([[1, 2]]), new Set([3])]");
  expect(edge("!in", input)).toEqual([new Map([[1, 2]]), new Set([3])]);
});

it("takes a Map as the scope, if its keys are strings", () => {
  expect(edge("rate", null, { scope: new Map([["rate", 2]]) })).toBe(2);
  expect(errorOf(() => edge("1", null, { scope: new Map([[1, 2]]) })).code).toBe("input");
});

it("takes backslashes in a filename as separators", () => {
  const load = (path) => (path === "C:/rules/tax.gg" ? "{ rate = 2 }" : null);
  const source = '{ tax = !import < "../tax.gg"; !out = tax.rate }';
  expect(evaluate(source, null, { filename: "C:\\rules\\eu\\main.gg", load })).toBe(2);
});
