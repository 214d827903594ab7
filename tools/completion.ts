// The names that can stand at a cursor.
import { isBuiltin } from "../core/builtins/builtins.js";
import { declaredHostNames } from "../gg/star-slips.js";
import { ungrouped } from "../gg/syntax-tree.js";
import { FORMULA_WORDS, helpFor, helpForNotation, RESERVED_NAMES } from "./help.js";
import { isExport } from "./lint/names.js";
import { cursorAt, type Definition, membersOf } from "./lsp/cursor.js";
import type { View } from "./lsp/workspace.js";
import { scanToEnd, wordAtEnd } from "./typing.js";

export interface Completion {
  readonly label: string;
  readonly kind: "namespace" | "function" | "variable" | "constant" | "keyword";
  readonly usage?: string;
  /** In Markdown. */
  readonly help?: string;
}

/** A text that is being edited. */
export interface Draft {
  readonly text: string;
  view(): View;
  /** The view that it would have with another text. */
  viewWith(text: string): View;
  lastParsedView(): View | undefined;
}

/** An edge, a binding, the middle of `? :`, and a guard. */
const FILLERS: readonly string[] = ["x", "x = 0", "x : x", "x => x"];

/** How many of the brackets around the cursor a mending may close, beside all that are unclosed. */
const MOST_CLOSED = 4;

/** What is being typed seldom parses. One of these in place of the word usually mends it. */
function mendings(before: string, after: string): string[] {
  const { closers } = scanToEnd(before);
  const counts = [scanToEnd(before + after).closers.length, ...Array(MOST_CLOSED + 1).keys()];
  const closings = [...new Set(counts.map((count) => closers.slice(0, count)))];
  return FILLERS.flatMap((filler) =>
    closings.flatMap((closing) => [";", ",", ""].map((end) => filler + closing + end)),
  );
}

/** Mending takes a parse for each try, so the tries stop after this many characters in all. */
const MOST_MENDED = 1_200_000;

/** The views that tell what is visible where the word between `start` and `end` stands. */
function viewsAt(draft: Draft, start: number, end: number): View[] {
  const parses = ({ files, syntax }: View): boolean => syntax.has(files[0].source);
  const current = draft.view();
  if (parses(current)) return [current];
  const text = draft.text;
  const [before, after] = [text.slice(0, start), text.slice(end)];
  for (const mending of mendings(before, after).slice(0, MOST_MENDED / text.length)) {
    const view = draft.viewWith(before + mending + after);
    if (parses(view)) return [view];
  }
  // The text before the cursor knows the arms around it, and an earlier one the later bindings.
  const cut = draft.viewWith(`${before}x${scanToEnd(before).closers}`);
  return [draft.lastParsedView() ?? cut, cut].filter(parses);
}

function definitionItem([label, { edge, module }]: [string, Definition]): Completion {
  const isFunction = edge && ["graph", "arrow"].includes(ungrouped(edge).kind);
  return { label, kind: module !== undefined ? "namespace" : isFunction ? "function" : "variable" };
}

function reservedItem(label: string): Completion {
  const name = label.startsWith("!") ? label : `!${label}`;
  const { usage, help = "" } = helpFor(name) ?? helpForNotation(label) ?? {};
  const kind = isBuiltin(name) ? "function" : "keyword";
  return { label, kind, usage, help };
}

function itemsIn(view: View, word: string, offset: number): Completion[] {
  const visible = cursorAt(view, offset)?.visible ?? new Map<string, Definition>();
  const [base, ...steps] = word.split(".");
  if (steps.length > 0) {
    const imported = steps.length === 1 ? visible.get(base) : undefined;
    const bindings = [...(imported?.module?.scope?.bindings.values() ?? [])];
    const exported = new Set(bindings.filter(isExport).map(({ name }) => name.value));
    return [...membersOf(imported, view)]
      .filter(([name]) => exported.has(name))
      .map(definitionItem);
  }
  const hosted = [...declaredHostNames(view.files[0].source)];
  return [
    ...[...visible].filter(([name]) => name !== "!out").map(definitionItem),
    ...hosted.map((label) => ({ label, kind: "constant" as const })),
  ];
}

/** What may replace the text from `start` to the cursor. */
export function completionsAt(
  draft: Draft,
  offset: number,
): { start: number; items: Completion[] } {
  const before = draft.text.slice(0, offset);
  const { isInFormula, isInText } = scanToEnd(before);
  if (isInText) return { start: offset, items: [] };
  const word = wordAtEnd(before, isInFormula);
  const start = offset - word.length;
  const reserved = word.includes(".") ? [] : isInFormula ? FORMULA_WORDS : RESERVED_NAMES;
  const items = [
    ...viewsAt(draft, start, offset).flatMap((view) => itemsIn(view, word, start)),
    ...reserved.map(reservedItem),
  ];
  // A binding hides the host's name, and either hides a builtin.
  const labels = new Set<string>();
  const offered = items.filter(({ label }) => !labels.has(label) && labels.add(label));
  return { start: offset - word.replace(/^.*\./, "").length, items: offered };
}
