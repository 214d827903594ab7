// Completions, as the protocol has them.
import {
  type CompletionItem,
  CompletionItemKind,
  type MarkupKind,
  type Position,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type Completion, completionsAt } from "../completion.js";
import type { View, Workspace } from "./workspace.js";

const KINDS: Readonly<Record<Completion["kind"], CompletionItemKind>> = {
  namespace: CompletionItemKind.Module,
  function: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  keyword: CompletionItemKind.Keyword,
};

export function complete(
  workspace: Workspace,
  document: TextDocument,
  end: Position,
  markup: MarkupKind,
): CompletionItem[] {
  const draft = {
    text: document.getText(),
    view: (): View => workspace.viewOf(document),
    viewWith: (text: string): View => workspace.viewWith(document, text),
    lastParsedView: (): View | undefined => workspace.lastParsedViewOf(document),
  };
  const { start, items } = completionsAt(draft, document.offsetAt(end));
  // Editors do not take `!` for part of a word, so each item says what it replaces.
  const range = { start: document.positionAt(start), end };
  return items.map(({ label, kind, usage, help }) => ({
    label,
    kind: KINDS[kind],
    detail: usage,
    documentation:
      help !== undefined && markup === "markdown" ? { kind: markup, value: help } : help,
    textEdit: { range, newText: label },
  }));
}
