// What is written alike inside and outside formulas: groups, quotes, keys, records and arrows.
import P from "parsimmon";
import type {
  ArrowSyntax,
  EdgeSyntax,
  FieldSyntax,
  GroupSyntax,
  KeySyntax,
  NameSyntax,
  PathSyntax,
  PatternSyntax,
  QuoteSyntax,
  RecordSyntax,
  SpreadSyntax,
  StringSyntax,
  UnquoteSyntax,
} from "../syntax.js";
import { Refusal, scanString } from "../tokens.js";
import {
  bracketed,
  choose,
  count,
  countToken,
  type Dialect,
  FORMULA,
  firstCharacter,
  mark,
  nested,
  token,
} from "./combinators.js";

/** A step may become a `!lookup`, which takes the memory of about this many calls. */
export const LOOKUP_CALLS = 3;

export function scanPatternName(
  dialect: Dialect,
  text: string,
  start: number,
): NameSyntax | undefined {
  const end = dialect.nameEnd(text, start);
  return end > start ? { kind: "name", name: text.slice(start, end), start, end } : undefined;
}

export function scanName(dialect: Dialect, text: string, start: number): NameSyntax | undefined {
  const found = scanPatternName(dialect, text, start);
  if (found?.name === "_") throw new Refusal(found, "`_` can stand only in a pattern");
  return found;
}

export function scanQuote(dialect: Dialect, text: string, start: number): QuoteSyntax | undefined {
  if (text.charAt(start) !== "'") return undefined;
  const name = scanName(dialect, text, start + 1);
  if (name) return { kind: "quote", name, start, end: name.end };
  throw new Refusal(
    firstCharacter({ start }),
    "expected a name right after `'`",
    'strings take double quotes: "text"',
  );
}

/** A key as a field or a step spells it: a name, or a string. */
function scanLabel(dialect: Dialect, text: string, start: number): StringSyntax | undefined {
  const end = dialect.nameEnd(text, start);
  if (end === start) return scanString(text, start);
  return { kind: "string", value: text.slice(start, end), start, end };
}

export function scanKey(dialect: Dialect, text: string, start: number): KeySyntax | undefined {
  const optional = text.charAt(start) === "?";
  const dot = start + Number(optional);
  const label = text.charAt(dot) === "." ? scanLabel(dialect, text, dot + 1) : undefined;
  if (!label) return undefined;
  count("calls", label, LOOKUP_CALLS);
  return countToken<KeySyntax>({ kind: "key", key: label.value, optional, start, end: label.end });
}

/** `base` with the keys that follow it, or the path that starts at `start` without one. */
export function withKeys<T extends EdgeSyntax | undefined>(
  dialect: Dialect,
  text: string,
  start: number,
  base: T,
): T | PathSyntax {
  let step = scanKey(dialect, text, base?.end ?? start);
  if (!step) return base;
  const steps: KeySyntax[] = [];
  for (; step; step = scanKey(dialect, text, step.end)) steps.push(step);
  return { kind: "path", base, steps, start, end: steps[steps.length - 1].end };
}

export function group(
  dialect: Dialect,
  kind: GroupSyntax["kind"],
  edge: P.Parser<EdgeSyntax>,
): P.Parser<GroupSyntax> {
  const brackets = kind === "tuple" ? "(,)" : "[,]";
  return bracketed(dialect, brackets, edge, (elements, start, end) => ({
    kind,
    elements,
    start,
    end,
  }));
}

export function spread<T extends EdgeSyntax>(
  dialect: Dialect,
  value: P.Parser<T>,
): P.Parser<SpreadSyntax<T>> {
  return P.seqMap(mark(dialect, "..."), value, ({ start }, value) => ({
    kind: "spread",
    value,
    start,
    end: value.end,
  }));
}

/** `~` and, with no space, a name, a path of keys or what `bracket` reads. */
export function unquote(dialect: Dialect, bracket?: P.Parser<EdgeSyntax>): P.Parser<UnquoteSyntax> {
  const kind = dialect === FORMULA ? "word" : "name";
  const named = token<EdgeSyntax>(dialect, "a name, a path or `(` right after `~`", (text, at) => {
    const name = scanName(dialect, text, at);
    return withKeys(dialect, text, at, name && countToken<EdgeSyntax>({ ...name, kind }));
  });
  const value = choose((text, at) => (text.charAt(at) === "(" && bracket) || named);
  return P.string("~")
    .then(value)
    .map((value) => ({ kind: "unquote", value, start: value.start - 1, end: value.end }));
}

/** The key that a field gets from its value, where none is written. */
function impliedKey(value: EdgeSyntax | PatternSyntax): string {
  const last = value.kind === "path" ? value.steps[value.steps.length - 1] : value;
  if (last.kind === "key") return last.key;
  if ((last.kind === "name" || last.kind === "word") && !/^(!|_$)/.test(last.name))
    return last.name;
  throw new Refusal(value, "this field has no key", "write `key: value`, or a path such as `.key`");
}

export function field<T extends EdgeSyntax | PatternSyntax>(
  dialect: Dialect,
  value: P.Parser<T>,
): P.Parser<FieldSyntax<T>> {
  const make = (label: StringSyntax | undefined, value: T): FieldSyntax<T> => {
    const key = label ? countToken(label).value : impliedKey(value);
    count("calls", value);
    return { kind: "field", key, label, value, start: (label ?? value).start, end: value.end };
  };
  const label = token(dialect, "a key", (text, at) => scanLabel(dialect, text, at));
  const labelled = P.seqMap(label.skip(mark(dialect, ":")), value, make);
  const bare = value.map((each) => make(undefined, each));
  return choose((text, at) => {
    const found = scanLabel(dialect, text, at);
    return found && text.charAt(dialect.skip(text, found.end)) === ":" ? labelled : bare;
  });
}

/** `{ item, … }`, which is written `{:}` if there is none. */
export function fields<T, S>(
  dialect: Dialect,
  item: P.Parser<T>,
  make: (items: T[], start: number, end: number) => S,
): P.Parser<S> {
  const [open, colon, close] = [..."{:}"].map((each) => mark(dialect, each));
  const empty = P.seqMap(open, colon, close, ({ start }, _, { end }) => make([], start, end));
  const filled = bracketed(dialect, "{,}", item, make, 1);
  return choose((text, start) => {
    const next = dialect.skip(text, start + 1);
    if (text.charAt(next) !== "}") return text.charAt(next) === ":" ? empty : filled;
    throw new Refusal({ start, end: next + 1 }, "an empty record is written `{:}`");
  });
}

export function record(dialect: Dialect, edge: P.Parser<EdgeSyntax>): P.Parser<RecordSyntax> {
  const [spliced, keyed] = [spread(dialect, edge), field(dialect, edge)];
  const item = choose<FieldSyntax | SpreadSyntax>((text, at) =>
    text.startsWith("...", at) ? spliced : keyed,
  );
  return fields(dialect, item, (elements, start, end) => ({
    kind: "record",
    elements,
    start,
    end,
  }));
}

/** `guard` must leave a `=>` alone, since the next one ends it. */
export function arrow(
  dialect: Dialect,
  pattern: P.Parser<PatternSyntax>,
  guard: P.Parser<EdgeSyntax>,
  body: P.Parser<EdgeSyntax>,
): P.Parser<ArrowSyntax> {
  const [guarded, unguarded] = [mark(dialect, "if").then(guard), P.succeed(undefined)];
  const whole = P.seqMap(
    pattern,
    choose<EdgeSyntax | undefined>((text, at) => (text.charAt(at) === "i" ? guarded : unguarded)),
    mark(dialect, "=>").then(body),
    (pattern, guard, body): ArrowSyntax => {
      count("bindings", pattern);
      return { kind: "arrow", pattern, guard, body, start: pattern.start, end: body.end };
    },
  );
  return nested(whole, "brackets and `=>`");
}
