// Guesses at what a newcomer meant by text that does not parse.
import { nameEnd, skipSpace } from "../tokens.js";

const OPERATORS: Readonly<Record<string, readonly [string, string]>> = {
  "+": ["+", "!add"],
  "-": ["-", "!sub"],
  "/": ["/", "!div"],
  "%": ["%", "!rem"],
  ">": [">", "!gt"],
  "=": ["==", "!eq"],
  "&": ["and", "!and"],
  "|": ["or", "!or"],
};

/** A hint for a syntax error at `at`, where one of `expected` could have stood. */
export function syntaxHint(text: string, at: number, expected: string[]): string | undefined {
  const here = text.at(at) as string;
  const expects = (mark: string): boolean => expected.includes(`\`${mark}\``);
  const before = text.slice(Math.max(0, at - 200), at);
  const called = /[\p{L}\p{M}!_][\p{L}\p{M}!_0-9.]*$/u.exec(before)?.[0];
  const startsPattern = here === "(" || nameEnd(text, at) > at;

  if (here === "#" || text.startsWith("//", at) || text.startsWith("/*", at)) {
    return "a comment starts with `*` and runs to the end of the line";
  }
  if (/[“”„‘’]/.test(here)) return 'use straight quotes: "text" for a string, \'x for a name';
  if (here === "'" && called) return 'strings take double quotes: "text"';
  if (expects("{") && startsPattern) {
    return "a program is one graph in braces, with a `!` on builtins and commas in tuples: `{ !out = !add < (!in, 1) }`";
  }
  if (here === ";" && expects(","))
    return "elements are separated by `,`; is a bracket still open?";
  if (here === "," && expects(";")) return "bindings are separated by `;`";
  if (here === "(" && called && expects("<")) {
    return `a call is written \`${called} < (...)\`, or in a formula \`$(${called.replace(/^!/, "")}(...))\``;
  }
  if (here === "[" && called && expects("<"))
    return `an index needs a formula: \`$(${called}[i])\``;
  if (here === "." && expected.includes("a value")) return "outside a formula, the input is `!in`";
  if (here === "." && /\s$/.test(before)) return "no space may stand before the `.` of a step";
  if (here === "$") return 'a formula is written `$( … )`, and a template `$"…"`';
  if (text.startsWith("=>", at)) return "only a pattern can stand before `=>`";
  if (here === ">" && before.endsWith("="))
    return "`x => …` is a value: bind it, as in `f = x => …`";
  if (here === "<" && !expects("=")) {
    return "only a name, a path, a literal or a graph can stand left of `<`; to compare, write `$(a < b)` or `!lt < (a, b)`";
  }
  if (expects(";") && startsPattern) {
    const bindsNext = text[skipSpace(text, nameEnd(text, at))] === "=" || /[\n\r]\s*$/.test(before);
    if (bindsNext) return "is a `;` missing after the binding before this one?";
  }
  if (here === "-" && called)
    return "names cannot hold `-`; to subtract, write `$(a - b)` or `!sub < (a, b)`";
  if (here === "=" && before.endsWith("<"))
    return "to compare, write `$(a <= b)` or `!le < (a, b)`";
  if (Object.hasOwn(OPERATORS, here) && (expects(";") || expects(","))) {
    const [operator, builtin] = OPERATORS[here];
    return `operators stand only in a formula: write \`$(a ${operator} b)\` or \`${builtin} < (a, b)\``;
  }
  if (here === "?" && (expects(";") || expects(","))) {
    return "`?` and `??` stand only in a formula: `$(a ?? b)`";
  }
  if (expects("<") && here !== undefined && (startsPattern || /["0-9[{]/.test(here))) {
    return `is a \`<\` or a \`${expects(",") ? "," : ";"}\` missing before this?`;
  }
  return undefined;
}
