import { describe, expect, it } from "vitest";
import { Source } from "../../gg/source.js";
import { toDot, toJson } from "./data.js";
import { diagramOf } from "./diagram.js";

const diagram = (text, mostArrows) => diagramOf(new Source("p.gg", text), mostArrows);

function arrowsOf({ arrows }) {
  const label = ({ parts }) => parts.join("");
  return arrows.map(({ from, carries = "", to }) => `${label(from)} -${carries}-> ${label(to)}`);
}

it.each([
  ["a call", "!out = f < !in", ["!in -f-> !out"]],
  ["a chain", "!out = f < g < !in", ["!in -g-> •", "• -f-> !out"]],
  [
    "a shared edge once",
    "!out = (f < !in, f<(!in))",
    ["!in -f-> •", "• --> (•, •)", "• --> (•, •)", "(•, •) --> !out"],
  ],
  ["a shared edge at its name", "a = f < 1; b = g < f < 1", ["1 -f-> a", "a -g-> b"]],
  ["a repeated binding once", "a = 1; a = 1", ["1 --> a"]],
  [
    "shorthand as written",
    "(a, _) = 0 < ['x, 1]; b = [a]",
    ["(a, _) --> [•]", "['x, 1] -0-> (a, _)", "[•] --> b"],
  ],
  [
    "a table as one vertex",
    'a = [(1, "a rather long piece of text"), 2]',
    ['[(1, "a rather long piece of text"), 2] --> a'],
  ],
  ["a path", "a = .x.y; b = a?.z", ["!in -.x.y-> a", "a -?.z-> b"]],
  [
    "a record",
    "a = {k: 1, .n, ...m}",
    ["!in -.n-> {k: 1, n: •, ...m}", "{k: 1, n: •, ...m} --> a"],
  ],
  [
    "a formula",
    "a = 1; b = $(a * a + .n)",
    ["a --> a * a + .n", "!in --> a * a + .n", "1 --> a", "a * a + .n --> b"],
  ],
  ["a template", 'a = $"{.} {x}"', ['!in --> $"{.} {x}"', '$"{.} {x}" --> a']],
  ["a captured name", "a = 1; f = { !out = (a, !in) }", ["a --> f uses a", "1 --> a"]],
  ["no wire for a name that is hidden", "a = 1; b = (a => a, 2)", ["1 --> a", "(a => a, 2) --> b"]],
  ["a list pattern", "[a, ...b] = !in", ["!in --> [a, ...b]"]],
  [
    "a function that its escapes make long",
    `!out = _ => "${"\u202e".repeat(20)}"`,
    ["{1} --> !out"],
  ],
  ["a self-edge", "a = f < a", ["a -f-> a"]],
  ["a cycle", "a = b; b = a", ["b --> a", "a --> b"]],
])("draws %s", (_, bindings, arrows) => {
  expect(arrowsOf(diagram(`{ ${bindings} }`))).toEqual(arrows);
});

it("gives each graph literal a group, by its name or else by a number", () => {
  const whole = diagram("{ f = { g = {} }; !out = !map < ({ !out = !in }, []) }");
  const titlesOf = ({ title, groups }) => [title, ...groups.map(titlesOf)];
  expect(titlesOf(whole)).toEqual(["p.gg", ["f", ["g"]], ["{1}"]]);
  expect(arrowsOf(whole)).toEqual(["({1}, []) -!map-> !out"]);
});

it("labels conditions, branches and arms, and keeps the names of arms apart", () => {
  const roles = (text) =>
    diagram(text).arrows.flatMap(({ role, to }) => (role ? `${role}: ${to.parts.join("")}` : []));
  expect(roles("{ !out = !if < (!in, 1, f < 2) }")).toEqual([
    "if: if • then 1 else •",
    "else: if • then 1 else •",
  ]);
  const match = "{ x = 1; !out = !match < (x, [x] if p < !in => f < (x, !in), x => f < (x, !in)) }";
  expect(roles(match)).toEqual([
    ...["if: [x] if • => •", "then: [x] if • => •", "then: x => •"],
    ...["match", "arm 1", "arm 2"].map((role) => `${role}: match • with •, •`),
  ]);
  expect(diagram(match).vertices.filter(({ parts }) => parts.join("") === "(x, •)")).toHaveLength(
    2,
  );
});

it("takes a long formula apart at its branches, or else lists its names", () => {
  const long = `"${"x".repeat(80)}"`;
  const labels = diagram(`{ a = 1; b = $(a > 0 ? ${long} ++ a : 0) }`).vertices.map(({ parts }) =>
    parts.join(""),
  );
  expect(labels).toEqual(
    expect.arrayContaining([
      "a > 0",
      "if • then • else 0",
      expect.stringMatching(/^"x+….* uses a$/),
    ]),
  );
});

it("keeps the text that each vertex and arrow stands for", () => {
  const text = "{ a = f < $(. + 1) }";
  const { vertices, arrows } = diagram(text);
  const written = ({ span }) => text.slice(span.start, span.end);
  expect(vertices.map(written)).toEqual(["a", ".", "$(. + 1)"]);
  expect(arrows.map(written)).toEqual([".", "f < $(. + 1)"]);
});

it("cuts a large graph between its bindings, and loses none", () => {
  const { arrows, groups } = diagram(
    "{ a = f < !in;\n b = g < a;\n c = h < b; d = i < c;\n e = d }",
    4,
  );
  expect(arrows).toEqual([]);
  expect(groups.map((group) => [group.title, ...arrowsOf(group)])).toEqual([
    ["from line 1", "!in -f-> a", "a -g-> b"],
    ["from line 3", "b -h-> c", "c -i-> d"],
    ["from line 4", "d --> e"],
  ]);
});

describe("for other programs", () => {
  it("JSON says which name an edge leaves and which element it fills", () => {
    expect(JSON.parse(toJson(diagram("{ (a, b) = !in; !out = (1, f < b) }")))).toEqual({
      title: "p.gg",
      line: 1,
      vertices: [
        { id: 0, kind: "pattern", label: "(a, b)" },
        { id: 1, kind: "output", label: "!out" },
        { id: 2, kind: "input", label: "!in" },
        { id: 3, kind: "tuple", label: "(1, •)" },
      ],
      edges: [
        { from: 0, name: "b", carries: "f", to: 3, element: 1 },
        { from: 2, to: 0 },
        { from: 3, to: 1 },
      ],
      graphs: [],
    });
  });

  it("DOT keeps a string's text inside its label", () => {
    const dot = toDot(diagram(String.raw`{ a = f < "\"]; \\N &lt;" }`));
    expect(dot).toContain(String.raw`v1 [label="\"\\\"]; \\\\N &amp;lt;\"", shape=box`);
    expect(dot).toContain('v1 -> v0 [label="f"];');
  });
});
