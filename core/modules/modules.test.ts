import { expect, it, vi } from "vitest";
import { renderLocation } from "../../gg/diagnostic.js";
import { Source } from "../../gg/source.js";
import { analyse, joinPath } from "./modules.js";

function load(texts) {
  const read = vi.fn((key, name) => {
    if (!(key in texts)) throw new Error("it is not there");
    return new Source(name, texts[key]);
  });
  const loader = { locate: (path, importer) => joinPath(importer, path), read };
  const { diagnostics } = analyse(new Source("main.gg", texts["main.gg"]), { loader });
  const errors = diagnostics.map(({ place, message }) => `${renderLocation(place)} ${message}`);
  return { errors, reads: read.mock.calls.map(([key]) => key) };
}

it.each([
  ["a/main.gg", "./m.gg", "a/m.gg"],
  ["a/main.gg", "b//../../m.gg", "m.gg"],
  ["../main.gg", "../m.gg", "../../m.gg"],
  ["/a/main.gg", "../m.gg", "/m.gg"],
  ["a/main.gg", "/m.gg", "/m.gg"],
])("from %s, %s is %s", (importer, path, joined) => {
  expect(joinPath(importer, path)).toBe(joined);
});

it("reads a file once, by however many paths it is imported", () => {
  expect(
    load({
      "main.gg": '{ a = !import < "lib/a.gg"; b = !import < "./b.gg"; x = (a.x, b.x) }',
      "lib/a.gg": '{ b = !import < "../b.gg"; x = b.x }',
      "b.gg": "{ x = 1 }",
    }),
  ).toEqual({ errors: [], reads: ["lib/a.gg", "b.gg"] });
});

it.each([
  ["m.nope", "m.gg does not export `nope`"],
  ["m._private", "m.gg does not export `_private`"],
  ["m.input", "m.gg does not export `input`"],
  ["m.closure", "m.gg does not export `closure`"],
  ["m.inner", "m.gg does not export `inner`"],
  ["m.!out", "`!out` cannot be read"],
  ["m", "`m` is a module, which is not a value"],
])("refuses %s", (edge, message) => {
  const { errors } = load({
    "main.gg": `{ m = !import < "m.gg"; x =\n${edge} }`,
    "m.gg": '{ _private = 1; input = !in; closure = { !out = input }; inner = !import < "n.gg" }',
    "n.gg": "{}",
  });
  expect(errors).toEqual([`main.gg:2:1 ${message}`]);
});

it("reports each file's own faults, and none that only follow from them", () => {
  const { errors } = load({
    "main.gg": '{ a = !import < "a.gg"; b = !import < "b.gg"; x = (a.x, b.x, !nope) }',
    "a.gg": "{ x = }",
  });
  expect(errors).toEqual([
    "main.gg:1:29 cannot import `b.gg`: it is not there",
    "main.gg:1:62 there is no builtin `!nope`",
    "a.gg:1:7 expected a value, but found `}`",
  ]);
});

it("reports a cycle of imports once, where it closes", () => {
  const importing = (path) => `{ m = !import < "${path}" }`;
  expect(load({ "main.gg": importing("main.gg") }).errors).toEqual([
    "main.gg:1:7 main.gg imports itself",
  ]);
  const circle = { "main.gg": "a.gg", "a.gg": "b.gg", "b.gg": "a.gg" };
  const texts = Object.entries(circle).map(([file, path]) => [file, importing(path)]);
  expect(load(Object.fromEntries(texts)).errors).toEqual([
    "b.gg:1:7 these files import each other: a.gg, b.gg",
  ]);
});

it("stops following imports that never end", () => {
  const text = '{ m = !import < "m.gg" }';
  const loader = { locate: (_, key) => `${Number(key) + 1}`, read: (key) => new Source(key, text) };
  const { diagnostics } = analyse(new Source("0", text), { loader });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "cannot import `m.gg`: a program has at most 10000 files",
  ]);
});
