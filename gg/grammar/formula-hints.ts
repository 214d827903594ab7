// Guesses at what was meant by a formula that does not parse.
import { quoted } from "../diagnostic.js";
import { wordEnd } from "../tokens.js";

const NO_COMMENTS = "a formula has no comments";

/** By the text where the formula went wrong. The first that fits is given. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^&/, "write `and`; for bits, `bitAnd(a, b)`"],
  [/^\|\|/, "write `or`"],
  [/^\|(?!>)/, "a pipe is `|>`; for bits, write `bitOr(a, b)`"],
  [/^(!==|<>)/, "write `!=`"],
  [/^=>/, "only a pattern can stand before `=>`; is a bracket missing around the function?"],
  [/^=/, "to compare, write `==`; a formula binds names only with `=>`"],
  [/^\/\//, `to divide ints, write \`quot(a, b)\`; ${NO_COMMENTS}`],
  [/^(\/\*|#)/, NO_COMMENTS],
  [/^(\*\*|\^)/, "write `pow(a, b)`"],
  [/^<</, "write `shiftLeft(a, n)`"],
  [/^>>/, "write `shiftRight(a, n)`"],
  [/^not\s+in\b/, "write `not a in b`"],
  [/^not\b/, "put brackets around the `not`"],
  [/^(then|else)\b/, "write `condition ? a : b`"],
  [/^\$\(/, "this is a formula already: leave out the `$`"],
  [/^\.\.\./, "`...` stands only in a record or a pattern; to join lists, write `a ++ b`"],
  [/^[“”„‘’`]/, 'use straight double quotes: "text", or $"text {hole}" for a template'],
  [/^;/, "a formula is one value, with no bindings; is a bracket still open?"],
];

export function formulaHint(text: string, at: number, expected: string[]): string | undefined {
  const ahead = text.slice(at, at + 20);
  if (ahead[0] === "!" && ahead[1] !== "=") {
    const name = text.slice(at + 1, wordEnd(text, at + 1));
    if (name === "in") return "in a formula, the input is `.`";
    const builtin = name ? quoted(name) : "without it";
    return `\`!\` could be read two ways here: for the opposite, write \`not\`; a builtin is written ${builtin}`;
  }
  const known = HINTS.find(([pattern]) => pattern.test(ahead));
  if (known) return known[1];
  if (ahead[0] === "'" && /\w/.test(text.charAt(at - 1)))
    return 'strings take double quotes: "text"';
  if (expected.includes("`:`")) return "a `?` needs both results: `condition ? a : b`";
  if (!expected.includes("an operator")) return undefined;
  if (/^([([]|\.)/.test(ahead)) return "no space may stand before a call's `(`, an index or a step";
  return undefined;
}
