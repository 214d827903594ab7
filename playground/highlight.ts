// Colours for the editor.
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Text } from "./protocol.js";

/** What each open bracket holds, innermost last. In a formula, `*` starts no comment. */
type Open = ("graph" | "formula" | "text")[];

const NAME = /^[\p{L}_][\p{L}\p{M}_0-9]*/u;
const WORDS = /^(and|or|not|in|if|true|false|null)$/;

function templateText(stream: StringStream, open: Open): string {
  if (stream.match(/^(\\.|\{\{|[^"{\\])+/)) return "string";
  const character = stream.next();
  if (character === "{") open.push("formula");
  else open.pop();
  return character === "{" ? "keyword" : "string";
}

function word(stream: StringStream, isFormula: boolean): string | null {
  if (isFormula && WORDS.test(stream.current())) return "keyword";
  return stream.peek() === "(" ? "builtin" : null;
}

function token(stream: StringStream, open: Open): string | null {
  // Only a hole takes a template past its line.
  if (stream.sol() && open.at(-1) === "text") open.pop();
  const inside = open[open.length - 1];
  if (inside === "text") return templateText(stream, open);
  if (stream.eatSpace()) return null;
  if (inside === "graph" && stream.match(/^(\*|#!).*/)) return "comment";
  if (stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
  if (stream.match(/^\$[("]/)) {
    open.push(stream.current() === "$(" ? "formula" : "text");
    return stream.current() === "$(" ? "keyword" : "string";
  }
  if (stream.match(/^\d[\d_]*(\.\d+)?([eE][+-]?\d+)?/)) return "number";
  if (stream.match(/^!(in|out|if|and|or|match|recur|import)\b/)) return "keyword";
  if (stream.match(/^!\w+/)) return "builtin";
  if (stream.match(/^'[\p{L}\p{M}_0-9!]+/u)) return "number";
  if (stream.match(/^\??\.[\p{L}_][\p{L}\p{M}_0-9]*/u)) return "propertyName";
  if (stream.match(NAME)) return word(stream, inside === "formula");
  const character = stream.next() as string;
  if ("([{".includes(character)) open.push(inside);
  else if (")]}".includes(character) && open.length > 1) {
    open.pop();
    if (open.at(-1) !== inside) return "keyword";
  }
  return "([{}]),;".includes(character) ? null : "operator";
}

const COLOURS: HighlightStyle = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--green)" },
  { tag: tags.number, color: "var(--blue)" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.standard(tags.variableName), color: "var(--purple)" },
  { tag: tags.propertyName, color: "var(--teal)" },
  { tag: tags.operator, color: "var(--muted)" },
]);

export function highlighting(notation: Text["notation"]): Extension {
  const language = StreamLanguage.define<Open>({
    startState: (): Open => [notation],
    copyState: (open: Open): Open => [...open],
    token,
    languageData: {
      commentTokens: notation === "graph" ? { line: "*" } : {},
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
    },
  });
  return [language, syntaxHighlighting(COLOURS)];
}
