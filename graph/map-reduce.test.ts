import { expect, it, vi } from "vitest";
import { mapReduce, tupleOut, valueOut } from "./index.js";

const plain = (value) => valueOut(undefined, value);

it("maps each distinct value and reduces each distinct edge once, leaves first", () => {
  const call = () => valueOut("f", "x");
  const edge = tupleOut("g", [call(), plain("y"), tupleOut("h", [call(), plain("x")])]);
  const map = vi.fn((value) => value.toUpperCase());
  const reduce = vi.fn((carried, inputs) => `${carried ?? ""}(${inputs})`);

  expect(mapReduce(edge, map, reduce)).toBe("g(f(X),(Y),h(f(X),(X)))");
  expect(map.mock.calls).toEqual([["x"], ["y"]]);
  expect(reduce.mock.calls.map(([carried]) => carried ?? "-").join("")).toBe("f--hg");
});

it("does not ask again when a result is undefined", () => {
  const [map, reduce] = [vi.fn(), vi.fn()];
  mapReduce(tupleOut("g", [valueOut("f", "x"), plain("x"), plain("x")]), map, reduce);
  expect([map.mock.calls.length, reduce.mock.calls.length]).toEqual([1, 3]);
});

it("gives an empty tuple no inputs", () => {
  expect(mapReduce(tupleOut("f", []), String, (...args) => args)).toEqual(["f", []]);
});

it("takes a step for each edge where there are 2^200 paths, built twice over", () => {
  const doubled = () => {
    let edge = plain(1n);
    for (let depth = 0; depth < 199; depth++) edge = tupleOut("+", [edge, edge]);
    return edge;
  };
  const sum = vi.fn((_, inputs) => inputs.reduce((a, b) => a + b));
  expect(mapReduce(tupleOut("+", [doubled(), doubled()]), (n) => n, sum)).toBe(2n ** 200n);
  expect(sum).toHaveBeenCalledTimes(201);
});

it("takes no stack on a chain of 100,000", () => {
  let edge = valueOut("next", 0);
  for (let depth = 1; depth < 100_000; depth++) edge = tupleOut("next", [edge]);
  expect(mapReduce(edge, Number, (_, [count]) => count + 1)).toBe(100_000);
});
