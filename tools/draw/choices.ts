// Finds `!if` and `!match` in either notation.
import type { Span } from "../../gg/source.js";
import type { EdgeSyntax } from "../../gg/syntax.js";
import { type Syntax, ungrouped } from "../../gg/syntax-tree.js";

export interface Choice {
  readonly form: "if" | "match";
  /** Conditions and branches by turns, or a subject and its arms. */
  readonly elements: readonly EdgeSyntax[];
  readonly span: Span;
}

/** The operands of an `!if` that are not conditions. */
export function branchesOf<T>(operands: readonly T[]): T[] {
  return operands.filter((_, at) => at % 2 === 1 || at === operands.length - 1);
}

function wellFormed(name: string, elements: readonly EdgeSyntax[], span: Span): Choice | undefined {
  if (elements.length < 2) return undefined;
  if (name === "!if" && elements.length % 2 === 1) return { form: "if", elements, span };
  const isMatch = name === "!match" && elements.slice(1).every(({ kind }) => kind === "arrow");
  return isMatch ? { form: "match", elements, span } : undefined;
}

/** The choice that a formula is, or that a chain applies first. */
export function choiceIn(syntax: Syntax): Choice | undefined {
  if (syntax.kind === "operation" && syntax.operators[0].spelling === "?") {
    return wellFormed("!if", syntax.operands, syntax);
  }
  if (syntax.kind === "path" && syntax.base?.kind === "word" && syntax.steps.length === 1) {
    const [step] = syntax.steps;
    const operands = step.kind === "arguments" ? step.elements : [];
    return wellFormed(`!${syntax.base.name}`, operands, syntax);
  }
  if (syntax.kind !== "chain") return undefined;
  const [form, operand] = [syntax.carried[syntax.carried.length - 1], ungrouped(syntax.operand)];
  if (form.kind !== "name" || operand.kind !== "tuple") return undefined;
  return wellFormed(form.name, operand.elements, { start: form.start, end: syntax.end });
}
