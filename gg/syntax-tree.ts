// Ways round a syntax tree.
import type {
  BindingSyntax,
  ChainSyntax,
  EdgeSyntax,
  FieldSyntax,
  OperatorSyntax,
  PatternSyntax,
  SpreadSyntax,
  StepSyntax,
} from "./syntax.js";

export type Syntax =
  | EdgeSyntax
  | PatternSyntax
  | BindingSyntax
  | StepSyntax
  | OperatorSyntax
  | FieldSyntax<EdgeSyntax | PatternSyntax>
  | SpreadSyntax;

export function isBinding(syntax: Syntax): syntax is BindingSyntax {
  return syntax.kind === "binding";
}

/** What stands directly inside, in the order of the text. A token has no parts. */
export function partsOf(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case "graph":
      return syntax.bindings;
    case "binding":
      return [syntax.pattern, syntax.edge];
    case "chain":
      return [...syntax.carried, syntax.operand];
    case "path":
      return syntax.base ? [syntax.base, ...syntax.steps] : syntax.steps;
    case "field":
      return syntax.label ? [syntax.label, syntax.value] : [syntax.value];
    case "spread":
    case "unquote":
      return [syntax.value];
    case "formula":
      return [syntax.body];
    case "arrow":
      return [syntax.pattern, ...(syntax.guard ? [syntax.guard] : []), syntax.body];
    case "prefix":
      return [syntax.operator, syntax.operand];
    case "operation":
      return syntax.operands.flatMap((each, at) => (at ? [syntax.operators[at - 1], each] : each));
    case "listPattern":
      return syntax.rest ? [...syntax.elements, syntax.rest] : syntax.elements;
    case "tuple":
    case "list":
    case "index":
    case "arguments":
    case "record":
    case "template":
    case "pattern":
    case "recordPattern":
      return syntax.elements;
    default:
      return [];
  }
}

export function isNamed(syntax: Syntax | undefined, name: string): boolean {
  return syntax?.kind === "name" && syntax.name === name;
}

/** Whether `name` is what the chain applies first, straight to its operand. */
export function applies(chain: ChainSyntax, name: string): boolean {
  return isNamed(chain.carried.at(-1), name);
}

/** The edge inside any brackets that only group it. */
export function ungrouped(edge: EdgeSyntax): EdgeSyntax {
  if (edge.kind === "formula") return ungrouped(edge.body);
  return edge.kind === "tuple" && edge.elements.length === 1 ? ungrouped(edge.elements[0]) : edge;
}

/** Whether the edge is `!form < …`, in either notation. */
export function isCallOf(form: string, written: EdgeSyntax): boolean {
  const edge = ungrouped(written);
  if (edge.kind === "chain") return isNamed(edge.carried[0], `!${form}`);
  return edge.kind === "path" && edge.base?.kind === "word" && edge.base.name === form;
}

export function isImport(edge: EdgeSyntax): boolean {
  return isCallOf("import", edge);
}
