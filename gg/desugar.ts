// Syntax to graph: every shorthand is expanded here, and nowhere else.
import { tupleOut, valueOut } from "../graph/edge.js";
import { Graph } from "../graph/graph.js";
import type { Place, Source, Span } from "./source.js";
import type { EdgeSyntax, GraphSyntax, PatternSyntax, ValueSyntax } from "./syntax.js";
import { Literal, type Value, type ValueEdge } from "./value.js";

function placeOf(source: Source, { start, end }: Span): Place {
  return { source, span: { start, end } };
}

function firstCharacter(source: Source, { start }: Span): Place {
  return { source, span: { start, end: start + 1 } };
}

function plain(value: Value): ValueEdge {
  return valueOut<Value, Value>(undefined, value);
}

function builtinEdge(name: string, place: Place, ins: ValueEdge[]): ValueEdge {
  return tupleOut<Value, Value>(new Literal("name", name, place), ins);
}

function indexed(name: string, place: Place, tuple: ValueEdge, index: number): ValueEdge {
  return builtinEdge(name, place, [tuple, plain(new Literal("int", BigInt(index), place))]);
}

export function desugarValue(syntax: ValueSyntax, source: Source): Value {
  const place = placeOf(source, syntax);
  switch (syntax.kind) {
    case "name":
      return new Literal("name", syntax.name, place);
    case "member":
      return new Literal("member", `${syntax.module}.${syntax.name}`, place);
    case "int":
      return new Literal("int", syntax.value, place);
    case "float":
      return new Literal("float", syntax.value, place);
    case "string":
      return new Literal("string", syntax.value, place);
    case "graph":
      return desugarGraph(syntax, source);
  }
}

/** A group wider than this is a table of data, whose tokens are likely to repeat. */
const WIDE = 1000;
const MOST_REMEMBERED = 100_000;

function desugarElements(elements: readonly EdgeSyntax[], source: Source): ValueEdge[] {
  if (elements.length <= WIDE) return elements.map((element) => desugarEdge(element, source));
  // The graph would share equal elements too, but only after all had taken memory.
  const bySpelling = new Map<string, ValueEdge>();
  return elements.map((element) => {
    const spelling = source.text.slice(element.start, element.end);
    const edge = bySpelling.get(spelling) ?? desugarEdge(element, source);
    // Syntax that a tool has made has no spelling.
    if (spelling && bySpelling.size < MOST_REMEMBERED) bySpelling.set(spelling, edge);
    return edge;
  });
}

function desugarEdge(syntax: EdgeSyntax, source: Source): ValueEdge {
  const elementsOf = (elements: readonly EdgeSyntax[]): ValueEdge[] =>
    desugarElements(elements, source);
  switch (syntax.kind) {
    case "tuple":
      return tupleOut<Value, Value>(undefined, elementsOf(syntax.elements));
    case "list": {
      const place = firstCharacter(source, syntax);
      const nil = plain(new Literal("name", "!nil", place));
      if (syntax.elements.length === 0) return nil;
      return builtinEdge("!cons", place, elementsOf(syntax.elements).concat(nil));
    }
    case "quote":
      return builtinEdge("!quote", firstCharacter(source, syntax), elementsOf([syntax.name]));
    case "chain":
      return syntax.carried.reduceRight(
        (edge, written) => {
          const carried = desugarValue(written, source);
          return carried.kind === "int"
            ? builtinEdge("!tupEl", placeOf(source, written), [edge, plain(carried)])
            : tupleOut(carried, [edge]);
        },
        desugarEdge(syntax.operand, source),
      );
    default:
      return plain(desugarValue(syntax, source));
  }
}

export function desugarGraph(syntax: GraphSyntax, source: Source): Literal<"graph"> {
  const bindings: [Value, ValueEdge][] = [];
  const bind = (pattern: PatternSyntax, edge: ValueEdge): void => {
    if (pattern.kind === "name") {
      if (pattern.name !== "_") bindings.push([desugarValue(pattern, source), edge]);
      return;
    }
    const place = firstCharacter(source, pattern);
    const unpacked = indexed("!unpack", place, edge, pattern.elements.length);
    pattern.elements.forEach((element, index) => {
      bind(element, indexed("!tupEl", place, unpacked, index));
    });
  };
  for (const { pattern, edge } of syntax.bindings) bind(pattern, desugarEdge(edge, source));
  return new Literal("graph", Graph.from(bindings), placeOf(source, syntax));
}
