// Syntax on one line, where the layout allows that.
import { displayWidth } from "../../gg/diagnostic.js";
import type { FormulaSyntax, PrefixSyntax } from "../../gg/syntax.js";
import { partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { bracketsOf, isToken, needsLines } from "./shapes.js";

/** `-1` is a literal, so the minus of `- 1` keeps its distance, as does that of `- -a`. */
export function spellPrefix({ operator, operand }: PrefixSyntax, text: string): string {
  const isTight = operator.spelling === "-" && !/[-0-9]/.test(text.charAt(operand.start));
  return isTight ? "-" : `${operator.spelling} `;
}

/** What stands before the first part and after the last. */
function endsOf(syntax: Syntax, parts: readonly Syntax[]): readonly [string, string] {
  if (syntax.kind === "template") return ['$"', '"'];
  if (syntax.kind === "unquote") return ["~", ""];
  if (syntax.kind === "spread") return ["...", ""];
  if (syntax.kind === "graph" && parts.length > 0) return ["{ ", " }"];
  // Without its comma, `{a,}` would be read as the start of a graph.
  const only = syntax.kind === "record" && parts.length === 1 ? syntax.elements[0] : undefined;
  if (only?.kind === "field" && !only.label && only.value.kind === "name") return ["{", ",}"];
  const { open = "", close = "" } = bracketsOf(syntax) ?? {};
  return [open, close];
}

/** What stands before `part`, which is not the first. */
function separatorOf(syntax: Syntax, part: Syntax, text: string): string {
  switch (syntax.kind) {
    case "binding":
      return " = ";
    case "chain":
      return " < ";
    case "field":
      return ": ";
    case "arrow":
      return part === syntax.body ? " => " : " if ";
    case "operation":
      return " ";
    case "prefix":
      return spellPrefix(syntax, text).slice(syntax.operator.spelling.length);
    case "path":
    case "template":
      return "";
    default:
      return `${bracketsOf(syntax)?.separator} `;
  }
}

/** In a template `{{` is a brace, so a hole that starts with a record is padded. */
function hole({ body }: FormulaSyntax, text: string, room: number): string | undefined {
  const padding = text.charAt(body.start) === "{" ? " " : "";
  const line = joined(body, text, room - 2 - 2 * padding.length, true);
  return line === undefined ? undefined : `{${padding}${line}${padding}}`;
}

function joined(
  syntax: Syntax,
  text: string,
  room: number,
  inTemplate: boolean,
): string | undefined {
  if (isToken(syntax)) {
    const token = text.slice(syntax.start, syntax.end);
    return displayWidth(token) <= room ? token : undefined;
  }
  if (room < 1 || (!inTemplate && needsLines(syntax, text))) return undefined;
  const parts = partsOf(syntax);
  const [open, close] = endsOf(syntax, parts);
  let line = open;
  let left = room - open.length - close.length;
  let at = syntax.start;
  for (const part of parts) {
    const before = part === parts[0] ? "" : separatorOf(syntax, part, text);
    const piece =
      syntax.kind === "template" && part.kind === "formula"
        ? hole(part, text, left)
        : joined(part, text, left - before.length, inTemplate);
    // A `*` that multiplies is a part, so one between parts starts a comment.
    if (piece === undefined || text.slice(at, part.start).includes("*")) return undefined;
    line += before + piece;
    if (left !== Infinity) left -= before.length + displayWidth(piece);
    at = part.end;
  }
  return left < 0 || text.slice(at, syntax.end).includes("*") ? undefined : line + close;
}

/** The text in at most `room` columns. Giving up early keeps formatting linear. */
export function oneLine(syntax: Syntax, text: string, room: number): string | undefined {
  return joined(syntax, text, room, false);
}

/** Syntax that cannot be opened, however long it is. Comments are left out. */
export function unbroken(syntax: Syntax, text: string): string {
  const brackets = bracketsOf(syntax);
  if (brackets) return brackets.open + brackets.close;
  return joined(syntax, text, Infinity, true) ?? text.slice(syntax.start, syntax.end);
}
