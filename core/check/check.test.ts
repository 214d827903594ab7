import { describe, expect, it } from "vitest";
import { Source } from "../../gg/source.js";
import { resolveProgram } from "../front-end.js";
import { analyse } from "../modules/modules.js";

const analysed = (text) => analyse(new Source("p.gg", text));
const namesOf = (vertices) => [...vertices].flatMap(({ name }) => name?.value ?? []).sort();

/** Each error's code, and the text that it points at. */
function errorsOf(text) {
  return analysed(text).diagnostics.map(
    ({ code, place: { span } }) => `${code} ${text.slice(span.start, span.end)}`,
  );
}

it.each([
  ["{ a = 1; a = 2 }", "name a"],
  ["{ (a, a) = !in }", "name a"],
  ["{ !in = 1 }", "name !in"],
  ["{ !add = 1 }", "name !add"],
  ["{ a = !out }", "name !out"],
  ["{ a = !nope < 1 }", "name !nope"],
  ["{ a = !_head < 1 }", "name !_head"],
  ["{ a = '!add }", "name !add"],
  ["{ a = !if }", "form !if"],
  ["{ a = !if < (1, 2) }", "form !if"],
  ["{ a = !if < (1, 2, 3, 4) }", "form !if"],
  ["{ t = (1, 2, 3); a = !if < t }", "form !if"],
  ["{ a = !or < f < (1, 2) }", "form !or"],
  ["{ a = !quote < 1 }", "form !quote"],
  ["{ a = !import < path }", "form !import"],
  ['{ a = (1, !import < "m.gg") }', "form !import"],
  ['{ a = { m = !import < "m.gg" } }', "form !import"],
  ['{ m = !import < "m.gg" }', "import !import"],
  ["{ a = $(b.c) }", "name b"],
  ["{ a = a }", "cycle a"],
  ["{ b = 1; c = (b, d); d = f < c }", "cycle c"],
  ["{ f = { !out = a }; a = f < 1 }", "cycle f"],
  ["{ f = { !out = g }; g = f }", "cycle f"],
  ["{ !out = 1; unused = { inner = { x = !nope } } }", "name !nope"],
])("%s has an error: %s", (text, error) => {
  expect(errorsOf(text)).toEqual([error]);
});

it.each([
  "{ a = 0 < t; a = !tupEl < (t, 0) }",
  "{ a = 1; f = { a = 2; !out = a } }",
  "{ even = { !out = odd < !in }; odd = { !out = even < !in } }",
  "{ a = 'a }",
  "{ a = { unused = a; !out = 1 } < 1 }",
  "{ constructor = __proto__; a = toString < constructor }",
])("%s has none", (text) => {
  expect(errorsOf(text)).toEqual([]);
});

it("reports all errors in source order, a missing !out first", () => {
  const source = new Source("p.gg", '{ c = c; f = { x = !if }; y = !nope; !z = !import < "m.gg" }');
  const codes = ["name", "cycle", "form", "name", "name", "import"];
  expect(() => resolveProgram(source)).toThrow(
    expect.objectContaining({
      diagnostics: codes.map((code) => expect.objectContaining({ code })),
    }),
  );
});

it("lists the start of a long cycle", () => {
  const bindings = Array.from({ length: 50 }, (_, at) => `x${at} = x${(at + 1) % 50}`);
  const [{ message }] = analysed(`{ ${bindings.join(";")} }`).diagnostics;
  expect(message).toMatch(/^these bindings depend on each other: `x0`, `x1`, .*`x19`, 30 more$/);
});

describe("a scope knows", () => {
  const { scope } = analysed(`{
    a = 1; b = !in; c = (a, b); d = 4; e = !recur < 5; spare = 6;
    f = { unused = d; g = { !out = c }; !out = !if < (!in, a, g) };
    !out = f < e;
  }`).files[0];

  it("what a graph captures: what its !out reaches, through inner graphs too", () => {
    const [f] = scope.children.values();
    expect([f.name, ...namesOf(f.captures)]).toEqual(["f", "a", "c"]);
  });

  it("what depends on its input", () => {
    expect(namesOf(scope.dependsOnInput)).toEqual(["!out", "b", "c", "e", "f"]);
  });

  it("what its !out does not reach", () => {
    expect(namesOf(scope.unreachable.flat())).toEqual(["d", "spare"]);
  });
});
