// Brings what a run did with each graph back to the text that the graph was written as.

import { Binding, carriedName, type Scope, type Vertex } from "../../core/check/scope.js";
import type { Node } from "../../core/resolve/operations.js";
import type { Span } from "../../gg/source.js";
import type { Value, ValueEdge } from "../../gg/value.js";
import { EdgePool } from "../../graph/edge-pool.js";
import type { Linker } from "../../vm/tiers/linker.js";
import { branchesOf, type Choice } from "../draw/choices.js";
import { isConstant, taken } from "./branches.js";
import type { Outcome, Outcomes } from "./outcomes.js";
import type { Call, History } from "./recorder.js";
import { type Fate, Replay } from "./replay.js";
import { describe } from "./sketch.js";

/** A graph literal that the program can reach. */
export interface Graph {
  readonly history: History;
  readonly nodes: ReadonlyMap<Vertex, Node>;
}

export function keyOf({ start, end }: Span): string {
  return `${start}-${end}`;
}

function spanOf({ literal }: Scope): Span {
  return literal.place?.span as Span;
}

function holds(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function outcomeOf(fate: Fate | undefined): Outcome {
  if (typeof fate !== "object") return { state: fate ?? "skipped" };
  const value = describe(fate.value);
  return value === undefined ? { state: "evaluated" } : { state: "evaluated", value };
}

export interface Found {
  readonly span: Span;
  readonly edge: ValueEdge;
  outcome: Outcome;
  /** Of the graph that it stands in. */
  readonly calls: number;
  /** Whether it is an arm of a `!match` or a branch of an `!if`. */
  isBranch: boolean;
}

export class Findings implements Outcomes {
  readonly found: Map<string, Found> = new Map();
  private readonly literals: Map<string, { calls: number; input: Outcome }> = new Map();
  private readonly choices: ReadonlyMap<string, Choice>;

  constructor(
    root: Scope,
    private readonly graphs: ReadonlyMap<Scope, Graph>,
    written: Iterable<[Span, ValueEdge]>,
    choices: readonly Choice[],
    private readonly linker: Linker,
    private readonly shownOf: (history: History, scope: Scope) => Call | undefined,
  ) {
    this.choices = new Map(choices.map((choice) => [keyOf(choice.span), choice]));
    this.visit(root, [...written]);
  }

  at(span: Span): Outcome | undefined {
    return this.found.get(keyOf(span))?.outcome;
  }

  inputOf(literal: Span): Outcome {
    return this.literals.get(keyOf(literal))?.input ?? { state: "skipped" };
  }

  callsOf(literal: Span): number {
    return this.literals.get(keyOf(literal))?.calls ?? 0;
  }

  /** `written` is all that stands inside the graph, at any depth. */
  private visit(scope: Scope, written: readonly [Span, ValueEdge][]): void {
    const graph = this.graphs.get(scope);
    const call = graph && this.shownOf(graph.history, scope);
    const calls = graph?.history.count ?? 0;
    const input = outcomeOf(call && { value: call.parameters[call.parameters.length - 1] });
    this.literals.set(keyOf(spanOf(scope)), { calls, input });
    const fates = call
      ? new Replay(scope, graph.nodes, call, (constant) => this.linker.valueOf(constant)).fates
      : new Map<Vertex, Fate>();

    const children = [...scope.children.values()].sort((a, b) => spanOf(a).start - spanOf(b).start);
    const inside = new Map(children.map((child): [Scope, [Span, ValueEdge][]] => [child, []]));
    const pool = new EdgePool<Value, Value>();
    const edges = new Map<ValueEdge, ValueEdge>();
    for (const vertex of scope.needs.keys())
      if (!(vertex instanceof Binding)) edges.set(pool.share(vertex), vertex);
    const own: Found[] = [];
    let next = 0;
    for (const [span, edge] of written.toSorted(([a], [b]) => a.start - b.start)) {
      while (next < children.length && spanOf(children[next]).end <= span.start) next++;
      const child = children.at(next);
      if (child && holds(spanOf(child), span) && !holds(span, spanOf(child))) {
        inside.get(child)?.push([span, edge]);
        continue;
      }
      const shared = edges.get(pool.share(edge));
      const isInput =
        !edge.carried &&
        edge.from === "value" &&
        edge.value.kind === "name" &&
        edge.value.value === "!in";
      // The text of a quotation, or of a macro's argument, may be no edge of the graph.
      if (shared || isInput)
        own.push({
          span,
          edge,
          calls,
          isBranch: false,
          outcome: shared && !isInput ? outcomeOf(fates.get(shared)) : input,
        });
    }
    for (const each of own) this.found.set(keyOf(each.span), each);
    const vertexOf = ({ edge }: Found): ValueEdge => edges.get(pool.share(edge)) ?? edge;
    for (const each of own) this.markBranches(each, vertexOf, fates);
    this.blameWritten(own, fates);
    for (const [child, pieces] of inside) this.visit(child, pieces);
  }

  /** If `whole` is a choice, its arms and constant results are skipped unless they were taken. */
  private markBranches(
    whole: Found,
    vertexOf: (found: Found) => ValueEdge,
    fates: ReadonlyMap<Vertex, Fate>,
  ): void {
    const choice = this.choices.get(keyOf(whole.span));
    if (!choice || carriedName(whole.edge) !== "!if") return;
    const isMatch = choice.form === "match";
    const written = isMatch ? choice.elements.slice(1) : branchesOf(choice.elements);
    const branches = written.flatMap((syntax) => this.found.get(keyOf(syntax)) ?? []);
    if (branches.length < written.length) return;
    taken(vertexOf(whole), branches.map(vertexOf), fates).forEach((wasTaken, at) => {
      const [branch, syntax] = [branches[at], written[at]];
      branch.isBranch = true;
      if (wasTaken) return;
      const result =
        isMatch && syntax.kind === "arrow" ? this.found.get(keyOf(syntax.body)) : branch;
      if (isMatch) branch.outcome = { state: "skipped" };
      if (result && isConstant(result.edge)) result.outcome = { state: "skipped" };
    });
  }

  /** An edge that shorthand made has no text of its own, so the shortest text around it is blamed. */
  private blameWritten(own: readonly Found[], fates: ReadonlyMap<Vertex, Fate>): void {
    if (own.some(({ outcome }) => outcome.state === "failed")) return;
    const [failed] = [...fates].find(([, fate]) => fate === "failed") ?? [];
    const place = failed instanceof Binding ? undefined : failed?.carried?.place;
    const size = ({ span }: Found): number => span.end - span.start;
    const [least] = own
      .filter(({ span }) => place && holds(span, place.span))
      .sort((a, b) => size(a) - size(b));
    if (least) least.outcome = { state: "failed" };
  }
}
