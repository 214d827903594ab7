// The grammar of graphs and edges. Chains and bindings are parsed by repetition.
import P from "parsimmon";
import type {
  BindingSyntax,
  EdgeSyntax,
  FormulaSyntax,
  GraphSyntax,
  OperandSyntax,
  ValueSyntax,
} from "../syntax.js";
import { namesIn } from "../syntax.js";
import { partsOf, type Syntax } from "../syntax-tree.js";
import { lineEnd, nameEnd, Refusal, scanNumber, scanString, skipSpace } from "../tokens.js";
import {
  attempt,
  bracketed,
  choose,
  count,
  countToken,
  GRAPH,
  mark,
  startCounting,
  token,
  unlessFollowedBy,
} from "./combinators.js";
import { bareFormula, scanDollar } from "./formula.js";
import { startLookahead, startsArrow } from "./lookahead.js";
import { arrow, group, record, scanName, scanQuote, unquote, withKeys } from "./notation.js";
import { arrowPattern, bindingPattern } from "./patterns.js";

function scanValue(text: string, at: number): ValueSyntax | undefined {
  const name = scanName(GRAPH, text, at);
  const literal = name ? undefined : (scanString(text, at) ?? scanNumber(text, at));
  return literal ? countToken(literal) : withKeys(GRAPH, text, at, name && countToken(name));
}

/** A bracket may have keys after it too. */
function keyed(bracket: P.Parser<OperandSyntax>): P.Parser<OperandSyntax> {
  return P<OperandSyntax>((text, start) => {
    const reply = attempt(bracket, text, start);
    if (!reply.status) return reply;
    const path = withKeys(GRAPH, text, start, reply.value);
    return path === reply.value ? reply : P.makeSuccess(skipSpace(text, path.end), path);
  });
}

/** Whether it can stand left of `<`. A `=>` function needs brackets there. */
function isValue(syntax: OperandSyntax): boolean {
  const { kind } = syntax;
  if (kind === "tuple") return syntax.elements.length === 1 && syntax.elements[0].kind === "arrow";
  const isLiteral = kind === "int" || kind === "float" || kind === "string";
  return isLiteral || kind === "name" || kind === "path" || kind === "graph" || kind === "unquote";
}

/** `{ value "<" } operand`, reading each value once although only the `<` tells what it is. */
function chain(takesArrow: boolean): P.Parser<EdgeSyntax> {
  return P<EdgeSyntax>((text, start) => {
    const carried: OperandSyntax[] = [];
    for (let at = start; ; ) {
      const parser = takesArrow && startsArrow(GRAPH, text, at) ? arrowed : operandAt(text, at);
      const reply = attempt(parser, text, at);
      if (!reply.status) return reply;
      const { value: last, index } = reply;
      if (isValue(last) && text.charAt(index) === "<") {
        count("calls", last);
        carried.push(last);
        at = skipSpace(text, index + 1);
        continue;
      }
      const whole: EdgeSyntax =
        carried.length > 0
          ? { kind: "chain", carried: carried.slice(), operand: last, start, end: last.end }
          : last;
      return isValue(last) ? unlessFollowedBy("`<`", index, whole) : P.makeSuccess(index, whole);
    }
  });
}

const edge: P.Parser<EdgeSyntax> = chain(true);
const arrowed: P.Parser<OperandSyntax> = arrow(GRAPH, arrowPattern(GRAPH), chain(false), edge);

function hasUnquote(syntax: Syntax): boolean {
  return syntax.kind === "unquote" || partsOf(syntax).some(hasUnquote);
}

const binding: P.Parser<BindingSyntax> = P.seqMap(
  bindingPattern,
  mark(GRAPH, "="),
  edge,
  (pattern, _equals, source) => {
    const names = namesIn(pattern);
    if (names.length === 0 && !hasUnquote(pattern))
      throw new Refusal(pattern, "this pattern binds no name");
    for (const name of names) count("bindings", name);
    return { kind: "binding", pattern, edge: source, start: pattern.start, end: source.end };
  },
);

const graph: P.Parser<GraphSyntax> = bracketed(GRAPH, "{;}", binding, (bindings, start, end) => ({
  kind: "graph",
  bindings,
  start,
  end,
}));

const simpleValue: P.Parser<ValueSyntax> = token(GRAPH, "a value", scanValue);

const OPERANDS: ReadonlyMap<string, P.Parser<OperandSyntax>> = new Map([
  ["(", keyed(group(GRAPH, "tuple", edge))],
  ["[", group(GRAPH, "list", edge)],
  ["{", keyed(record(GRAPH, edge))],
  ["$", keyed(token(GRAPH, "a value", scanDollar))],
  ["~", unquote(GRAPH, group(GRAPH, "tuple", edge))],
  ["'", token(GRAPH, "a name", (text, at) => scanQuote(GRAPH, text, at)).map(countToken)],
]);

/** A record starts with a key, a path or `...`, and a graph with a pattern and its `=`. */
function startsRecord(text: string, brace: number): boolean {
  const first = skipSpace(text, brace + 1);
  const end = nameEnd(text, first);
  if (end === first) return /[:".?]/.test(text.charAt(first));
  return /[.?]/.test(text.charAt(end)) || /[:,]/.test(text.charAt(skipSpace(text, end)));
}

function operandAt(text: string, at: number): P.Parser<OperandSyntax> {
  if (text.charAt(at) === "{" && !startsRecord(text, at)) return graph;
  return OPERANDS.get(text.charAt(at)) ?? simpleValue;
}

const value: P.Parser<ValueSyntax> = choose<ValueSyntax>((text, at) =>
  text.charAt(at) === "{" ? graph : simpleValue,
);

/** The space before the first token, where counting starts. */
function opening(holds: "code" | "data", skip: typeof skipSpace = skipSpace): P.Parser<null> {
  return P((text, at) => {
    startCounting(holds);
    startLookahead(text);
    return P.makeSuccess(skip(text, at), null);
  });
}

const preamble: P.Parser<null> = opening("code", (text) =>
  skipSpace(text, text.startsWith("#!") ? lineEnd(text, 0) : 0),
);

/** Bindings without their braces, or else one edge. Either may end in `;`. */
const entry: P.Parser<BindingSyntax[] | EdgeSyntax> = choose<BindingSyntax[] | EdgeSyntax>(
  (text, at) => {
    const end = mark(GRAPH, ";").or(P.eof);
    const pattern = attempt(bindingPattern, text, at);
    const binds = pattern.status && /^=(?!>)/.test(text.slice(pattern.index, pattern.index + 2));
    return binds ? binding.skip(end).many() : edge.skip(end);
  },
);

export const grammar: {
  readonly file: P.Parser<GraphSyntax>;
  readonly value: P.Parser<ValueSyntax>;
  readonly values: P.Parser<ValueSyntax[]>;
  readonly edge: P.Parser<EdgeSyntax>;
  readonly entry: P.Parser<BindingSyntax[] | EdgeSyntax>;
  readonly formula: P.Parser<FormulaSyntax>;
} = {
  file: preamble.then(graph),
  value: preamble.then(value),
  values: preamble.then(value.many()),
  edge: opening("data").then(edge),
  entry: opening("code").then(entry),
  formula: opening("code", () => 0).then(bareFormula),
};
