import type P from "parsimmon";
import { tooLong } from "./encoding.js";
import { GingerError } from "./error.js";
import { grammar } from "./grammar/graph.js";
import { syntaxHint } from "./grammar/hints.js";
import { unexpected } from "./grammar/unexpected.js";
import { MAX_SOURCE_SIZE } from "./limits.js";
import type { Source } from "./source.js";
import type { BindingSyntax, EdgeSyntax, GraphSyntax, ValueSyntax } from "./syntax.js";
import { Refusal } from "./tokens.js";

function parse<T>(parser: P.Parser<T>, source: Source): T {
  if (source.text.length > MAX_SOURCE_SIZE) throw tooLong(source.name);
  try {
    const result = parser.parse(source.text);
    if (result.status) return result.value;
    throw unexpected(source.text, result.index.offset, result.expected, syntaxHint);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const { code, message, hint, span } = thrown;
    throw new GingerError({ code, message, hint, place: { source, span } });
  }
}

/** A program or module, as one graph. Like the others here, it throws a `GingerError`. */
export function parseFile(source: Source): GraphSyntax {
  return source.notation === "formula" ? parseFormula(source) : parse(grammar.file, source);
}

/** A bare formula, as the program that gives it. */
function parseFormula(source: Source): GraphSyntax {
  const edge = parse(grammar.formula, source);
  const { start, end } = edge;
  const pattern = { kind: "name", name: "!out", start, end: start } as const;
  return { kind: "graph", bindings: [{ kind: "binding", pattern, edge, start, end }], start, end };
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
