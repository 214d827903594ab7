// Syntax to graph: every shorthand is expanded in this folder, and nowhere else.
import { firstCharacter } from "../grammar/combinators.js";
import type { Source, Span } from "../source.js";
import type {
  ArrowSyntax,
  BindingSyntax,
  ChainSyntax,
  EdgeSyntax,
  GraphSyntax,
  ValueSyntax,
} from "../syntax.js";
import { namesIn } from "../syntax.js";
import { isImport } from "../syntax-tree.js";
import { Literal, type Value, type ValueEdge } from "../value.js";
import { apply, expandPath, quotes } from "./calls.js";
import { Context, type DesugarOptions, FileContext, meaningsOf } from "./context.js";
import { plain, tuple, UNIT } from "./graph-builder.js";
import { carriable, input, reference } from "./names.js";
import { expandOperation, expandPrefix } from "./operations.js";
import { bindable, bindPattern } from "./patterns.js";
import { expandUnquote } from "./quotation.js";
import { expandRecord, expandTemplate } from "./records.js";

function bindAll(bindings: readonly BindingSyntax[], context: Context): void {
  for (const { pattern, edge } of bindings) {
    bindPattern(pattern, context.written(pattern, context.expand(edge)), context);
  }
}

function contextOf(syntax: GraphSyntax, file: FileContext, outer?: Context): Context {
  return new Context(file, outer, "braces", () => meaningsOf(syntax.bindings));
}

function expandGraph(syntax: GraphSyntax, outer: Context): Literal<"graph"> {
  const context = contextOf(syntax, outer.file, outer);
  bindAll(syntax.bindings, context);
  return context.graph.finish(syntax);
}

/** An alias has the edge of its name and not the name, so that it can be part of a recursion. */
function finishFile({ graph, file }: Context, span: Span): Literal<"graph"> {
  const edges = file.aliases.size > 0 ? graph.edgesByName() : undefined;
  for (const [name, alias] of file.aliases) {
    graph.bind(graph.name(alias, span, "hidden"), edges?.get(name) ?? UNIT);
  }
  return graph.finish(span);
}

/** `pattern => body` is `{ pattern = !in; !out = body }`. */
function expandArrow(syntax: ArrowSyntax, outer: Context): Literal<"graph"> {
  const { pattern, guard, body } = syntax;
  const names = namesIn(pattern);
  const declare = (): Map<string, "value"> => new Map(names.map(({ name }) => [name, "value"]));
  const context = new Context(outer.file, outer, "arrow", declare);
  const { graph } = context;
  if (guard) context.refuse("syntax", guard, "only an arm of `!match` can have a guard");
  if (bindable(names, context)) bindPattern(pattern, plain(graph.name("!in", pattern)), context);
  graph.bind(graph.name("!out", body), context.expand(body));
  return graph.finish(syntax);
}

function expandChain(chain: ChainSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const callees: (Value | undefined)[] = [];
  for (const written of chain.carried) {
    const callee =
      written.kind === "int" ? undefined : carriable(context.expand(written), written, context);
    callees.push(callee);
    if (callee && quotes(callee, context)) break;
  }
  // All that follows a macro is its argument.
  const [carried, quoted] = [
    chain.carried.slice(0, callees.length),
    chain.carried.slice(callees.length),
  ];
  const operand =
    quoted.length > 0 ? { ...chain, carried: quoted, start: quoted[0].start } : chain.operand;
  let edge: ValueEdge | undefined;
  for (let at = carried.length - 1; at >= 0; at--) {
    const callee = callees[at];
    if (!callee) {
      const ins = [edge ?? context.expand(operand), context.expand(carried[at])];
      edge = graph.builtin("!tupEl", carried[at], ins);
    } else {
      edge = edge ? graph.call(callee, [edge]) : apply(callee, [operand], context);
    }
    context.written({ start: carried[at].start, end: chain.end }, edge);
  }
  return edge as ValueEdge;
}

function expand(syntax: EdgeSyntax, context: Context): ValueEdge {
  const { graph } = context;
  switch (syntax.kind) {
    case "name":
    case "word":
      return plain(reference(syntax, context));
    case "keyword":
      if (syntax.means === "()") return UNIT;
      return plain(
        syntax.means === "!in" ? input(context, syntax) : graph.name(syntax.means, syntax),
      );
    case "int":
      return plain(new Literal("int", syntax.value, graph.place(syntax)));
    case "float":
      return plain(new Literal("float", syntax.value, graph.place(syntax)));
    case "string":
      return graph.string(syntax.value, syntax);
    case "unquote":
      return plain(expandUnquote(syntax, context));
    case "quote":
      return apply(graph.name("!quote", firstCharacter(syntax)), [syntax.name], context);
    case "graph":
      return plain(expandGraph(syntax, context));
    case "arrow":
      return plain(expandArrow(syntax, context));
    case "tuple":
      return syntax.elements.length === 1
        ? context.expand(syntax.elements[0])
        : tuple(context.expandAll(syntax.elements));
    case "list":
      return graph.list(context.expandAll(syntax.elements), firstCharacter(syntax));
    case "chain":
      return expandChain(syntax, context);
    case "path":
      return expandPath(syntax, context);
    case "record":
      return expandRecord(syntax, context);
    case "template":
      return expandTemplate(syntax, context);
    case "formula":
      return context.expand(syntax.body);
    case "operation":
      return expandOperation(syntax, context);
    case "prefix":
      return expandPrefix(syntax, context);
  }
}

export function desugarGraph(
  syntax: GraphSyntax,
  source: Source,
  options: DesugarOptions,
): Literal<"graph"> {
  const context = contextOf(syntax, new FileContext(source, options, expand));
  bindAll(syntax.bindings, context);
  return finishFile(context, syntax);
}

/** The graph that gives the function of the macro `name`: its imports, and the bindings it needs. */
export function desugarMacro(
  syntax: GraphSyntax,
  name: string,
  source: Source,
  options: DesugarOptions,
): Literal<"graph"> {
  const file = new FileContext(source, options, expand);
  const context = contextOf(syntax, file);
  const binders = new Map(
    syntax.bindings.flatMap((binding) =>
      namesIn(binding.pattern).map(({ name }) => [name, binding]),
    ),
  );
  const imports = [...binders].filter(([, { edge }]) => isImport(edge)).map(([each]) => each);
  const bound = new Set<BindingSyntax>();
  file.used = new Set([name, ...imports]);
  for (const used of file.used) {
    const binding = binders.get(used) as BindingSyntax;
    if (!bound.has(binding)) bindAll([binding], context);
    bound.add(binding);
  }
  const { graph } = context;
  const macro = graph.edgesByName().get(name) as ValueEdge;
  graph.bind(
    graph.name("!out", syntax),
    macro.from === "value" ? plain(macro.value) : tuple(macro.ins),
  );
  return finishFile(context, syntax);
}

/** A value that stands alone, in no graph. */
export function desugarValue(syntax: ValueSyntax, source: Source, options: DesugarOptions): Value {
  const file = new FileContext(source, options, expand);
  const context = new Context(file, undefined, "braces", () => new Map());
  const edge = context.expand(syntax);
  if (edge.from === "value") return edge.value;
  context.refuse("syntax", syntax, "a path is an edge, and can stand only in a graph");
  return context.graph.finish(syntax);
}
