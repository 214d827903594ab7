// The text as it was written, shorthand and order included. `desugar` turns it into a graph.
import type { Span } from "./source.js";

export interface NameSyntax extends Span {
  readonly kind: "name";
  readonly name: string;
}

/** `module.name` */
export interface MemberSyntax extends Span {
  readonly kind: "member";
  readonly module: string;
  readonly name: string;
}

export interface IntSyntax extends Span {
  readonly kind: "int";
  readonly value: bigint;
}

export interface FloatSyntax extends Span {
  readonly kind: "float";
  readonly value: number;
}

export interface StringSyntax extends Span {
  readonly kind: "string";
  readonly value: string;
}

export interface GraphSyntax extends Span {
  readonly kind: "graph";
  readonly bindings: readonly BindingSyntax[];
}

export type ValueSyntax =
  NameSyntax | MemberSyntax | IntSyntax | FloatSyntax | StringSyntax | GraphSyntax;

/** `(a, b)` or `[a, b]`. Parentheses around one edge are kept. */
export interface GroupSyntax extends Span {
  readonly kind: "tuple" | "list";
  readonly elements: readonly EdgeSyntax[];
}

/** `'name` */
export interface QuoteSyntax extends Span {
  readonly kind: "quote";
  readonly name: NameSyntax;
}

export type OperandSyntax = ValueSyntax | GroupSyntax | QuoteSyntax;

/** `f < g < operand`, flat so that a long chain needs no recursion. */
export interface ChainSyntax extends Span {
  readonly kind: "chain";
  readonly carried: readonly ValueSyntax[];
  readonly operand: OperandSyntax;
}

export type EdgeSyntax = OperandSyntax | ChainSyntax;

export interface TuplePatternSyntax extends Span {
  readonly kind: "pattern";
  readonly elements: readonly PatternSyntax[];
}

/** The name `_` binds nothing. */
export type PatternSyntax = NameSyntax | TuplePatternSyntax;

/** The names that a pattern binds. */
export function namesIn(pattern: PatternSyntax): NameSyntax[] {
  if (pattern.kind === "pattern") return pattern.elements.flatMap(namesIn);
  return pattern.name === "_" ? [] : [pattern];
}

export interface BindingSyntax extends Span {
  readonly pattern: PatternSyntax;
  readonly edge: EdgeSyntax;
}
