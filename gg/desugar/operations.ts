// The operators of formulas.
import { LEVELS, levelOf, OPERATORS } from "../grammar/operators.js";
import type { OperationSyntax, PrefixSyntax } from "../syntax.js";
import type { ValueEdge } from "../value.js";
import { expandLeniently, expandPipe } from "./calls.js";
import type { Context } from "./context.js";
import { UNIT } from "./graph-builder.js";

export function expandPrefix({ operator, operand }: PrefixSyntax, context: Context): ValueEdge {
  const builtin = operator.spelling === "-" ? "!neg" : "!not";
  return context.graph.builtin(builtin, operator, [context.expand(operand)], "operator");
}

/** `a ?? b ?? c` is `!if < (!ne < (a, ()), a, !ne < (b, ()), b, c)`. */
function fallback({ operands, operators }: OperationSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const pairs = operators.flatMap((operator, at) => {
    const tried = expandLeniently(operands[at], context);
    return [graph.builtin("!ne", operator, [tried, UNIT], "operator"), tried];
  });
  return graph.builtin("!if", operators[0], [...pairs, context.expand(operands[operators.length])]);
}

export function expandOperation(syntax: OperationSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const { operands, operators } = syntax;
  const level = levelOf(operators[0]);
  if (level === LEVELS.fallback) return fallback(syntax, context);
  if (level === LEVELS.pipe) return expandPipe(syntax, context);
  if (level <= LEVELS.and) {
    const form = OPERATORS.get(operators[0].spelling)?.applies ?? "!if";
    return graph.builtin(form, operators[0], context.expandAll(operands));
  }
  return operators.reduce((left, operator, at) => {
    const builtin = OPERATORS.get(operator.spelling)?.applies as string;
    const right = context.expand(operands[at + 1]);
    const ins = operator.spelling === "in" ? [right, left] : [left, right];
    return graph.builtin(builtin, operator, ins, "operator");
  }, context.expand(operands[0]));
}
