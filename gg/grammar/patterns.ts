// Patterns: before the `=` of a binding, and before a `=>`.
import P from "parsimmon";
import { quoted } from "../diagnostic.js";
import type {
  KeywordSyntax,
  ListPatternSyntax,
  NameSyntax,
  PatternSyntax,
  SpreadSyntax,
} from "../syntax.js";
import { Refusal, scanNumber, scanString } from "../tokens.js";
import {
  bracketed,
  choose,
  count,
  countToken,
  type Dialect,
  FORMULA,
  GRAPH,
  token,
} from "./combinators.js";
import { field, fields, scanPatternName, scanQuote, spread, unquote } from "./notation.js";

const KEYWORDS: ReadonlyMap<string, KeywordSyntax["means"]> = new Map([
  ["true", "!true"],
  ["false", "!false"],
  ["null", "()"],
]);

/** The name as the constant that it spells in a formula, if it spells one. */
export function keywordOf({ name, start, end }: NameSyntax): KeywordSyntax | undefined {
  const means = KEYWORDS.get(name);
  return means && { kind: "keyword", means, start, end };
}

function patternName(dialect: Dialect): P.Parser<NameSyntax> {
  return token(dialect, "a name", (text, at) => scanPatternName(dialect, text, at));
}

function tuplePattern(
  dialect: Dialect,
  pattern: P.Parser<PatternSyntax>,
  atLeast: number,
): P.Parser<PatternSyntax> {
  const make = (elements: PatternSyntax[], start: number, end: number): PatternSyntax => ({
    kind: "pattern",
    elements,
    start,
    end,
  });
  return bracketed(dialect, "(,)", pattern, make, atLeast);
}

function listPattern(dialect: Dialect, pattern: P.Parser<PatternSyntax>): P.Parser<PatternSyntax> {
  const others = spread(dialect, patternName(dialect));
  const item = choose<PatternSyntax | SpreadSyntax<NameSyntax>>((text, at) =>
    text.startsWith("...", at) ? others : pattern,
  );
  return bracketed(dialect, "[,]", item, (items, start, end): ListPatternSyntax => {
    const rest = items.find((each) => each.kind === "spread");
    if (rest && rest !== items.at(-1)) throw new Refusal(rest, "`...` can stand only at the end");
    const elements = items.filter((each) => each.kind !== "spread");
    count("calls", { start, end }, 3 * items.length);
    return { kind: "listPattern", elements, rest, start, end };
  });
}

/** Names, tuples and lists. */
export const bindingPattern: P.Parser<PatternSyntax> = P.lazy(() => {
  const name = patternName(GRAPH);
  const brackets = new Map([
    ["(", tuplePattern(GRAPH, bindingPattern, 2)],
    ["[", listPattern(GRAPH, bindingPattern)],
    ["~", unquote(GRAPH)],
  ]);
  return choose((text, at) => brackets.get(text.charAt(at)) ?? name);
});

function scanSimplePattern(dialect: Dialect, text: string, at: number): PatternSyntax | undefined {
  const found = scanPatternName(dialect, text, at);
  if (!found) return scanQuote(dialect, text, at) ?? scanString(text, at) ?? scanNumber(text, at);
  const { name, start, end } = found;
  if (name === "!true" || name === "!false") return { kind: "keyword", means: name, start, end };
  if (dialect === FORMULA && /^(and|or|not|in)$/.test(name)) {
    throw new Refusal(found, `${quoted(name)} is an operator in a formula, so it cannot be bound`);
  }
  count("bindings", found);
  return (dialect === FORMULA && keywordOf(found)) || found;
}

/** Any pattern, since only an arrow's surroundings tell whether it is an arm. */
export function arrowPattern(dialect: Dialect): P.Parser<PatternSyntax> {
  const pattern: P.Parser<PatternSyntax> = choose(
    (text, at) => brackets.get(text.charAt(at)) ?? simple,
  );
  const simple = token(dialect, "a pattern", (text, at) =>
    scanSimplePattern(dialect, text, at),
  ).map(countToken);
  const record = fields(
    dialect,
    field(dialect, pattern),
    (elements, start, end): PatternSyntax => ({ kind: "recordPattern", elements, start, end }),
  );
  const brackets = new Map([
    ["(", tuplePattern(dialect, pattern, 0)],
    ["[", listPattern(dialect, pattern)],
    ["{", record],
    ["~", unquote(dialect)],
  ]);
  return pattern;
}
