// What the parts of the grammar share. Each token takes the space after it, so a failure points at
// a token's start. Nothing is parsed twice, and whatever recurses is counted.
import P from "parsimmon";
import { MAX_COUNTS, MAX_NESTING } from "../limits.js";
import type { Span } from "../source.js";
import { nameEnd, Refusal, skipBlanks, skipSpace, wordEnd } from "../tokens.js";

/** The tokens of a formula differ in two ways: `*` starts no comment, and `!` is no letter. */
export interface Dialect {
  skip(text: string, from: number): number;
  nameEnd(text: string, start: number): number;
}

export const GRAPH: Dialect = { skip: skipSpace, nameEnd };
export const FORMULA: Dialect = { skip: skipBlanks, nameEnd: wordEnd };

type Scanner<T> = (text: string, start: number) => T | undefined;

export function token<T extends Span>(
  { skip }: Dialect,
  expected: string,
  scan: Scanner<T>,
): P.Parser<T> {
  return P<T>((text, start) => {
    const found = scan(text, start);
    return found ? P.makeSuccess(skip(text, found.end), found) : P.makeFailure(start, expected);
  });
}

export function mark(dialect: Dialect, spelling: string): P.Parser<Span> {
  return token(dialect, `\`${spelling}\``, (text, start) =>
    text.startsWith(spelling, start) ? { start, end: start + spelling.length } : undefined,
  );
}

/** Parsimmon's own entry to a parser, for combinators that it lacks. */
export function attempt<T>(parser: P.Parser<T>, text: string, at: number): P.Reply<T> {
  return (parser as unknown as { _(text: string, at: number): P.Reply<T> })._(text, at);
}

/** A success that says, like any of Parsimmon's, what else could have followed. */
export function unlessFollowedBy<T>(expected: string, index: number, value: T): P.Reply<T> {
  return Object.assign(P.makeSuccess(index, value), { furthest: index, expected: [expected] });
}

/** Picks a parser by a look at the text ahead, which spares trying each in turn. */
export function choose<T>(pick: (text: string, at: number) => P.Parser<T>): P.Parser<T> {
  return P<T>((text, at) => attempt(pick(text, at), text, at));
}

export function firstCharacter({ start }: Pick<Span, "start">): Span {
  return { start, end: start + 1 };
}

let nesting: number = 0;
/** What the text may still hold. Data becomes no graph, and is not counted. */
let allowance: Record<keyof typeof MAX_COUNTS, number> | undefined;

export function startCounting(holds: "code" | "data"): void {
  allowance = holds === "code" ? { ...MAX_COUNTS } : undefined;
}

export function count(what: keyof typeof MAX_COUNTS, span: Span, amount: number = 1): void {
  if (!allowance) return;
  allowance[what] -= amount;
  if (allowance[what] >= 0) return;
  const message = `there are more than ${MAX_COUNTS[what]} ${what}, the limit for one file`;
  throw new Refusal(firstCharacter(span), message, undefined, "limit");
}

export function countToken<T extends Span>(found: T): T {
  count("characters of code", found, found.end - found.start + 1);
  return found;
}

/** `parser`, as one level of nesting. */
export function nested<T>(parser: P.Parser<T>, what: string = "brackets"): P.Parser<T> {
  return P((text, start) => {
    try {
      if (++nesting <= MAX_NESTING) return attempt(parser, text, start);
      const message = `more than ${MAX_NESTING} ${what} stand inside each other`;
      throw new Refusal(firstCharacter({ start }), message, "give inner parts a name", "limit");
    } finally {
      nesting--;
    }
  });
}

/** A failure at `at` of several choices, which `reply` adds to if it got no further. */
function failure<T>(at: number, marks: string[], reply: P.Reply<unknown>): P.Reply<T> {
  const others = reply.furthest === at ? reply.expected : [];
  return P.makeFailure(at, [...marks.map((each) => `\`${each}\``), ...others].sort());
}

/**
 * `open item separator item … close`, where a last separator may trail. It is one loop, since
 * Parsimmon's combinators take so many frames that nested brackets would fill the stack.
 */
export function bracketed<T, S>(
  { skip }: Dialect,
  [open, separator, close]: string,
  item: P.Parser<T>,
  make: (items: T[], start: number, end: number) => S,
  atLeast: number = 0,
): P.Parser<S> {
  const parser = P<S>((text, start) => {
    if (text.charAt(start) !== open) return P.makeFailure(start, `\`${open}\``);
    const items: T[] = [];
    let at = skip(text, start + 1);
    const closers = (): string[] => (items.length >= atLeast ? [close] : []);
    const closes = (): boolean => items.length >= atLeast && text.charAt(at) === close;
    while (!closes()) {
      const reply = attempt(item, text, at);
      if (!reply.status) return reply.furthest > at ? reply : failure(at, closers(), reply);
      items.push(reply.value);
      at = reply.index;
      if (text.charAt(at) === separator) at = skip(text, at + 1);
      else if (!closes()) return failure(at, [separator, ...closers()], reply);
    }
    // A copy has none of the spare room of an array that has grown.
    return P.makeSuccess(skip(text, at + 1), make(items.slice(), start, at + 1));
  });
  return nested(parser);
}
