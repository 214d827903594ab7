import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findGingerFiles } from "../../cmd/io/find-files.js";
import { ROOT } from "../../conformance/harness/harness.js";
import { sourceTexts } from "../../conformance/harness/texts.js";
import { displayWidth } from "../../gg/diagnostic.js";
import { Source } from "../../gg/source.js";
import { diagramOf } from "./diagram.js";
import { pictureOf } from "./layout.js";
import { flatten, hasArrowhead, isBoxed } from "./picture.js";
import { toSvg } from "./svg.js";
import { toTerminal } from "./terminal.js";

const draw = (text) => pictureOf(new Source("p.gg", text), 100);

function* cellsBetween([left, top], [right, bottom]) {
  for (let x = Math.min(left, right); x <= Math.max(left, right); x++) {
    for (let y = top; y <= bottom; y++) yield `${x},${y}`;
  }
}

/** What would mislead a reader: texts that overlap, a wire through one, or two along each other. */
function clashesIn({ texts, wires }) {
  const owners = new Map();
  const clashes = [];
  const claim = (cell, ...marks) => {
    // Wires may join if they start at one place, or end at one.
    if (owners.get(cell)?.every((mark) => !marks.includes(mark))) clashes.push(cell);
    owners.set(cell, marks);
  };
  for (const text of texts) {
    const [[x, y], border] = [text.at, Number(isBoxed(text.look))];
    const right = x + displayWidth(text.text) - 1 + 2 * border;
    for (const cell of cellsBetween([x - 2 * border, y - border], [right, y + border])) {
      for (const way of "|-") claim(way + cell, text);
    }
  }
  for (const { points, net } of wires) {
    const ends = [points[0], points.at(-1)].map(String);
    points.slice(1).forEach((to, at) => {
      const way = to[0] === points[at][0] ? "|" : "-";
      for (const cell of cellsBetween(points[at], to))
        if (!ends.includes(cell)) claim(way + cell, net, ends[1]);
    });
  }
  return clashes;
}

function expectFaithful(text) {
  const picture = draw(text);
  const parts = [...flatten(picture)].map(([, part]) => part);
  const arrowsIn = ({ arrows, groups }) => [...arrows, ...groups.flatMap(arrowsIn)];
  const arrows = arrowsIn(diagramOf(new Source("p.gg", text)));
  expect(parts.flatMap(clashesIn)).toEqual([]);
  expect(parts.flatMap(({ wires }) => wires).filter(({ to }) => hasArrowhead(to))).toHaveLength(
    arrows.filter(({ to }) => to.kind !== "junction").length,
  );
  return picture;
}

it("draws boxes, labelled arrows and junctions in ranks", () => {
  const text = "{ half = { !out = !div < (!in, 2) }; a = half < a; (x, y) = !in; !out = (y, x) }";
  expect(`\n${toTerminal(draw(text), false)}`).toMatchInlineSnapshot(`
    "
    ╭┄ p.gg ┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄╮
    ┆                                      ┆
    ┆ ╭┄ half ┄┄┄┄╮  ┌╌╌╌╌╌┐   ╔═════╗     ┆
    ┆ ┆           ┆  ╎ ↺ a ╎   ║ !in ║     ┆
    ┆ ┆ ╔═════╗   ┆  └╌╌┬╌╌┘   ╚══╤══╝     ┆
    ┆ ┆ ║ !in ║   ┆     │         │        ┆
    ┆ ┆ ╚══╤══╝   ┆    half   ┌───▼────┐   ┆
    ┆ ┆    │      ┆     │     │ (x, y) │   ┆
    ┆ ┆   (▼, 2)  ┆   ┌─▼─┐   └──┬──┬──┘   ┆
    ┆ ┆     │     ┆   │ a │      ╰──│──╮   ┆
    ┆ ┆    !div   ┆   └───┘        (▼, ▼)  ┆
    ┆ ┆     │     ┆                  │     ┆
    ┆ ┆  ╔══▼═══╗ ┆               ╔══▼═══╗ ┆
    ┆ ┆  ║ !out ║ ┆               ║ !out ║ ┆
    ┆ ┆  ╚══════╝ ┆               ╚══════╝ ┆
    ┆ ╰┄┄┄┄┄┄┄┄┄┄┄╯                        ┆
    ╰┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄╯
    "
  `);
});

describe("every arrow is drawn, and nothing clashes", () => {
  it("in the examples and benchmarks, which fit 100 columns", () => {
    for (const path of findGingerFiles(["examples", "bench"].map((each) => join(ROOT, each)))) {
      const { width } = expectFaithful(readFileSync(path, "utf8"));
      // This program needs two more, and the plain ones stay as they were first written.
      const most = path.endsWith("/bench/plain/rising-run/rising-run.gg") ? 102 : 100;
      expect(width, path).toBeLessThanOrEqual(most);
    }
  });

  it("in any text", () => {
    const property = fc.property(sourceTexts, (text) => void expectFaithful(text));
    fc.assert(property, { seed: 10, numRuns: 80 });
  });
});

it("says what it leaves out of a hopelessly large picture", () => {
  expect(toTerminal(draw(`{ a = ${"f < ".repeat(1000)}x }`), false)).toContain(
    "1000 edges not drawn: --format dot and --format json have no limit",
  );
});

it("keeps a string as text, for a browser and for a terminal", () => {
  const picture = draw('{ a = "</text>&\u009b\u202e" }');
  expect(toSvg(picture)).toContain(">&#34;&#60;/text&#62;&#38;\\u009b\\u202e&#34;</text>");
  expect(toTerminal(picture, false)).toContain('"</text>&\\u009b\\u202e"');
});
