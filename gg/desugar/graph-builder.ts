// A graph in the making. Equal edges become one as they are made, so the first in the text is kept.
import { tupleOut, valueOut } from "../../graph/edge.js";
import { EdgePool } from "../../graph/edge-pool.js";
import { Graph } from "../../graph/graph.js";
import type { Place, Source, Span } from "../source.js";
import { Literal, type Shorthand, type Value, type ValueEdge } from "../value.js";

export function plain(value: Value): ValueEdge {
  return valueOut<Value, Value>(undefined, value);
}

export function tuple(ins: readonly ValueEdge[]): ValueEdge {
  return tupleOut<Value, Value>(undefined, ins);
}

export const UNIT: ValueEdge = tuple([]);

export class GraphBuilder {
  private readonly pool: EdgePool<Value, Value> = new EdgePool();
  private readonly bindings: [Value, ValueEdge][] = [];
  /** For each stem, the hidden name of each edge. */
  private readonly hidden: Map<string, Map<ValueEdge, string>> = new Map();
  private readonly hiddenNames: Set<string> = new Set();
  private readonly numbers: Map<ValueEdge, number> = new Map();

  /** `isTaken` says which names a hidden one may not be. */
  constructor(
    private readonly source: Source,
    private readonly isTaken: (name: string) => boolean,
  ) {}

  place({ start, end }: Span): Place {
    return { source: this.source, span: { start, end } };
  }

  name(name: string, span: Span, shorthand?: Shorthand): Literal<"name"> {
    return new Literal("name", name, this.place(span), shorthand);
  }

  int(value: number, span: Span): ValueEdge {
    return plain(new Literal("int", BigInt(value), this.place(span)));
  }

  string(value: string, span: Span): ValueEdge {
    return plain(new Literal("string", value, this.place(span)));
  }

  share(edge: ValueEdge): ValueEdge {
    return this.pool.share(edge);
  }

  call(carried: Value, ins: readonly ValueEdge[]): ValueEdge {
    return this.share(tupleOut(carried, ins));
  }

  builtin(name: string, span: Span, ins: readonly ValueEdge[], shorthand?: Shorthand): ValueEdge {
    return this.call(this.name(name, span, shorthand), ins);
  }

  quote(name: string, span: Span): ValueEdge {
    return this.builtin("!quote", span, [plain(this.name(name, span))]);
  }

  list(elements: readonly ValueEdge[], span: Span): ValueEdge {
    const nil = plain(this.name("!nil", span));
    return elements.length === 0 ? nil : this.builtin("!cons", span, elements.concat(nil));
  }

  bind(name: Value, edge: ValueEdge): void {
    this.bindings.push([name, this.share(edge)]);
  }

  /** Binds `edge` to a name that the text does not use. Equal edges get the same one. */
  hide(
    edge: ValueEdge,
    stem: string,
    span: Span,
    shorthand: Shorthand = "hidden",
  ): Literal<"name"> {
    const names = this.hidden.get(stem) ?? new Map<ValueEdge, string>();
    this.hidden.set(stem, names);
    const shared = this.share(edge);
    let name = names.get(shared);
    if (name === undefined) {
      let number = names.size;
      do name = `_${stem}${number++ > 0 ? number : ""}`;
      while (this.hiddenNames.has(name) || this.isTaken(name));
      names.set(shared, name);
      this.hiddenNames.add(name);
      this.bind(this.name(name, span, shorthand), shared);
    }
    return this.name(name, span, shorthand);
  }

  /** Counts from 0, and is the same for equal edges. */
  numberOf(edge: ValueEdge): number {
    const key = this.share(edge);
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key) as number;
  }

  /**
   * An edge that is a `type` error, since no tuple has a negative size. The size differs for each
   * `identity`, or one error would be blamed on another's place.
   */
  failure(subject: ValueEdge, identity: ValueEdge, span: Span, shorthand: Shorthand): ValueEdge {
    const size = -1 - this.numberOf(identity);
    return this.builtin("!unpack", span, [subject, this.int(size, span)], shorthand);
  }

  edgesByName(): Map<string, ValueEdge> {
    return new Map(this.bindings.map(([name, edge]) => [name.value as string, edge]));
  }

  finish(span: Span): Literal<"graph"> {
    return new Literal("graph", Graph.fromPool(this.pool, this.bindings), this.place(span));
  }
}
