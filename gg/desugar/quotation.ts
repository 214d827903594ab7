// From text to an edge as data, for `!code` and for the argument of a macro.
import { insOf } from "../../graph/edge.js";
import { inputsFirst } from "../../graph/order.js";
import type { Span } from "../source.js";
import type { EdgeSyntax, UnquoteSyntax } from "../syntax.js";
import { Literal, type Value, type ValueEdge } from "../value.js";
import { type Code, fold, type GraphCode, type NameCode, partsOfCode } from "./code.js";
import { Context } from "./context.js";
import { GraphBuilder, plain, tuple } from "./graph-builder.js";

/** `~x` is a name that no text can spell, until the quotation around it becomes data. */
export function expandUnquote(syntax: UnquoteSyntax, context: Context): Literal<"name"> {
  const { quotation, graph } = context;
  if (!quotation?.takesHoles) {
    context.refuse("form", syntax, "`~` can stand only inside `!code`");
    return graph.name("!nil", syntax);
  }
  const { outer, holes } = quotation;
  const edge = outer.graph.share(outer.expand(syntax.value));
  const name = `~${outer.graph.numberOf(edge)}`;
  holes.set(name, edge);
  return graph.name(name, syntax);
}

function valuesOf(edge: ValueEdge): Value[] {
  return [...(edge.carried ? [edge.carried] : []), ...(edge.from === "value" ? [edge.value] : [])];
}

function freeNamesOf({ value: graph }: Literal<"graph">): Set<string> {
  const values = inputsFirst(tuple(Array.from(graph, ([, edge]) => edge)), insOf).flatMap(valuesOf);
  const free = new Set(
    values.flatMap((value) => {
      if (value.kind === "graph") return [...freeNamesOf(value)];
      return value.kind === "name" ? [value.value] : [];
    }),
  );
  for (const [name] of graph) free.delete(name.value as string);
  return free;
}

function byText(left: readonly Code[], right: readonly Code[]): number {
  const [a, b] = [left[0], right[0]].map((name) => (name.kind === "name" ? name.text : ""));
  return a < b ? -1 : Number(a > b);
}

/**
 * An edge has no graph of its own for the hidden names that its shorthand needs. So each is replaced
 * by its edge, or for a graph that captures it, is handed in: `{ _x = !in; !out = graph } < edge`.
 */
class Quoter {
  private readonly done: Map<ValueEdge, Code> = new Map();

  constructor(
    private readonly context: Context,
    private readonly mark: number,
    private readonly hidden: ReadonlyMap<string, ValueEdge>,
  ) {}

  edge(root: ValueEdge): Code {
    const partsOf = (edge: ValueEdge): ValueEdge[] =>
      valuesOf(edge)
        .flatMap((value) => this.hiddenEdgeOf(value) ?? [])
        .concat(edge.ins);
    const make = (edge: ValueEdge, made: (part: ValueEdge) => Code): Code => {
      const argument = edge.from === "value" ? this.value(edge.value) : grouped(edge.ins.map(made));
      return edge.carried ? { kind: "call", callee: this.value(edge.carried), argument } : argument;
    };
    return fold(root, partsOf, make, this.done);
  }

  private hiddenEdgeOf(value: Value): ValueEdge | undefined {
    return value.kind === "name" ? this.hidden.get(value.value) : undefined;
  }

  private value(value: Value): Code {
    const hidden = this.hiddenEdgeOf(value);
    if (hidden) return this.edge(hidden);
    if (value.kind === "name" || value.kind === "member") return this.name(value);
    if (value.kind !== "graph") return { kind: "literal", value: value.value };
    const captured = this.hidden.size > 0 ? [...freeNamesOf(value)] : [];
    return captured
      .filter((name) => this.hidden.has(name))
      .reduce((inner: Code, name): Code => {
        const span = value.place?.span as Span;
        const named = (text: string): Code =>
          this.name(this.context.graph.name(text, span, text === name ? "hidden" : undefined));
        const bindings = [
          [named("!out"), inner],
          [named(name), named("!in")],
        ] as GraphCode["bindings"];
        const argument = this.edge(this.hidden.get(name) as ValueEdge);
        return { kind: "call", callee: { kind: "graph", bindings, place: value.place }, argument };
      }, this.graph(value));
  }

  private name(origin: Literal<"name"> | Literal<"member">): Code {
    const edge = this.context.quotation?.holes.get(origin.value);
    if (edge) return { kind: "hole", edge };
    this.context.file.options.mention(origin);
    return { kind: "name", text: origin.value, mark: this.mark, origin };
  }

  private graph({ value: graph, place }: Literal<"graph">): Code {
    const inner = new Quoter(this.context, this.mark, new Map());
    const bindings = Array.from(graph, ([name, edge]) => [inner.value(name), inner.edge(edge)]);
    return { kind: "graph", bindings: (bindings as [NameCode, Code][]).sort(byText), place };
  }
}

function grouped(elements: readonly Code[]): Code {
  return elements.length === 1 ? elements[0] : { kind: "tuple", elements };
}

/** The operands as data, with `mark` on each name. Macros in them are not expanded. */
export function quote(
  operands: readonly EdgeSyntax[],
  outer: Context,
  kind: "code" | "argument",
  mark: number,
): Code {
  const context = new Context(outer.file, outer, kind, () => new Map());
  const edge = tuple(context.expandAll(operands));
  return new Quoter(context, mark, context.graph.edgesByName()).edge(edge);
}

export function literalOf(value: bigint | number | string, graph: GraphBuilder, span: Span): Value {
  const place = graph.place(span);
  if (typeof value === "string") return new Literal("string", value, place);
  return typeof value === "bigint"
    ? new Literal("int", value, place)
    : new Literal("float", value, place);
}

/** Which text a hole has is known only when it is filled. */
function sortedByName(bindings: ValueEdge, { graph, file }: Context, span: Span): ValueEdge {
  const key = new GraphBuilder(file.source, () => false);
  const element = (edge: ValueEdge, index: number): ValueEdge =>
    key.builtin("!tupEl", span, [edge, key.int(index, span)]);
  key.bind(key.name("!out", span), element(element(plain(key.name("!in", span)), 0), 1));
  return graph.builtin("!sortBy", span, [plain(key.finish(span)), bindings]);
}

/** The edge that evaluates to `code`, with the mark 0 on each name. */
export function dataOf(code: Code, context: Context, span: Span): ValueEdge {
  const { graph } = context;
  return fold(code, partsOfCode, (part, made: (part: Code) => ValueEdge): ValueEdge => {
    const tagged = (...ins: ValueEdge[]): ValueEdge =>
      graph.share(tuple([graph.quote(part.kind, span), ...ins]));
    switch (part.kind) {
      case "hole":
        return part.edge;
      case "literal":
        return tagged(plain(literalOf(part.value, graph, span)));
      case "name":
        return tagged(graph.string(part.text, span), graph.int(0, span));
      case "tuple":
        return tagged(graph.list(part.elements.map(made), span));
      case "call":
        return tagged(made(part.callee), made(part.argument));
      case "graph": {
        const pairs = part.bindings.map((pair) => tuple(pair.map(made)));
        const bindings = graph.list(pairs, span);
        const isOpen = part.bindings.some(([name]) => name.kind === "hole");
        return tagged(isOpen ? sortedByName(bindings, context, span) : bindings);
      }
    }
  });
}
