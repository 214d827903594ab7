// Ways round a syntax tree.
import type { BindingSyntax, ChainSyntax, EdgeSyntax, PatternSyntax } from "./syntax.js";

export type Syntax = EdgeSyntax | PatternSyntax | BindingSyntax;

export function isBinding(syntax: Syntax): syntax is BindingSyntax {
  return "pattern" in syntax;
}

/** What stands directly inside, in the order of the text. A token has no parts. */
export function partsOf(syntax: Syntax): readonly Syntax[] {
  if (isBinding(syntax)) return [syntax.pattern, syntax.edge];
  if (syntax.kind === "chain") return [...syntax.carried, syntax.operand];
  if (syntax.kind === "graph") return syntax.bindings;
  return "elements" in syntax ? syntax.elements : [];
}

export function isNamed(syntax: Syntax | undefined, name: string): boolean {
  return syntax !== undefined && "kind" in syntax && syntax.kind === "name" && syntax.name === name;
}

/** Whether `name` is what the chain applies first, straight to its operand. */
export function applies(chain: ChainSyntax, name: string): boolean {
  return isNamed(chain.carried.at(-1), name);
}
