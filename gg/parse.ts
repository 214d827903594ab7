import type P from "parsimmon";
import { quoted } from "./diagnostic.js";
import { tooLong } from "./encoding.js";
import { GingerError } from "./error.js";
import { grammar } from "./grammar.js";
import { syntaxHint } from "./hints.js";
import { MAX_SOURCE_SIZE } from "./limits.js";
import type { Source } from "./source.js";
import type { BindingSyntax, EdgeSyntax, GraphSyntax, ValueSyntax } from "./syntax.js";
import { nameEnd, Refusal } from "./tokens.js";

const END = "the end of the text";

function oneOf(choices: string[]): string {
  const last = choices[choices.length - 1];
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${last}` : last;
}

function unexpected(text: string, start: number, expected: string[]): Refusal {
  const code = text.codePointAt(start);
  const character = code === undefined ? "" : String.fromCodePoint(code);
  const end = Math.max(nameEnd(text, start), start + character.length);
  let found = code === undefined ? END : quoted(text.slice(start, end));
  if (/\p{C}/u.test(character)) {
    found = `the invisible character U+${code?.toString(16).toUpperCase().padStart(4, "0")}`;
  }
  const choices = oneOf(expected.map((choice) => (choice === "EOF" ? END : choice)));
  const message = `expected ${choices}, but found ${found}`;
  return new Refusal({ start, end }, message, syntaxHint(text, start, expected));
}

function parse<T>(parser: P.Parser<T>, source: Source): T {
  if (source.text.length > MAX_SOURCE_SIZE) throw tooLong(source.name);
  try {
    const result = parser.parse(source.text);
    if (result.status) return result.value;
    throw unexpected(source.text, result.index.offset, result.expected);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const { code, message, hint, span } = thrown;
    throw new GingerError({ code, message, hint, place: { source, span } });
  }
}

/** A program or module: one graph. Like the others here, it throws a `GingerError`. */
export function parseFile(source: Source): GraphSyntax {
  return parse(grammar.file, source);
}

export function parseValue(source: Source): ValueSyntax {
  return parse(grammar.value, source);
}

export function parseValues(source: Source): ValueSyntax[] {
  return parse(grammar.values, source);
}

/** One edge, which is how data is written. */
export function parseEdge(source: Source): EdgeSyntax {
  return parse(grammar.edge, source);
}

/** What is typed at a prompt: bindings without their braces, or one edge. */
export function parseEntry(source: Source): BindingSyntax[] | EdgeSyntax {
  return parse(grammar.entry, source);
}
