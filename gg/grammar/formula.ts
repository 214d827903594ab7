// The grammar of formulas, and of templates, whose holes are formulas.
import P from "parsimmon";
import { MAX_FORMULA_DEPTH } from "../limits.js";
import type {
  BracketStepSyntax,
  EdgeSyntax,
  FormulaSyntax,
  OperatorSyntax,
  StepSyntax,
  StringSyntax,
  TemplateSyntax,
} from "../syntax.js";
import { partsOf, type Syntax } from "../syntax-tree.js";
import { decodeString, Refusal, scanNumber, scanString, skipBlanks } from "../tokens.js";
import {
  attempt,
  bracketed,
  choose,
  count,
  countToken,
  FORMULA,
  firstCharacter,
  mark,
  nested,
  token,
  unlessFollowedBy,
} from "./combinators.js";
import { formulaHint } from "./formula-hints.js";
import { startsArrow } from "./lookahead.js";
import {
  arrow,
  group,
  LOOKUP_CALLS,
  record,
  scanKey,
  scanName,
  scanQuote,
  unquote,
} from "./notation.js";
import { LEVELS, levelOf, scanOperator } from "./operators.js";
import { arrowPattern, keywordOf } from "./patterns.js";
import { unexpected } from "./unexpected.js";

type Parsed<T = EdgeSyntax> = { readonly value: T; readonly index: number };

/** A formula has one reading, so its first failure is final. */
function read<T>(parser: P.Parser<T>, text: string, at: number): Parsed<T> {
  const reply = attempt(parser, text, at);
  if (reply.status) return reply;
  throw unexpected(text, reply.furthest, reply.expected, formulaHint);
}

/** An operator's word is a name only where it cannot be the operator: `map(not, xs)`, `or(a, b)`. */
function isOperatorWord(name: string, text: string, end: number): boolean {
  if (name === "not") return !/[,)\]}]|^$/.test(text.charAt(skipBlanks(text, end)));
  return name === "in" || ((name === "and" || name === "or") && text.charAt(end) !== "(");
}

function scanOperand(text: string, start: number): EdgeSyntax | undefined {
  if (text.charAt(start) === "." && text.charAt(start + 1) !== ".") {
    return { kind: "keyword", means: "!in", start, end: start + 1 };
  }
  const found = scanName(FORMULA, text, start);
  if (!found) {
    return scanQuote(FORMULA, text, start) ?? scanString(text, start) ?? scanNumber(text, start);
  }
  if (isOperatorWord(found.name, text, found.end)) return undefined;
  return keywordOf(found) ?? { ...found, kind: "word" };
}

const expression: P.Parser<EdgeSyntax> = P<EdgeSyntax>((text, at) => {
  // Only a closing bracket is left to the parser around this one.
  if (/[)\]}]/.test(text.charAt(at))) return P.makeFailure(at, "a value");
  const { value, index } = startsArrow(FORMULA, text, at)
    ? read(arrowed, text, at)
    : conditional(text, at, true);
  return unlessFollowedBy("an operator", index, value);
});

const guard: P.Parser<EdgeSyntax> = P<EdgeSyntax>((text, at) => {
  const { value, index } = conditional(text, at, false);
  return unlessFollowedBy("an operator", index, value);
});

const arrowed: P.Parser<EdgeSyntax> = arrow(FORMULA, arrowPattern(FORMULA), guard, expression);
const thenBranch: P.Parser<EdgeSyntax> = nested(expression, "brackets and `?`");
const simple: P.Parser<EdgeSyntax> = token(FORMULA, "a value", scanOperand).map(countToken);

const BRACKETS: ReadonlyMap<string, P.Parser<EdgeSyntax>> = new Map<string, P.Parser<EdgeSyntax>>([
  ["(", group(FORMULA, "tuple", expression)],
  ["[", group(FORMULA, "list", expression)],
  ["~", unquote(FORMULA, group(FORMULA, "tuple", expression))],
  ["{", record(FORMULA, expression)],
]);

const operand: P.Parser<EdgeSyntax> = choose<EdgeSyntax>((text, at) =>
  text.startsWith('$"', at) ? innerTemplate : (BRACKETS.get(text.charAt(at)) ?? simple),
);

function bracketStep(kind: BracketStepSyntax["kind"], brackets: string): P.Parser<StepSyntax> {
  return bracketed(FORMULA, brackets, expression, (elements, start, end) => {
    if (kind === "index" && elements.length !== 1) {
      throw new Refusal({ start, end }, "an index is one value", "a part is `slice(a, from, to)`");
    }
    count("calls", { start, end }, kind === "index" ? LOOKUP_CALLS : 1);
    return { kind, elements, start, end };
  });
}

const STEPS: ReadonlyMap<string, P.Parser<StepSyntax>> = new Map([
  ["(", bracketStep("arguments", "(,)")],
  ["[", bracketStep("index", "[,]")],
]);

/** An operand and the steps that follow it with no space. */
function path(text: string, start: number): Parsed {
  const first = scanKey(FORMULA, text, start);
  const base = first ? undefined : read(operand, text, start).value;
  const steps: StepSyntax[] = first ? [first] : [];
  let { end } = first ?? (base as EdgeSyntax);
  for (;;) {
    const bracket = STEPS.get(text.charAt(end));
    const step = bracket ? read(bracket, text, end).value : scanKey(FORMULA, text, end);
    if (!step) break;
    steps.push(step);
    end = step.end;
  }
  const value: EdgeSyntax =
    base && steps.length === 0 ? base : { kind: "path", base, steps, start, end };
  return { value, index: skipBlanks(text, end) };
}

function scanPrefix(text: string, start: number, level: number): OperatorSyntax | undefined {
  if (text.charAt(start) === "-" && !/[0-9]/.test(text.charAt(start + 1))) {
    return { kind: "operator", spelling: "-", start, end: start + 1 };
  }
  const end = FORMULA.nameEnd(text, start);
  const isNot = text.slice(start, end) === "not" && isOperatorWord("not", text, end);
  return isNot && level <= LEVELS.not
    ? { kind: "operator", spelling: "not", start, end }
    : undefined;
}

function operandOf(level: number): P.Parser<EdgeSyntax> {
  const parser = P<EdgeSyntax>((text, at) => {
    const { value, index } = operation(text, at, level);
    return P.makeSuccess(index, value);
  });
  return nested(parser, "brackets and operators");
}

const negated: P.Parser<EdgeSyntax> = operandOf(LEVELS.negation);
const denied: P.Parser<EdgeSyntax> = operandOf(LEVELS.not);

function prefixed(text: string, start: number, level: number): Parsed {
  const operator = scanPrefix(text, start, level);
  if (!operator) return path(text, start);
  count("calls", operator);
  const parser = operator.spelling === "-" ? negated : denied;
  const { value, index } = read(parser, text, skipBlanks(text, operator.end));
  return { value: { kind: "prefix", operator, operand: value, start, end: value.end }, index };
}

function joined(operands: EdgeSyntax[], operators: OperatorSyntax[]): EdgeSyntax {
  const [{ start }, { end }] = [operands[0], operands[operands.length - 1]];
  return operators.length > 0
    ? { kind: "operation", operands, operators, start, end }
    : operands[0];
}

function checkOperand(operators: readonly OperatorSyntax[], right: EdgeSyntax): void {
  const operator = operators[operators.length - 1];
  if (levelOf(operator) === LEVELS.comparison && operators.length > 1) {
    throw new Refusal(operator, "comparisons do not chain", "write `a < b and b < c`");
  }
  if (operator.spelling === "|>" && (right.kind === "operation" || right.kind === "prefix")) {
    const hint = "put brackets around the pipe: `(xs |> sum) / 2`";
    throw new Refusal(right, "only a function or a call can follow `|>`", hint);
  }
}

/** Precedence climbing: operands joined by operators of level `least` or tighter. */
function operation(text: string, start: number, least: number): Parsed {
  let { value, index } = prefixed(text, start, least);
  let operator = scanOperator(text, index);
  while (operator && levelOf(operator) >= least) {
    const level = levelOf(operator);
    const [operands, operators]: [EdgeSyntax[], OperatorSyntax[]] = [[value], []];
    for (; operator && levelOf(operator) === level; operator = scanOperator(text, index)) {
      count("calls", operator);
      const right = operation(text, skipBlanks(text, operator.end), level + 1);
      operators.push(operator);
      operands.push(right.value);
      checkOperand(operators, right.value);
      index = right.index;
    }
    value = joined(operands, operators);
  }
  return { value, index };
}

const colon: P.Parser<OperatorSyntax> = mark(FORMULA, ":").map((span) => ({
  kind: "operator",
  spelling: ":",
  ...span,
}));

/** `a ? b : c ? d : e`, as one list. */
function conditional(text: string, start: number, takesArrow: boolean): Parsed {
  let last = operation(text, start, LEVELS.or);
  const [operands, operators]: [EdgeSyntax[], OperatorSyntax[]] = [[last.value], []];
  while (text.charAt(last.index) === "?") {
    const question = firstCharacter({ start: last.index });
    count("calls", question);
    const chosen = read(thenBranch, text, skipBlanks(text, question.end));
    const { value, index } = read(colon, text, chosen.index);
    last =
      takesArrow && startsArrow(FORMULA, text, index)
        ? read(arrowed, text, index)
        : operation(text, index, LEVELS.or);
    operators.push({ kind: "operator", spelling: "?", ...question }, value);
    operands.push(chosen.value, last.value);
  }
  return { value: joined(operands, operators), index: last.index };
}

/** It takes no space after its end, where the dialect may change. */
function enclosed(open: string, close: string): P.Parser<FormulaSyntax> {
  const last = token({ ...FORMULA, skip: (_, at) => at }, `\`${close}\``, (text, start) =>
    text.charAt(start) === close ? firstCharacter({ start }) : undefined,
  );
  return nested(
    P.seqMap(mark(FORMULA, open), expression, last, ({ start }, body, { end }) => ({
      kind: "formula",
      body,
      start,
      end,
    })),
  );
}

const hole: P.Parser<FormulaSyntax> = enclosed("{", "}");
const bracketedFormula: P.Parser<FormulaSyntax> = enclosed("$(", ")");

/** A template's text, up to a hole, the closing quote or the end of the line. */
function scanPiece(text: string, start: number): StringSyntax {
  let end = start;
  for (; end < text.length && !/["\r\n]/.test(text.charAt(end)); end++) {
    const isBrace = text.charAt(end) === "{" || text.charAt(end) === "}";
    if (isBrace && text.charAt(end + 1) !== text.charAt(end)) break;
    if (isBrace || (text.charAt(end) === "\\" && /["\\]/.test(text.charAt(end + 1)))) end++;
  }
  const spelling = text.slice(start, end).replace(/([{}])\1/g, "$1");
  return { kind: "string", value: decodeString(`"${spelling}"`, { start, end }), start, end };
}

const innerTemplate: P.Parser<TemplateSyntax> = P<TemplateSyntax>((text, start) => {
  const elements: TemplateSyntax["elements"][number][] = [];
  for (let at = start + 2; ; ) {
    const piece = countToken(scanPiece(text, at));
    if (piece.end > at) elements.push(piece);
    const end = piece.end + 1;
    if (text.charAt(piece.end) === '"')
      return P.makeSuccess(end, { kind: "template", elements, start, end });
    if (text.charAt(piece.end) === "}") {
      throw new Refusal(
        { start: piece.end, end },
        "this `}` closes no hole",
        "write a brace as `}}`",
      );
    }
    if (text.charAt(piece.end) !== "{") {
      const hint = "write a line break as `\\n`";
      throw new Refusal({ start, end: piece.end }, 'this template has no closing `"`', hint);
    }
    const { value, index } = read(hole, text, piece.end);
    count("calls", value);
    elements.push(value);
    at = index;
  }
});

/** Each operator is a level of the tree too, and whatever walks the tree recurses. */
function checkDepth<T extends Syntax>(root: T): T {
  let level: readonly Syntax[] = root.end - root.start > MAX_FORMULA_DEPTH ? [root] : [];
  for (let depth = 0; level.length > 0; depth++, level = level.flatMap(partsOf)) {
    if (depth <= MAX_FORMULA_DEPTH) continue;
    const message = `more than ${MAX_FORMULA_DEPTH} brackets and operators stand inside each other`;
    throw new Refusal(firstCharacter(level[0]), message, "give inner parts a name", "limit");
  }
  return root;
}

/** The `$( … )` or `$"…"` at `start`, in a graph. */
export function scanDollar(
  text: string,
  start: number,
): FormulaSyntax | TemplateSyntax | undefined {
  if (text.charAt(start + 1) === "(") return checkDepth(read(bracketedFormula, text, start).value);
  return text.charAt(start + 1) === '"'
    ? checkDepth(read(innerTemplate, text, start).value)
    : undefined;
}

/** All of a text. */
export const bareFormula: P.Parser<FormulaSyntax> = P<FormulaSyntax>((text) => {
  const { value: body, index } = read(expression.skip(P.eof), text, skipBlanks(text, 0));
  return P.makeSuccess(index, checkDepth({ kind: "formula", body, start: 0, end: index }));
});
