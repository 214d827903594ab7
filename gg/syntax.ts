// The text as it was written, shorthand and order included. `desugar` turns it into a graph.
// Whatever repeats is a flat list here, so that a long chain needs no recursion.
import type { Span } from "./source.js";

export interface NameSyntax extends Span {
  readonly kind: "name";
  readonly name: string;
}

/** A name in a formula, where it may also mean the builtin or form that has a `!` before it. */
export interface WordSyntax extends Span {
  readonly kind: "word";
  readonly name: string;
}

/** `.`, `true`, `false` or `null` in a formula, and `!true` or `!false` in a pattern. */
export interface KeywordSyntax extends Span {
  readonly kind: "keyword";
  readonly means: "!in" | "!true" | "!false" | "()";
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

export interface BindingSyntax extends Span {
  readonly kind: "binding";
  readonly pattern: PatternSyntax;
  readonly edge: EdgeSyntax;
}

export type LiteralSyntax = IntSyntax | FloatSyntax | StringSyntax;

export type ValueSyntax = NameSyntax | LiteralSyntax | GraphSyntax | PathSyntax;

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

/** `.key`, `."two words"` or `?.key` */
export interface KeySyntax extends Span {
  readonly kind: "key";
  readonly key: string;
  readonly optional: boolean;
}

/** In a formula, the `[i]` or the `(a, b)` after an operand. */
export interface BracketStepSyntax extends Span {
  readonly kind: "index" | "arguments";
  readonly elements: readonly EdgeSyntax[];
}

export type StepSyntax = KeySyntax | BracketStepSyntax;

/** `a.b.c`, `module.name`, and in a formula `f(x)[0].name`. With no base, it starts from `!in`. */
export interface PathSyntax extends Span {
  readonly kind: "path";
  readonly base: EdgeSyntax | undefined;
  readonly steps: readonly StepSyntax[];
}

/** `key: value`. If only a name or a path is written, `label` is missing and `key` is its end. */
export interface FieldSyntax<Value = EdgeSyntax> extends Span {
  readonly kind: "field";
  readonly key: string;
  readonly label: StringSyntax | undefined;
  readonly value: Value;
}

/** `...value` */
export interface SpreadSyntax<Value = EdgeSyntax> extends Span {
  readonly kind: "spread";
  readonly value: Value;
}

/** `~x`, inside `!code` */
export interface UnquoteSyntax extends Span {
  readonly kind: "unquote";
  readonly value: EdgeSyntax;
}

export interface RecordSyntax extends Span {
  readonly kind: "record";
  readonly elements: readonly (FieldSyntax | SpreadSyntax)[];
}

/** `$( … )`, the `{ … }` of a template, or all of a text that is a bare formula. */
export interface FormulaSyntax extends Span {
  readonly kind: "formula";
  readonly body: EdgeSyntax;
}

/** `$"…"`. The span of a piece of text has no quotes. */
export interface TemplateSyntax extends Span {
  readonly kind: "template";
  readonly elements: readonly (StringSyntax | FormulaSyntax)[];
}

/** `pattern => body`: a function, or an arm of `!match`. Only an arm may have a guard. */
export interface ArrowSyntax extends Span {
  readonly kind: "arrow";
  readonly pattern: PatternSyntax;
  readonly guard: EdgeSyntax | undefined;
  readonly body: EdgeSyntax;
}

export interface OperatorSyntax extends Span {
  readonly kind: "operator";
  readonly spelling: string;
}

/** Operands with an operator of one precedence between each two; `?` and `:` take turns. */
export interface OperationSyntax extends Span {
  readonly kind: "operation";
  readonly operands: readonly EdgeSyntax[];
  readonly operators: readonly OperatorSyntax[];
}

/** `not a` or `-a` */
export interface PrefixSyntax extends Span {
  readonly kind: "prefix";
  readonly operator: OperatorSyntax;
  readonly operand: EdgeSyntax;
}

/** `f < g < operand` */
export interface ChainSyntax extends Span {
  readonly kind: "chain";
  readonly carried: readonly OperandSyntax[];
  readonly operand: OperandSyntax;
}

export type OperandSyntax =
  | ValueSyntax
  | GroupSyntax
  | QuoteSyntax
  | UnquoteSyntax
  | RecordSyntax
  | TemplateSyntax
  | FormulaSyntax
  | ArrowSyntax;

/** The last four stand only in formulas, and a chain or a graph never does. */
export type EdgeSyntax =
  OperandSyntax | ChainSyntax | WordSyntax | KeywordSyntax | OperationSyntax | PrefixSyntax;

export interface TuplePatternSyntax extends Span {
  readonly kind: "pattern";
  readonly elements: readonly PatternSyntax[];
}

export interface ListPatternSyntax extends Span {
  readonly kind: "listPattern";
  readonly elements: readonly PatternSyntax[];
  readonly rest: SpreadSyntax<NameSyntax> | undefined;
}

export interface RecordPatternSyntax extends Span {
  readonly kind: "recordPattern";
  readonly elements: readonly FieldSyntax<PatternSyntax>[];
}

/** The name `_` binds nothing. All but the first four stand only in an arm. */
export type PatternSyntax =
  | NameSyntax
  | TuplePatternSyntax
  | ListPatternSyntax
  | UnquoteSyntax
  | RecordPatternSyntax
  | LiteralSyntax
  | QuoteSyntax
  | KeywordSyntax;

/** The names that a pattern binds. */
export function namesIn(pattern: PatternSyntax): NameSyntax[] {
  switch (pattern.kind) {
    case "name":
      return pattern.name === "_" ? [] : [pattern];
    case "pattern":
      return pattern.elements.flatMap(namesIn);
    case "listPattern":
      return pattern.elements.concat(pattern.rest?.value ?? []).flatMap(namesIn);
    case "recordPattern":
      return pattern.elements.flatMap(({ value }) => namesIn(value));
    default:
      return [];
  }
}
