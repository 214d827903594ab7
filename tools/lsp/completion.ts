// The names that can stand at a cursor.
import { type CompletionItem, CompletionItemKind, type Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isBuiltin } from "../../core/builtins.js";
import { type Binding, graphLiteralOf, type Scope } from "../../core/scope.js";
import { declaredHostNames } from "../../gg/star-slips.js";
import { helpFor, RESERVED_NAMES } from "../help.js";
import { isExport } from "../lint/names.js";
import { closersOf, codeOf, wordAtEnd } from "../typing.js";
import { cursorAt } from "./cursor.js";
import type { Workspace } from "./workspace.js";

/** What is being typed seldom parses. One of these in place of the word usually mends it. */
function mendings(before: string, after: string): string[] {
  const unclosed = closersOf(before + after).length;
  const closers = closersOf(before).slice(0, unclosed);
  return ["x", "x = 0"].flatMap((word) => [";", ",", ""].map((end) => word + closers + end));
}

/** Mending takes a parse for each try, which a text longer than this cannot afford. */
const LONGEST_MENDED = 200_000;

function scopeAt(
  workspace: Workspace,
  document: TextDocument,
  start: number,
  end: number,
): Scope | undefined {
  const text = document.getText();
  let cursor = cursorAt(workspace.viewOf(document), start);
  const [before, after] = [text.slice(0, start), text.slice(end)];
  for (const mending of text.length <= LONGEST_MENDED ? mendings(before, after) : []) {
    cursor ??= cursorAt(workspace.viewWith(document, before + mending + after), start);
  }
  const earlier = workspace.lastParsedViewOf(document);
  return (cursor ?? (earlier && cursorAt(earlier, start)))?.scope;
}

function bindingItem({ name, edge, module }: Binding): CompletionItem {
  const { Module, Function: Graph, Variable } = CompletionItemKind;
  const kind = module !== undefined ? Module : graphLiteralOf(edge) ? Graph : Variable;
  return { label: name.value, kind };
}

function reservedItem(label: string): CompletionItem {
  const { usage, help = "" } = helpFor(label) ?? {};
  const kind = isBuiltin(label) ? CompletionItemKind.Function : CompletionItemKind.Keyword;
  return { label, kind, detail: usage, documentation: { kind: "markdown", value: help } };
}

function itemsFor(word: string, scope: Scope | undefined): CompletionItem[] {
  if (word.includes(".")) {
    const module = scope?.lookup(word.split(".")[0])?.module?.scope;
    return [...(module?.bindings.values() ?? [])].filter(isExport).map(bindingItem);
  }
  const visible = [...new Set(scope?.visibleNames())].filter((name) => name !== "!out");
  const source = scope?.literal.place?.source;
  const hosted = source ? [...declaredHostNames(source)] : [];
  return [
    ...visible.map((name) => bindingItem(scope?.lookup(name) as Binding)),
    ...hosted.map((label) => ({ label, kind: CompletionItemKind.Constant })),
    ...RESERVED_NAMES.map(reservedItem),
  ];
}

export function complete(
  workspace: Workspace,
  document: TextDocument,
  end: Position,
): CompletionItem[] {
  const line = document.getText({ start: { line: end.line, character: 0 }, end });
  // A letter typed in a string or a comment would not reach the code.
  if (!codeOf(`${line}x`).endsWith("x")) return [];
  const word = wordAtEnd(line);
  const offset = document.offsetAt(end);
  // Editors do not take `!` for part of a word, so each item says what it replaces.
  const range = { start: document.positionAt(offset - word.replace(/^.*\./, "").length), end };
  return itemsFor(word, scopeAt(workspace, document, offset - word.length, offset)).map((item) => ({
    ...item,
    textEdit: { range, newText: item.label },
  }));
}
