// Damaged programs, through everything that reads source.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/find-files.js";
import { mutated, sourceTexts } from "../conformance/texts.js";
import { analyse } from "../core/modules.js";
import { renderDiagnostic } from "../gg/diagnostic.js";
import { decodeAll } from "../gg/index.js";
import { Source } from "../gg/source.js";
import { compile, GingerError } from "../index.js";
import { toDot, toJson } from "./draw/data.js";
import { diagramOf } from "./draw/diagram.js";
import { pictureOf } from "./draw/layout.js";
import { toSvg } from "./draw/svg.js";
import { toTerminal } from "./draw/terminal.js";
import { format } from "./format/format.js";
import { lint } from "./lint/lint.js";

const realTexts = fc.constantFrom(
  ...findGingerFiles(
    ["examples", "bench"].map((folder) => join(import.meta.dirname, "..", folder)),
  ).map((path) => readFileSync(path, "utf8").replace(/^\*.*\n/gm, "")),
);

function draw(source) {
  const diagram = diagramOf(source);
  const picture = pictureOf(source, 100);
  return [toDot(diagram), toJson(diagram), toSvg(picture), toTerminal(picture, true)];
}

function check(source) {
  const analysis = analyse(source);
  lint(analysis).map((diagnostic) => renderDiagnostic(diagnostic));
  if (analysis.diagnostics.length > 0) throw new GingerError(analysis.diagnostics);
}

const run = ({ text }) => compile(text, { maxSteps: 2000, trace: String }).run(3);

it.each([
  ["the decoder", ({ text }) => decodeAll(text), 1500],
  ["check", check, 1000],
  ["fmt", format, 1000],
  ["graph", draw, 150],
  ["the evaluator", run, 600],
])("%s gives a result or a GingerError", (_, read, numRuns) => {
  const outcomes = new Set();
  const property = fc.property(mutated(fc.oneof(sourceTexts, realTexts)), (text) => {
    try {
      read(new Source("p.gg", text));
      outcomes.add("result");
    } catch (thrown) {
      if (!(thrown instanceof GingerError)) throw thrown;
      expect(String(thrown)).toContain(`error[${thrown.code}]: `);
      outcomes.add(thrown.code);
    }
  });
  fc.assert(property, { seed: 9, numRuns });
  expect([...outcomes]).toEqual(expect.arrayContaining(["result", "syntax"]));
});
