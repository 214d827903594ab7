import fc from "fast-check";
import { expect, it } from "vitest";
import { inputsFirst, stronglyConnected } from "./order.js";

it("lists inputs first, left to right, each once", () => {
  const inputs = { a: "bcd", b: "d", c: "ed", d: "", e: "" };
  expect(inputsFirst("a", (node) => [...inputs[node]]).join("")).toBe("dbeca");
});

it("groups the nodes that reach each other, each group after those it reaches", () => {
  const nodes = [0, 1, 2, 3, 4, 5, 6, 7];
  const graphs = fc.tuple(...nodes.map(() => fc.array(fc.nat(7), { maxLength: 3 })));
  const property = fc.property(graphs, (successors) => {
    const reach = nodes.map((start) => {
      const seen = new Set([start]);
      for (const node of seen) for (const next of successors[node]) seen.add(next);
      return seen;
    });
    const groups = stronglyConnected(nodes, (node) => successors[node]);
    const rank = nodes.map((node) => groups.findIndex((group) => group.includes(node)));
    expect(groups.flat().sort()).toEqual(nodes);
    for (const a of nodes) {
      expect(nodes.filter((b) => rank[b] === rank[a])).toEqual(
        nodes.filter((b) => reach[a].has(b) && reach[b].has(a)),
      );
      expect([...reach[a]].every((b) => rank[b] <= rank[a])).toBe(true);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

it("takes no stack on a cycle of 100,000", () => {
  const groups = stronglyConnected([0], (node) => [(node + 1) % 100_000]);
  expect(groups.map(({ length }) => length)).toEqual([100_000]);
});
