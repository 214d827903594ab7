// The grammar. Each token takes the space after it, so a failure points at a token's start.
// Chains and bindings are parsed by repetition: only brackets recurse, and they are counted.

import P from "parsimmon";
import { MAX_COUNTS, MAX_NESTING } from "./limits.js";
import { own } from "./own.js";
import type { Span } from "./source.js";
import type {
  BindingSyntax,
  EdgeSyntax,
  GraphSyntax,
  GroupSyntax,
  MemberSyntax,
  NameSyntax,
  OperandSyntax,
  PatternSyntax,
  QuoteSyntax,
  TuplePatternSyntax,
  ValueSyntax,
} from "./syntax.js";
import { namesIn } from "./syntax.js";
import { lineEnd, nameEnd, Refusal, scanNumber, scanString, skipSpace } from "./tokens.js";

type Scanner<T> = (text: string, start: number) => T | undefined;

function token<T extends Span>(expected: string, scan: Scanner<T>): P.Parser<T> {
  return P<T>((text, start) => {
    const found = scan(text, start);
    return found
      ? P.makeSuccess(skipSpace(text, found.end), found)
      : P.makeFailure(start, expected);
  });
}

function mark(character: string): P.Parser<Span> {
  return token(`\`${character}\``, (text, start) =>
    text.charAt(start) === character ? { start, end: start + 1 } : undefined,
  );
}

/** Parsimmon's own entry to a parser, for combinators that it lacks. */
function attempt<T>(parser: P.Parser<T>, text: string, at: number): P.Reply<T> {
  return (parser as unknown as { _(text: string, at: number): P.Reply<T> })._(text, at);
}

/** Picks a parser by the next character, which spares trying each in turn. */
function byFirstCharacter<T>(
  choices: Record<string, P.Parser<T>>,
  otherwise: P.Parser<T>,
): P.Parser<T> {
  return P<T>((text, at) => attempt(own(choices, text.charAt(at)) ?? otherwise, text, at));
}

let nesting: number = 0;
/** What the text may still hold. Data becomes no graph, and is not counted. */
let allowance: Record<keyof typeof MAX_COUNTS, number> | undefined;

function count(what: keyof typeof MAX_COUNTS, { start }: Span, amount: number = 1): void {
  if (!allowance) return;
  allowance[what] -= amount;
  if (allowance[what] >= 0) return;
  const message = `there are more than ${MAX_COUNTS[what]} ${what}, the limit for one file`;
  throw new Refusal({ start, end: start + 1 }, message, undefined, "limit");
}

/** `open item separator item … close`, where a last separator may trail. */
function bracketed<T>(
  [open, separator, close]: string,
  item: P.Parser<T>,
  atLeast: number = 0,
): P.Parser<Span & { items: T[] }> {
  const separated = item.skip(mark(separator));
  const next = item.skip(mark(separator).or(P.lookahead(mark(close))));
  const inside = P.seqMap(
    mark(open),
    separated.times(Math.max(atLeast - 1, 0)),
    atLeast > 0 ? next.atLeast(1) : next.many(),
    mark(close),
    ({ start }, first, rest, { end }) => ({ start, end, items: first.concat(rest) }),
  );
  return P((text, start) => {
    try {
      if (++nesting <= MAX_NESTING) return attempt(inside, text, start);
      const message = `more than ${MAX_NESTING} brackets stand inside each other`;
      throw new Refusal({ start, end: start + 1 }, message, "give inner parts a name", "limit");
    } finally {
      nesting--;
    }
  });
}

function scanPatternName(text: string, start: number): NameSyntax | undefined {
  const end = nameEnd(text, start);
  return end > start ? { kind: "name", name: text.slice(start, end), start, end } : undefined;
}

function scanName(text: string, start: number): NameSyntax | undefined {
  const found = scanPatternName(text, start);
  if (found?.name === "_") throw new Refusal(found, "`_` can stand only in a pattern");
  return found;
}

function scanReference(text: string, start: number): NameSyntax | MemberSyntax | undefined {
  const first = scanName(text, start);
  const member = first && text.charAt(first.end) === "." && scanName(text, first.end + 1);
  if (!member) return first;
  return { kind: "member", module: first.name, name: member.name, start, end: member.end };
}

function scanQuote(text: string, start: number): QuoteSyntax {
  const name = scanName(text, start + 1);
  if (name) return { kind: "quote", name, start, end: name.end };
  throw new Refusal(
    { start, end: start + 1 },
    "expected a name right after `'`",
    'strings take double quotes: "text"',
  );
}

const tuplePattern: P.Parser<TuplePatternSyntax> = P.lazy(() =>
  bracketed("(,)", pattern, 2).map(({ items, start, end }) => ({
    kind: "pattern",
    elements: items,
    start,
    end,
  })),
);

const pattern: P.Parser<PatternSyntax> = byFirstCharacter<PatternSyntax>(
  { "(": tuplePattern },
  token("a name", scanPatternName),
);

const binding: P.Parser<BindingSyntax> = P.lazy(() =>
  P.seqMap(pattern, mark("="), edge, (target, _equals, source) => {
    const names = namesIn(target);
    if (names.length === 0) throw new Refusal(target, "this pattern binds no name");
    for (const name of names) count("bindings", name);
    return { pattern: target, edge: source, start: target.start, end: source.end };
  }),
);

const graph: P.Parser<GraphSyntax> = bracketed("{;}", binding).map(({ items, start, end }) => ({
  kind: "graph",
  bindings: items,
  start,
  end,
}));

const value: P.Parser<ValueSyntax> = byFirstCharacter<ValueSyntax>(
  { "{": graph },
  token<ValueSyntax>(
    "a value",
    (text, at) => scanReference(text, at) ?? scanString(text, at) ?? scanNumber(text, at),
  ),
);

function group(kind: GroupSyntax["kind"], brackets: string): P.Parser<GroupSyntax> {
  return P.lazy(() =>
    bracketed(brackets, edge).map(({ items, start, end }) => ({
      kind,
      elements: items,
      start,
      end,
    })),
  );
}

const operand: P.Parser<OperandSyntax> = byFirstCharacter<OperandSyntax>(
  { "(": group("tuple", "(,)"), "[": group("list", "[,]"), "'": token("a name", scanQuote) },
  value,
);

function isValue(syntax: OperandSyntax): syntax is ValueSyntax {
  return syntax.kind !== "tuple" && syntax.kind !== "list" && syntax.kind !== "quote";
}

/** `{ value "<" } operand`, reading each value once although only the `<` tells what it is. */
const edge: P.Parser<EdgeSyntax> = P<EdgeSyntax>((text, start) => {
  const carried: ValueSyntax[] = [];
  for (let at = start; ; ) {
    const reply = attempt(operand, text, at);
    if (!reply.status) return reply;
    const { value: last, index } = reply;
    const isToken = last.kind !== "graph" && last.kind !== "tuple" && last.kind !== "list";
    if (isToken) count("characters of code", last, last.end - last.start + 1);
    if (isValue(last) && text.charAt(index) === "<") {
      count("calls", last);
      carried.push(last);
      at = skipSpace(text, index + 1);
      continue;
    }
    const chain = { kind: "chain", carried, operand: last, start, end: last.end } as const;
    const success = P.makeSuccess(index, carried.length > 0 ? chain : last);
    // Like any Parsimmon success, it says what else could have followed.
    return isValue(last) ? Object.assign(success, { furthest: index, expected: ["`<`"] }) : success;
  }
});

/** The space before the first token, where counting starts. */
function opening(holds: "code" | "data"): P.Parser<null> {
  return P((text, at) => {
    allowance = holds === "code" ? { ...MAX_COUNTS } : undefined;
    return P.makeSuccess(skipSpace(text, at), null);
  });
}

const preamble: P.Parser<null> = P<null>((text) =>
  P.makeSuccess(text.startsWith("#!") ? lineEnd(text, 0) : 0, null),
).then(opening("code"));

/** Bindings without their braces, or else one edge. Either may end in `;`. */
const entry: P.Parser<BindingSyntax[] | EdgeSyntax> = P<BindingSyntax[] | EdgeSyntax>(
  (text, at) => {
    const end = mark(";").or(P.eof);
    const binds = attempt(pattern.then(mark("=")), text, at).status;
    return binds ? attempt(binding.skip(end).many(), text, at) : attempt(edge.skip(end), text, at);
  },
);

export const grammar: {
  readonly file: P.Parser<GraphSyntax>;
  readonly value: P.Parser<ValueSyntax>;
  readonly values: P.Parser<ValueSyntax[]>;
  readonly edge: P.Parser<EdgeSyntax>;
  readonly entry: P.Parser<BindingSyntax[] | EdgeSyntax>;
} = {
  file: preamble.then(graph),
  value: preamble.then(value),
  values: preamble.then(value.many()),
  edge: opening("data").then(edge),
  entry: opening("code").then(entry),
};
