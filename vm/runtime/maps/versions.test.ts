import fc from "fast-check";
import { expect, it } from "vitest";
import { MAP, SET } from "../../../core/contract/kinds.js";
import { within } from "../../run.js";
import { Run, UNLIMITED } from "../control/budget.js";
import { Cursor } from "../lists.js";
import { floatOf } from "../numbers.js";
import { compare } from "../order.js";
import { lookup } from "../primitives.js";
import { textOf } from "../text/strings.js";
import { InternedName, Keyed, listOf } from "../values.js";
import {
  entriesInOrder,
  LEAST_CREDIT,
  LEAST_HASHED,
  nodesOf,
  ordered,
  put,
  remove,
  sizeOf,
} from "./maps.js";
import { hashOfKey, Table, UNFIT } from "./table.js";

const unlimited = (body) => within(new Run(UNLIMITED), body, undefined);

/** The keys of a row are equal. */
const KEYS = [
  [0, floatOf(0), floatOf(-0)],
  [1, floatOf(1)],
  [2 ** 40, floatOf(2 ** 40)],
  [2n ** 60n, 2 ** 60],
  [
    [1, 2],
    [floatOf(1), 2],
  ],
  [textOf("a😀"), textOf("a😀")],
  ...[2n ** 60n + 1n, -3, 0.5, true, false, null, "", "a", "é", InternedName.of("a")].map((key) => [
    key,
  ]),
  ...[[2, 1], [-1, 5], [1, 2, 3], [[1, "a"], 2], "k".repeat(300), `${"k".repeat(299)}j`].map(
    (key) => [key],
  ),
].flat();

const keyOf = fc.oneof(
  { weight: 200, arbitrary: fc.constantFrom(...KEYS) },
  fc.constant(listOf([1])),
);
const step = fc.record({
  // How many versions back it starts.
  age: fc.oneof(
    { weight: 8, arbitrary: fc.constant(0) },
    { weight: 4, arbitrary: fc.nat(2) },
    fc.nat(80),
  ),
  action: fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom("put", "put", "remove", "get") },
    fc.constant("list"),
  ),
  key: keyOf,
});

function expectEntries(map, model, remembers) {
  const ascending = model.toSorted(([a], [b]) => compare(a, b));
  const listed = [];
  const cursor = new Cursor(map);
  for (let entry = cursor.next(); entry !== undefined; entry = cursor.next()) listed.push(entry);
  expect(listed).toEqual(map.kind === SET ? ascending.map(([key]) => key) : ascending);
  expect(nodesOf(map.tree).map(({ key, value }) => [key, value])).toEqual(ascending);
  expect(entriesInOrder(map)).toEqual(remembers ? model : ascending);
}

it("every version of a map or set holds what a list of pairs does", () => {
  let hashed = 0;
  const first = upTo(LEAST_HASHED).map((n) => [n + 1, null]);
  const steps = fc.array(step, { minLength: 80, maxLength: 80 });
  const property = fc.property(fc.constantFrom("set", "map", "ordered"), steps, (form, script) => {
    const empty = new Keyed(form === "set" ? SET : MAP, null);
    const versions = [
      [
        first.reduce(
          (map, [key]) => put(map, key, null),
          form === "ordered" ? ordered(empty) : empty,
        ),
        first,
      ],
    ];
    script.forEach(({ age, action, key }, time) => {
      const [map, model] = versions.at(-1 - (age % versions.length));
      if (time % 8 === 0) map.demand = { credit: LEAST_CREDIT };
      const at = model.findIndex(([other]) => compare(other, key) === 0);
      const value = form === "set" ? null : time;
      if (action === "list") expectEntries(map, model, form === "ordered");
      if (action === "get") expect(lookup(map, key)).toBe(model[at]?.[1]);
      if (action === "remove") versions.push([remove(map, key), model.filter((_, i) => i !== at)]);
      if (action === "put") {
        const next = at < 0 ? [...model, [key, value]] : model.with(at, [model[at][0], value]);
        versions.push([put(map, key, value), next]);
      }
      expect(sizeOf(map)).toBe(model.length);
      if (versions.at(-1)[0].version) hashed++;
    });
    for (const [map, model] of versions) expectEntries(map, model, form === "ordered");
  });
  unlimited(() => fc.assert(property, { seed: 1, numRuns: 30 }));
  expect(hashed).toBeGreaterThan(750);
});

function filled(keys, start = new Keyed(MAP, null)) {
  return keys.reduce((map, key, at) => put(map, key, at), start);
}

const upTo = (count) => [...Array(count).keys()];

it("a table that is copied keeps the order of its keys, and leaves the old versions whole", () => {
  unlimited(() => {
    const first = filled(upTo(5000).reverse(), ordered(new Keyed(MAP, null)));
    let map = first;
    for (let key = 5000; key < 60_000; key++) map = remove(put(map, key, key), key - 1000);
    expect(map.version.table).not.toBe(first.version.table);
    const keysOf = (each) => entriesInOrder(each).map(([key]) => key);
    expect(keysOf(map)).toEqual([...upTo(4000).reverse(), ...upTo(60_000).slice(59_000)]);
    expect(keysOf(first)).toEqual(upTo(5000).reverse());
  });
});

it("keys that collide are left to the tree", () => {
  const colliding = upTo(300).map((n) => "k".repeat(256) + (1000 + n));
  expect(new Set(colliding.map((key) => hashOfKey(key))).size).toBe(1);
  const table = new Table();
  expect(colliding.map((key) => table.add(key)).at(-1)).toBe(UNFIT);
  unlimited(() => {
    const map = filled([...upTo(5000), ...colliding]);
    expect(map.version).toBeUndefined();
    expect(colliding.map((key) => lookup(map, key))).toEqual(upTo(5300).slice(5000));
  });
});

it.each([
  ["from the newest back", (i, count) => count - 1 - i],
  ["from the oldest on", (i) => i],
  ["at both ends in turn", (i, count) => (i % 2 ? i : count - 1 - i)],
])("listing and updating all versions, %s, takes few steps for each", (_, pick) => {
  const count = 9000;
  let steps = 0;
  const watch = () => (steps += 2 ** 18);
  within(
    new Run({ ...UNLIMITED, watch }),
    () => {
      const versions = [new Keyed(SET, null)];
      for (let key = 0; key < count; key++) versions.push(put(versions[key], key, null));
      expect(versions[count].version).toBeDefined();
      for (let i = 0; i < count; i++) {
        const size = pick(i, count);
        expect(put(versions[size], -1, null).tree.size).toBe(size + 1);
      }
    },
    undefined,
  );
  // The watch is called at least once for each 2^18 steps. A sort for each would take a thousand million.
  expect(steps).toBeLessThan(1000 * count);
});

it("a run with a budget makes no table", () => {
  const map = within(new Run({ ...UNLIMITED, maxSteps: 1e6 }), () => filled(upTo(5000)), undefined);
  expect(map.version).toBeUndefined();
});
