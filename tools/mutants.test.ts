// Damaged programs, through everything that reads source.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { findGingerFiles } from "../cmd/io/find-files.js";
import { ROOT } from "../conformance/harness/harness.js";
import { mutated, sourceTexts } from "../conformance/harness/texts.js";
import { analyse } from "../core/modules/modules.js";
import { renderDiagnostic } from "../gg/diagnostic.js";
import { decodeAll } from "../gg/index.js";
import { Source } from "../gg/source.js";
import { compile, GingerError } from "../index.js";
import { quietMacros } from "../vm/macros.js";
import { toDot, toJson } from "./draw/data.js";
import { diagramOf } from "./draw/diagram.js";
import { pictureOf } from "./draw/layout.js";
import { toSvg } from "./draw/svg.js";
import { toTerminal } from "./draw/terminal.js";
import { format } from "./format/format.js";
import { lint } from "./lint/lint.js";
import { complete } from "./lsp/completion.js";
import { cursorAt } from "./lsp/cursor.js";
import { describe } from "./lsp/hover.js";
import { Workspace } from "./lsp/workspace.js";

const realTexts = fc.constantFrom(
  ...findGingerFiles(["examples", "bench"].map((folder) => join(ROOT, folder))).map((path) =>
    readFileSync(path, "utf8").replace(/^\*.*\n/gm, ""),
  ),
);

function draw(source) {
  const diagram = diagramOf(source);
  const picture = pictureOf(source, 100);
  return [toDot(diagram), toJson(diagram), toSvg(picture), toTerminal(picture, true)];
}

function check(source) {
  const analysis = analyse(source, { macros: quietMacros });
  lint(analysis).map((diagnostic) => renderDiagnostic(diagnostic));
  if (analysis.diagnostics.length > 0) throw new GingerError(analysis.diagnostics);
}

/** Hovers and completes at a few places, and then says whether the text parsed. */
function edit(source) {
  const { text } = source;
  const document = TextDocument.create("untitled:p", "ginger", 0, text);
  const workspace = new Workspace(() => [document]);
  const view = workspace.viewOf(document);
  for (const offset of [2, 3, 7].map((share) => Math.floor(text.length / share))) {
    const cursor = cursorAt(view, offset);
    if (cursor) describe(cursor, view);
    complete(workspace, document, document.positionAt(offset));
  }
  if (!view.files[0].scope) throw new GingerError(view.diagnostics);
}

const run = ({ text }) => compile(text, { maxSteps: 2000, trace: String }).run(3);

it.each([
  ["the decoder", ({ text }) => decodeAll(text), 1500],
  ["check", check, 1000],
  ["fmt", format, 1000],
  ["graph", draw, 80],
  ["the language server", edit, 150],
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
