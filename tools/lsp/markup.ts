// Descriptions, in the markup that the editor says it can show.
import type { MarkupContent, MarkupKind } from "vscode-languageserver";

export interface Description {
  readonly code: string;
  /** It marks code with backquotes, and so reads well as Markdown and as plain text. */
  readonly prose: string;
}

/** An editor lists the kinds that it takes, best first. One that lists none gets plain text. */
export function preferredKind(kinds: readonly MarkupKind[] | undefined): MarkupKind {
  const known = Array.isArray(kinds) ? kinds : [];
  return known.find((kind) => kind === "markdown" || kind === "plaintext") ?? "plaintext";
}

export function markedUp({ code, prose }: Description, kind: MarkupKind): MarkupContent {
  if (kind === "plaintext") return { kind, value: `${code}\n\n${prose}`.trimEnd() };
  // A fence must be longer than any run of backquotes in the code.
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = "`".repeat(longest + 1);
  return { kind, value: `${fence}ginger\n${code}\n${fence}\n${prose}`.trimEnd() };
}
