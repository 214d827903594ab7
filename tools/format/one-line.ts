// Syntax on one line, where the layout allows that.
import { displayWidth } from "../../gg/diagnostic.js";
import type { ChainSyntax, GraphSyntax } from "../../gg/syntax.js";
import { applies, isBinding, isNamed, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { readGap } from "./gaps.js";

export interface Punctuation {
  readonly open: string;
  readonly separator: string;
  readonly close: string;
}

const PUNCTUATION: Readonly<Record<string, Punctuation>> = {
  binding: { open: "", separator: " =", close: "" },
  chain: { open: "", separator: " <", close: "" },
  graph: { open: "{", separator: ";", close: "}" },
  tuple: { open: "(", separator: ",", close: ")" },
  pattern: { open: "(", separator: ",", close: ")" },
  list: { open: "[", separator: ",", close: "]" },
};

/** Nothing for a token. */
export function punctuationOf(syntax: Syntax): Punctuation | undefined {
  return PUNCTUATION[isBinding(syntax) ? "binding" : syntax.kind];
}

/** A graph that does more than name its argument and give a result reads better as a block. */
function isBlock({ bindings }: GraphSyntax, text: string): boolean {
  if (bindings.length !== 2) return bindings.length > 2;
  const [first, second] = bindings;
  return !isNamed(first.edge, "!in") || readGap(text, first.end, second.start).blankLine;
}

/** An `!if` with several conditions is a table, with a row for each. */
export function isTable(chain: ChainSyntax): boolean {
  const { operand } = chain;
  return applies(chain, "!if") && operand.kind === "tuple" && operand.elements.length > 3;
}

function needsLines(syntax: Syntax, text: string): boolean {
  if (isBinding(syntax)) return false;
  if (syntax.kind === "chain") return isTable(syntax);
  return syntax.kind === "graph" && isBlock(syntax, text);
}

/** The text in at most `room` columns. Giving up early keeps formatting linear. */
export function oneLine(syntax: Syntax, text: string, room: number): string | undefined {
  const punctuation = punctuationOf(syntax);
  if (!punctuation) {
    const token = text.slice(syntax.start, syntax.end);
    return displayWidth(token) <= room ? token : undefined;
  }
  const { open, separator, close } = punctuation;
  if (room < 2 || needsLines(syntax, text)) return undefined;
  const parts = partsOf(syntax);
  const padding = open === "{" && parts.length > 0 ? " " : "";
  let line = open + padding;
  let left = room - 2 * line.length;
  let at = syntax.start;
  for (const part of parts) {
    const before = part === parts[0] ? "" : `${separator} `;
    const piece = oneLine(part, text, left - before.length);
    if (piece === undefined || text.slice(at, part.start).includes("*")) return undefined;
    line += before + piece;
    left -= before.length + displayWidth(piece);
    at = part.end;
  }
  return text.slice(at, syntax.end).includes("*") ? undefined : line + padding + close;
}
