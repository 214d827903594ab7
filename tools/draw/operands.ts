// Takes a formula apart, one operation at a time.
import type { EdgeSyntax } from "../../gg/syntax.js";

/** What a call or an index is given, and what it starts from unless that is only a name. */
function operandsOfPath(syntax: EdgeSyntax): EdgeSyntax[] {
  if (syntax.kind !== "path") return [];
  const { base, steps } = syntax;
  const isCallee = base?.kind === "word" && steps[0].kind === "arguments";
  const isPlain =
    steps.every(({ kind }) => kind === "key") && (base?.kind === "word" || base?.kind === "name");
  const inside = steps.flatMap((step) => (step.kind === "key" ? [] : step.elements));
  return base && !isCallee && !isPlain ? [base, ...inside] : inside;
}

/** Taking more stages than this one by one would nest too deeply. */
const LONGEST_PIPE = 40;

/** In the order of the text. Those of a pipe are all that precedes its last stage, and that stage's arguments. */
export function operandsOf(syntax: EdgeSyntax): readonly EdgeSyntax[] {
  if (syntax.kind === "prefix") return [syntax.operand];
  if (syntax.kind === "template") {
    return syntax.elements.flatMap((each) => (each.kind === "formula" ? [each.body] : []));
  }
  if (syntax.kind !== "operation") return operandsOfPath(syntax);
  const { operands, operators } = syntax;
  if (operators[0].spelling !== "|>") return operands;
  if (operators.length === 1 || operators.length > LONGEST_PIPE) {
    return [operands[0], ...operands.slice(1).flatMap(operandsOfPath)];
  }
  const [before, last] = [operands.slice(0, -1), operands[operands.length - 1]];
  const { end } = before[before.length - 1];
  return [
    { ...syntax, operands: before, operators: operators.slice(0, -1), end },
    ...operandsOfPath(last),
  ];
}
