// What the layout needs to know of each kind of syntax.
import { displayWidth } from "../../gg/diagnostic.js";
import type { ChainSyntax, GraphSyntax, OperationSyntax } from "../../gg/syntax.js";
import { applies, isNamed, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { readGap } from "./gaps.js";

export interface Brackets {
  readonly open: string;
  readonly separator: string;
  readonly close: string;
}

const ROUND: Brackets = { open: "(", separator: ",", close: ")" };
const SQUARE: Brackets = { open: "[", separator: ",", close: "]" };
const CURLY: Brackets = { open: "{", separator: ",", close: "}" };
const EMPTY_RECORD: Brackets = { ...CURLY, open: "{:" };

const BRACKETS: Readonly<Partial<Record<Syntax["kind"], Brackets>>> = {
  graph: { ...CURLY, separator: ";" },
  formula: { open: "$(", separator: "", close: ")" },
  tuple: ROUND,
  pattern: ROUND,
  arguments: ROUND,
  list: SQUARE,
  listPattern: SQUARE,
  index: SQUARE,
  record: CURLY,
  recordPattern: CURLY,
};

export function bracketsOf(syntax: Syntax): Brackets | undefined {
  const brackets = BRACKETS[syntax.kind];
  return brackets === CURLY && partsOf(syntax).length === 0 ? EMPTY_RECORD : brackets;
}

/** Whether it is written just as it was. No space can stand in a path of names and keys. */
export function isToken(syntax: Syntax): boolean {
  if (syntax.kind === "path") return partsOf(syntax).every(isToken);
  return !bracketsOf(syntax) && partsOf(syntax).length === 0;
}

/** Whether it has parts that can go on lines of their own. */
export function canOpen(syntax: Syntax): boolean {
  if (syntax.kind === "path" || (syntax.kind === "field" && !syntax.label)) {
    return partsOf(syntax).some(canOpen);
  }
  return syntax.kind !== "template" && partsOf(syntax).length > 0;
}

/** Whether it can start on a line that is in use, and still end in a bracket on a line of its own. */
export function hugs(syntax: Syntax): boolean {
  if (syntax.kind === "path") return hugs(syntax.steps[syntax.steps.length - 1]);
  return bracketsOf(syntax) !== undefined && canOpen(syntax);
}

/** A graph that does more than name its argument and give a result reads better as a block. */
function isBlock({ bindings }: GraphSyntax, text: string): boolean {
  if (bindings.length !== 2) return bindings.length > 2;
  const [first, second] = bindings;
  return !isNamed(first.edge, "!in") || readGap(text, first.end, second.start).blankLine;
}

/** An `!if` with several conditions is a table, with a row for each. */
export function isTable(chain: ChainSyntax): boolean {
  const { operand } = chain;
  return applies(chain, "!if") && operand.kind === "tuple" && operand.elements.length > 3;
}

export function isConditional({ operators }: OperationSyntax): boolean {
  return operators[0].spelling === "?";
}

/** The bracket that holds the subject and the arms, if this is a match in either notation. */
export function armsOf(syntax: Syntax): Syntax | undefined {
  let bracket: Syntax | undefined;
  if (syntax.kind === "chain" && applies(syntax, "!match")) bracket = syntax.operand;
  if (syntax.kind === "path" && syntax.base?.kind === "word" && syntax.base.name === "match") {
    bracket = syntax.steps[0];
  }
  if (bracket?.kind !== "tuple" && bracket?.kind !== "arguments") return undefined;
  const { elements } = bracket;
  return elements.length > 2 && elements[1].kind === "arrow" ? bracket : undefined;
}

/** Whether it takes several lines, however short it is. */
export function needsLines(syntax: Syntax, text: string): boolean {
  if (syntax.kind === "graph") return isBlock(syntax, text);
  if (syntax.kind === "operation") return isConditional(syntax) && syntax.operands.length > 3;
  return (syntax.kind === "chain" && isTable(syntax)) || armsOf(syntax) !== undefined;
}

const SHORT_TOKEN = 10;

/** Numbers and short tokens share a line with their like, where other items take one each. */
export function isSmall(syntax: Syntax | undefined): boolean {
  if (!syntax || !isToken(syntax)) return false;
  return (
    syntax.kind === "int" || syntax.kind === "float" || syntax.end - syntax.start <= SHORT_TOKEN
  );
}

/** Three of these fit on a line. */
const SHORT_LITERAL = 22;

/** A list of nothing but short literals is data, and fills its lines. */
export function isListOfShortLiterals(syntax: Syntax, text: string): boolean {
  if (syntax.kind !== "list") return false;
  return syntax.elements.every((item) => {
    if (item.kind === "string")
      return displayWidth(text.slice(item.start, item.end)) <= SHORT_LITERAL;
    if (item.kind === "quote") return item.end - item.start <= SHORT_LITERAL;
    return bracketsOf(item) ? !canOpen(item) : isSmall(item);
  });
}
