// The operators of formulas: how each is spelt, how tightly it binds, and what it stands for.
import type { OperatorSyntax } from "../syntax.js";
import { wordEnd } from "../tokens.js";

/** From loosest to tightest. */
export const LEVELS = {
  conditional: 0,
  or: 1,
  and: 2,
  not: 3,
  comparison: 4,
  fallback: 5,
  pipe: 6,
  sum: 7,
  product: 8,
  negation: 9,
} as const;

interface Operator {
  readonly level: number;
  /** The builtin or form that it applies. */
  readonly applies?: string;
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["or", { level: LEVELS.or, applies: "!or" }],
  ["and", { level: LEVELS.and, applies: "!and" }],
  ["==", { level: LEVELS.comparison, applies: "!eq" }],
  ["!=", { level: LEVELS.comparison, applies: "!ne" }],
  ["<", { level: LEVELS.comparison, applies: "!lt" }],
  ["<=", { level: LEVELS.comparison, applies: "!le" }],
  [">", { level: LEVELS.comparison, applies: "!gt" }],
  [">=", { level: LEVELS.comparison, applies: "!ge" }],
  ["in", { level: LEVELS.comparison, applies: "!contains" }],
  ["??", { level: LEVELS.fallback, applies: undefined }],
  ["|>", { level: LEVELS.pipe, applies: undefined }],
  ["+", { level: LEVELS.sum, applies: "!add" }],
  ["-", { level: LEVELS.sum, applies: "!sub" }],
  ["++", { level: LEVELS.sum, applies: "!concat" }],
  ["*", { level: LEVELS.product, applies: "!mul" }],
  ["/", { level: LEVELS.product, applies: "!div" }],
  ["%", { level: LEVELS.product, applies: "!rem" }],
]);

/** Of an operator that stands between two operands. */
export function levelOf({ spelling }: OperatorSyntax): number {
  return OPERATORS.get(spelling)?.level ?? LEVELS.conditional;
}

/** Operators of other languages that start like one of these. */
const LOOKALIKES: RegExp = /^(\/\/|\/\*|\*\*|<>|<<|>>|[=!]==)/;

export function scanOperator(text: string, start: number): OperatorSyntax | undefined {
  if (LOOKALIKES.test(text.slice(start, start + 3))) return undefined;
  const afterWord = wordEnd(text, start);
  const afterMark = start + (OPERATORS.has(text.slice(start, start + 2)) ? 2 : 1);
  const end = afterWord > start ? afterWord : Math.min(afterMark, text.length);
  const spelling = text.slice(start, end);
  return OPERATORS.has(spelling) ? { kind: "operator", spelling, start, end } : undefined;
}
