// The work that the page leaves to its workers, since a program or a macro may take any time.
import { analyse } from "../core/modules/modules.js";
import { type Diagnostic, renderDiagnostic } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import { parseFile } from "../gg/parse.js";
import { Source } from "../gg/source.js";
import type { GraphSyntax } from "../gg/syntax.js";
import { completionsAt } from "../tools/completion.js";
import { pictureOf } from "../tools/draw/layout.js";
import { toSvg } from "../tools/draw/svg.js";
import { Explainer } from "../tools/explain/explainer.js";
import { type ExplainedRun, explainFilter } from "../tools/explain/filter.js";
import { format } from "../tools/format/format.js";
import { lint } from "../tools/lint/lint.js";
import type { View } from "../tools/lsp/workspace.js";
import { type ByteSource, sourceOfBytes } from "../vm/formats/decoder.js";
import { quietMacros } from "../vm/macros.js";
import { UNLIMITED } from "../vm/runtime/control/budget.js";
import type { Answer, Mark, Services, Text, Work } from "./protocol.js";

/** A run that is being explained takes about a second over these. */
const MAX_STEPS = 2_000_000;
const LONGEST_OUTPUT = 50_000;
/** Wide enough for a small function to stand beside the graph that uses it. */
const COLUMNS = 120;

function sourceOf({ source, notation }: Text): Source {
  return new Source(notation === "formula" ? "formula" : "program", source, notation);
}

function viewOf(source: Source): View {
  const syntax = new Map<Source, GraphSyntax>();
  const parse = (file: Source): GraphSyntax =>
    syntax.set(file, parseFile(file)).get(file) as GraphSyntax;
  return { ...analyse(source, { parse, macros: quietMacros }), syntax };
}

function marksOf(diagnostics: readonly Diagnostic<string>[], source: Source): Mark[] {
  return diagnostics.flatMap(({ place, severity, message, hint }): Mark[] => {
    if (place?.source !== source) return [];
    const { start, end } = place.span;
    return [
      {
        start,
        end,
        severity: severity ?? "error",
        message: hint ? `${message}\n${hint}` : message,
      },
    ];
  });
}

class Transcript {
  text: string = "";

  add(text: string): void {
    if (this.text.length > LONGEST_OUTPUT) return;
    this.text += text;
    if (this.text.length > LONGEST_OUTPUT)
      this.text = `${this.text.slice(0, LONGEST_OUTPUT)}\n… (cut short)`;
  }
}

function explained(
  source: Source,
  { input, mode, output }: Work,
  printed: Transcript,
  notes: Transcript,
): ExplainedRun {
  const trace = (text: string): void => notes.add(`trace: ${text}\n`);
  const limits = { ...UNLIMITED, maxSteps: MAX_STEPS, trace };
  const operands = mode === "value" ? [input.trim()].filter(Boolean) : [];
  const options = { input: mode === "value" ? undefined : mode, output };
  return explainFilter(
    new Explainer(source, { macros: quietMacros }),
    { operands, options, limits },
    {
      open: (): ByteSource => sourceOfBytes("input", new TextEncoder().encode(input)),
      print: (text: string): void => printed.add(text),
      report: (line: string): void => notes.add(`${line}\n`),
      warn: (warning: Diagnostic<string>): void => notes.add(`${renderDiagnostic(warning)}\n`),
      paint: undefined,
    },
  );
}

function run(work: Work): Answer {
  const source = sourceOf(work);
  const view = viewOf(source);
  const [printed, notes] = [new Transcript(), new Transcript()];
  const diagnostics = lint(view);
  let outcome: Partial<ExplainedRun>;
  try {
    outcome = explained(source, work, printed, notes);
  } catch (error) {
    if (!(error instanceof GingerError)) throw error;
    outcome = { error };
  }
  const { findings, error } = outcome;
  if (findings && error) diagnostics.push(...error.diagnostics);
  const shown = error?.code === "input" ? undefined : findings;
  return {
    marks: marksOf(diagnostics, source),
    output: printed.text,
    notes: notes.text,
    error: error?.toString() ?? "",
    svg: view.syntax.has(source)
      ? toSvg(pictureOf(source, COLUMNS, undefined, shown), true)
      : undefined,
  };
}

export const SERVICES: Services = {
  run,
  format(text: Text): string | undefined {
    try {
      return format(sourceOf(text));
    } catch (thrown) {
      if (thrown instanceof GingerError) return undefined;
      throw thrown;
    }
  },
  complete({
    source,
    notation,
    offset,
  }: Parameters<Services["complete"]>[0]): ReturnType<Services["complete"]> {
    const [before, after] = notation === "formula" ? ["{ !out = $(", ") }"] : ["", ""];
    const text = before + source + after;
    const viewWith = (other: string): View => viewOf(new Source("program", other));
    const draft = {
      text,
      view: (): View => viewWith(text),
      viewWith,
      lastParsedView: (): undefined => undefined,
    };
    const { start, items } = completionsAt(draft, before.length + offset);
    return { start: start - before.length, items };
  },
};
