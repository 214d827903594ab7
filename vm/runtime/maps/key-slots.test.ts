import fc from "fast-check";
import { expect, it } from "vitest";
import { KeySlots } from "./key-slots.js";

it("numbers keys as a Map does, while it grows", () => {
  const key = fc.oneof(
    fc.nat(300),
    fc.nat(300).map(String),
    fc.double({ min: 1e-300, noNaN: true }),
  );
  const uses = fc.array(fc.tuple(key, fc.boolean()), { maxLength: 800, size: "max" });
  const agrees = (steps) => {
    const [slots, model] = [new KeySlots(), new Map()];
    const found = steps.map(([each, adds]) => (adds ? slots.add(each) : slots.find(each)));
    const expected = steps.map(([each, adds]) => {
      if (adds && !model.has(each)) model.set(each, model.size);
      return model.get(each) ?? -1;
    });
    expect([found, slots.keys]).toEqual([expected, [...model.keys()]]);
  };
  fc.assert(fc.property(uses, agrees), { seed: 1, numRuns: 40 });
});
