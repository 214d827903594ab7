// What an editor shows for a name.
import { unboundHint } from "../../core/check/scope.js";
import { declaredHostNames } from "../../gg/star-slips.js";
import type { ArrowSyntax, BindingSyntax } from "../../gg/syntax.js";
import { isBinding, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { leadingComment, readGap } from "../format/gaps.js";
import { type Help, helpFor, helpForNotation } from "../help.js";
import type { Cursor, Definition } from "./cursor.js";
import type { Description } from "./markup.js";
import type { View } from "./workspace.js";

const MOST_LINES = 12;
const MOST_CHARACTERS = 1000;

function describeHelp(found: Help | undefined): Description | undefined {
  return found && { code: found.usage, prose: found.help };
}

/** The innermost binding or `=>` whose pattern holds `offset`, and where the gap before it starts. */
function bindingAt(
  syntax: Syntax,
  offset: number,
): [BindingSyntax | ArrowSyntax, number] | undefined {
  const parts = partsOf(syntax);
  const index = parts.findIndex(({ start, end }) => start <= offset && offset < end);
  if (index < 0) return undefined;
  const part = parts[index];
  if (part.kind === "arrow" && offset < part.pattern.end) return [part, part.start];
  if (!isBinding(part) || offset >= part.pattern.end) return bindingAt(part, offset);
  return [part, parts[index - 1]?.end ?? syntax.start + 1];
}

/** The start of its text, and the comment above it. */
function describeBinding({ place }: Definition, view: View): Description | undefined {
  const { source, span } = place;
  const root = view.syntax.get(source);
  const [binding, gapStart = 0] = (root && bindingAt(root, span.start)) ?? [];
  if (!binding) return undefined;
  const indent = new RegExp(`^\\s{0,${source.position(binding.start).column - 1}}`);
  const end = Math.min(binding.end, binding.start + MOST_CHARACTERS);
  const lines = source.text.slice(binding.start, end).split(/\r\n?|\n/);
  const shown = lines.slice(0, MOST_LINES).map((line) => line.replace(indent, ""));
  if (lines.length > MOST_LINES || end < binding.end) shown.push("    * ...");
  const prose = leadingComment(readGap(source.text, gapStart, binding.start));
  return { code: shown.join("\n"), prose };
}

export function describe(cursor: Cursor, view: View): Description | undefined {
  const { syntax, parent, definition, isQuoted } = cursor;
  if (syntax.kind === "operator") {
    return describeHelp(helpForNotation(syntax.spelling, parent?.kind === "prefix"));
  }
  if (syntax.kind === "keyword")
    return describeHelp(helpFor(syntax.means) ?? helpForNotation("null"));
  const name = syntax.kind === "name" || syntax.kind === "word" ? syntax.name : undefined;
  if (name?.startsWith("!")) return describeHelp(helpFor(name));
  if (definition) return describeBinding(definition, view);
  if (name === undefined || name === "_" || isQuoted) return undefined;
  if (declaredHostNames(view.files[0].source).has(name))
    return { code: name, prose: "The host supplies this." };
  if (syntax.kind === "word") return describeHelp(helpFor(`!${name}`));
  return { code: name, prose: unboundHint(name, undefined) };
}
