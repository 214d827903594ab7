import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Graph, tupleOut, valueOut } from "./index.js";

const plain = (value) => valueOut(undefined, value);
const pair = (carried, a, b) => tupleOut(carried, [plain(a), plain(b)]);

/** The model of an edge: text that is the same for equal edges only. */
function spell({ carried = "", from, value, ins }) {
  return `${carried}<${from === "value" ? value : `(${ins.map(spell)})`}`;
}
const spellEntry = ([value, edge]) => `${value}=${spell(edge)}`;
const modelOf = (entries) => [...new Set([...entries].map(spellEntry))];

const values = fc.constantFrom(..."abcdefgh");
const carrieds = fc.constantFrom(undefined, "f", "g");
const { edges } = fc.letrec((tie) => ({
  edges: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(carrieds, values).map(([carried, value]) => valueOut(carried, value)),
    fc.tuple(carrieds, fc.array(tie("edges"), { maxLength: 3 })).map((args) => tupleOut(...args)),
  ),
}));
const entryLists = fc.array(fc.tuple(values, edges), { maxLength: 8 });
const holds = (...args) => fc.assert(fc.property(...args), { seed: 2, numRuns: 300 });

/** A value whose hash says nothing, so that only `equals` can tell it from another. */
const colliding = (id) => ({ id, hash: 7, equals: (other) => other?.id === id });

describe("a tuple of one", () => {
  it("is its element", () => {
    const edge = valueOut("f", "x");
    expect(tupleOut(undefined, [edge])).toBe(edge);
  });

  it("gives what it carries to an element that carries nothing", () => {
    expect(tupleOut("f", [plain("x")])).toEqual(valueOut("f", "x"));
    expect(tupleOut("f", [pair(undefined, "x", "y")])).toEqual(pair("f", "x", "y"));
  });

  it("stays where both edges carry a value", () => {
    expect(spell(tupleOut("f", [valueOut("g", "x")]))).toBe("f<(g<x)");
  });
});

describe("equal edges", () => {
  it("are one object, wherever they stand", () => {
    const graph = Graph.from([
      ["a", pair("f", 1, 2)],
      ["b", tupleOut("g", [plain(1), pair("f", 1, 2)])],
    ]);
    const [[a], [b]] = [graph.valueIns("a"), graph.valueIns("b")];
    expect(b.ins[1]).toBe(a);
    expect(b.ins[0]).toBe(a.ins[0]);
  });

  it("are the only ones that are", () => {
    holds(entryLists, (entries) => {
      const partsOf = (edge) => [edge, ...edge.ins.flatMap(partsOf)];
      const parts = [...Graph.from(entries)].flatMap(([, edge]) => partsOf(edge));
      expect(new Set(parts).size).toBe(new Set(parts.map(spell)).size);
    });
  });

  it("are told apart from others with the same hash", () => {
    const entry = (id) => [colliding(id), pair("f", colliding(id), 0)];
    const graph = Graph.from([1, 2, 3, 2].map(entry));
    expect(graph.size).toBe(3);
    expect(graph.valueIns(colliding(2)).map(({ ins }) => ins[0].value.id)).toEqual([2]);
    expect(graph.equals(Graph.from([3, 1, 2].map(entry)))).toBe(true);
    expect(graph.equals(Graph.from([1, 2, 4].map(entry)))).toBe(false);
  });

  it("do not include those of 1 and '1', 0 and -0, or two objects", () => {
    const all = [1, "1", 1n, 0, -0, {}, {}, Number.NaN, Number.NaN];
    expect(Graph.from(all.map((value) => ["a", plain(value)])).size).toBe(all.length - 1);
  });
});

describe("a graph", () => {
  it("follows a set through additions and removals, and earlier graphs never change", () => {
    holds(entryLists, fc.array(fc.tuple(fc.boolean(), fc.nat())), (entries, steps) => {
      const history = [[Graph.from(), []]];
      for (const [adds, index] of entries.length > 0 ? steps : []) {
        const [graph, model] = history.at(-1);
        const entry = entries[index % entries.length];
        history.push(
          adds
            ? [graph.addValueIn(...entry), [...new Set([...model, spellEntry(entry)])]]
            : [graph.removeValueIn(...entry), model.filter((each) => each !== spellEntry(entry))],
        );
      }
      for (const [graph, model] of history) {
        expect([...graph].map(spellEntry)).toEqual(model);
        expect(graph.size).toBe(model.length);
        expect(graph.equals(Graph.from(graph))).toBe(true);
        expect(graph.valueIns("a").map((edge) => spellEntry(["a", edge]))).toEqual(
          model.filter((each) => each.startsWith("a=")),
        );
      }
    });
  });

  it("equals the graphs with the same edges in any order, and nothing else", () => {
    holds(entryLists, fc.nat(3), (entries, dropped) => {
      const others = entries.slice(dropped).reverse();
      const same = modelOf(others).length === modelOf(entries).length;
      expect(Graph.from(entries).equals(Graph.from(others))).toBe(same);
    });
    expect(Graph.from().equals([])).toBe(false);
  });

  it("has the edges of both after a union", () => {
    holds(entryLists, entryLists, (left, right) => {
      const [a, b] = [Graph.from(left), Graph.from(right)];
      expect([...a.union(b)].map(spellEntry)).toEqual(modelOf([...left, ...right]));
      expect(a.union(b).equals(b.union(a))).toBe(true);
    });
  });
});

describe("disjoin", () => {
  it("connects by vertices, and not by what edges carry", () => {
    const graph = Graph.from([
      ["a", valueOut("f", "x")],
      ["b", valueOut("f", "y")],
      ["c", pair("b", "a", "z")],
      ["d", plain("d")],
    ]);
    const namesOf = (part) => [...part].map(([value]) => value).join("");
    expect(graph.disjoin().map(namesOf)).toEqual(["ac", "b", "d"]);
  });

  it("gives parts that share no vertex, are connected, and add up to the graph", () => {
    const verticesOf = ({ from, value, ins }) =>
      from === "value" ? [value] : ins.flatMap(verticesOf);
    holds(entryLists, (entries) => {
      const parts = Graph.from(entries).disjoin();
      const vertices = parts.flatMap((part) => [
        ...new Set([...part].flatMap(([value, edge]) => [value, ...verticesOf(edge)])),
      ]);
      expect(new Set(vertices).size).toBe(vertices.length);
      expect(parts.every((part) => part.disjoin().length === 1)).toBe(true);
      expect(parts.flatMap(modelOf).sort()).toEqual(modelOf(entries).sort());
    });
  });
});

describe("JSON", () => {
  const throughText = (graph) => JSON.parse(JSON.stringify(graph));

  it("reads back as an equal graph", () => {
    holds(entryLists, (entries) => {
      const graph = Graph.from(entries);
      expect(Graph.fromJSON(throughText(graph)).equals(graph)).toBe(true);
    });
  });

  it("holds a shared edge once", () => {
    let edge = plain("x");
    for (let depth = 0; depth < 100; depth++) edge = tupleOut("f", [edge, edge]);
    expect(throughText(Graph.from([["a", edge]])).edges).toHaveLength(101);
  });

  it("revives the values on edges and vertices", () => {
    const json = throughText(Graph.from([["a", valueOut("f", "x")]]));
    expect(modelOf(Graph.fromJSON(json, (text) => text.toUpperCase()))).toEqual(["A=F<X"]);
  });

  it.each([
    [null, "`edges` must be an array of objects"],
    [{ edges: [] }, "`valueIns` must be an array of objects"],
    [{ edges: [{}], valueIns: [] }, "a vertex has no `value`"],
    [{ edges: [{ ins: [0] }], valueIns: [] }, "no earlier edge 0"],
    [{ edges: [], valueIns: [{ value: 1, edge: "length" }] }, "no earlier edge length"],
  ])("is refused when it is %j", (json, problem) => {
    expect(() => Graph.fromJSON(json)).toThrow(new TypeError(`not a graph's JSON: ${problem}`));
  });
});

describe("100,000 bindings", () => {
  const SIZE = 100_000;

  it("are built with a few comparisons each, each edge holding all earlier ones", () => {
    let comparisons = 0;
    const counted = (id) => ({
      id,
      hash: id,
      equals: (other) => ++comparisons && other?.id === id,
    });
    let graph = Graph.from();
    let edge = plain("start");
    for (let id = 0; id < SIZE; id++) {
      edge = tupleOut("f", [edge, plain(counted(id % 2))]);
      graph = graph.addValueIn(counted(id), edge);
    }
    expect(graph.size).toBe(SIZE);
    expect(comparisons).toBeLessThan(5 * SIZE);
  });

  it("are walked, split, compared and written as one chain", () => {
    const graph = Graph.from(Array.from({ length: SIZE }, (_, id) => [id + 1, valueOut("f", id)]));
    expect([...graph].every(([value], at) => value === at + 1)).toBe(true);
    const parts = graph.disjoin();
    expect(parts.length).toBe(1);
    expect(Graph.fromJSON(parts[0].toJSON()).equals(graph)).toBe(true);
  });
});
