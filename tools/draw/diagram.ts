// A program as vertices and arrows. It comes from the syntax, so that shorthand stays as it was
// written and a program with static errors can still be drawn.
import type { Source, Span } from "../../gg/source.js";
import type { ArrowSyntax, BindingSyntax, PatternSyntax } from "../../gg/syntax.js";
import { namesIn } from "../../gg/syntax.js";
import { isNamed } from "../../gg/syntax-tree.js";
import type { Outcome, Outcomes } from "../explain/outcomes.js";
import { annotate } from "./annotate.js";
import { patternParts, SLOT, visible } from "./labels.js";
import { functionOf, type Subject, wholeOf } from "./subject.js";
import { type Compound, type Term, Terms } from "./terms.js";

type Named = "input" | "output" | "name" | "pattern";

export interface Vertex {
  /** Unique in the diagram. */
  readonly id: number;
  /** A `junction` joins one arrow that carries a value to the next, or to several. */
  readonly kind: Named | Compound | "value" | "formula" | "function" | "junction";
  /** The label, in pieces. Element `i`, or the `i`th name of a formula, is piece `2 * i + 1`. */
  readonly parts: readonly string[];
  readonly span: Span;
  /** In a picture of a run. */
  outcome?: Outcome;
}

export interface Arrow {
  readonly from: Vertex;
  /** In a pattern, the piece that is the name. */
  readonly fromPart?: number;
  readonly to: Vertex;
  /** The piece that it fills. */
  readonly toPart?: number;
  readonly carries?: string;
  /** What it is to the `!if`, the `!match` or the arm that it leads to. */
  readonly role?: string;
  /** Of the edge whose value it brings; of equal edges, the first. */
  readonly span: Span;
  /** In a picture of a run. */
  outcome?: Outcome;
}

/** One graph literal or `=>` function. */
export interface Group {
  /** The name that it is bound to, or `{1}`, `{2}`, …: what the graph around it calls it. */
  readonly title: string;
  readonly line: number;
  /** Of the literal, also where this is only a part of it. */
  readonly span: Span;
  /** In a picture of a run: how often it was called. */
  readonly calls?: number;
  readonly vertices: Vertex[];
  readonly arrows: Arrow[];
  readonly groups: Group[];
}

const LONGEST_INLINE = 24;
/** An arm or a field has one element, and so more room for it. */
const LONGEST_ALONE = 40;
/** Past this, a vertex shows only its shortest elements, so that it fits 100 columns. */
const [WIDEST, SHORT]: readonly number[] = [72, 6];

/** An arrow whose head is not yet known. */
type Tail = Omit<Arrow, "to" | "toPart">;

interface Counters {
  vertices: number;
  unnamedGraphs: number;
}

function interleaved({ texts }: Term, elements: readonly string[]): string[] {
  return texts.flatMap((text, at) => (at === 0 ? [text] : [elements[at - 1], text]));
}

/** The vertices and arrows of some bindings. The functions among them are only listed. */
class GroupBuilder {
  readonly vertices: Vertex[] = [];
  readonly arrows: Arrow[] = [];
  readonly terms: Terms;
  /** Where the arrows from each name of this graph start. */
  private readonly names: Map<string, Omit<Tail, "span">> = new Map();
  private readonly tails: Map<Term, Tail> = new Map();
  /** If no arrow leads to a term, a tuple that holds it shows this in place of a slot. */
  private readonly inline: Map<Term, string> = new Map();
  /** The first plain name that a term is bound to. */
  private readonly homes: Map<Term, Vertex> = new Map();

  /** In a `=>` function, `!in` is a name from outside, and its pattern is the input. */
  constructor(
    private readonly source: Source,
    private readonly counters: Counters,
    parameter: PatternSyntax | undefined,
    takesApart: boolean,
  ) {
    const hasVertex = (name: string): boolean =>
      name === "!in" ? !parameter : this.names.has(name);
    this.terms = new Terms(source, hasVertex, () => `{${++counters.unnamedGraphs}}`, takesApart);
    if (parameter) this.declare(parameter, "input");
  }

  add(written: readonly BindingSyntax[]): this {
    const declared = new Map<string, Vertex>();
    const targets = written.map((binding) => {
      const label = patternParts(this.source, binding.pattern).join("");
      const target = functionOf(binding) ?? declared.get(label) ?? this.declare(binding.pattern);
      if ("id" in target) declared.set(label, target);
      return target;
    });
    const bindings = new Map<string, [Vertex, Term]>();
    for (const [at, target] of targets.entries()) {
      if (!("id" in target)) {
        this.terms.frame(target);
        continue;
      }
      const term = this.terms.of(written[at].edge);
      if (!bindings.has(`${term.id} ${target.id}`)) term.uses++;
      if (target.kind === "name" && !this.homes.has(term)) this.homes.set(term, target);
      bindings.set(`${term.id} ${target.id}`, [target, term]);
    }
    for (const term of this.terms.all.values()) this.draw(term);
    for (const [to, term] of bindings.values()) {
      const tail = this.tailOf(term);
      const drawnAlready = term.kind === "call" && tail.from === to && !tail.carries;
      if (!drawnAlready) this.arrows.push({ ...tail, to });
    }
    return this;
  }

  private addVertex(kind: Vertex["kind"], parts: readonly string[], { start, end }: Span): Vertex {
    const vertex = { id: this.counters.vertices++, kind, parts, span: { start, end } };
    this.vertices.push(vertex);
    return vertex;
  }

  private declare(pattern: PatternSyntax, kind?: Named): Vertex {
    const parts = patternParts(this.source, pattern);
    const plain = isNamed(pattern, "!out") ? "output" : "name";
    const from = this.addVertex(
      kind ?? (pattern.kind === "name" ? plain : "pattern"),
      parts,
      pattern,
    );
    const names = new Set(namesIn(pattern).map(({ name }) => name));
    parts.forEach((part, at) => {
      if (names.has(part))
        this.names.set(part, parts.length > 1 ? { from, fromPart: at } : { from });
    });
    return from;
  }

  /** What could be written in a tuple gets a vertex only if an arrow must start at it. */
  private tailOf(term: Term): Tail {
    const { kind, span } = term;
    const shown = kind === "token" || kind === "name" || kind === "call" ? "value" : kind;
    const tail = this.tails.get(term) ?? {
      from: this.addVertex(shown, [this.inline.get(term) ?? ""], span),
      span,
    };
    this.tails.set(term, tail);
    return tail;
  }

  /** Ends an arrow at a vertex, from which plain ones can go on. */
  private land(tail: Tail, home?: Vertex): Tail {
    const to = home ?? this.addVertex("junction", [SLOT], tail.span);
    this.arrows.push({ ...tail, to });
    return { from: to, span: tail.span };
  }

  /** Its ins have been drawn. */
  private draw(term: Term): void {
    const { kind, texts, ins, span } = term;
    const [text] = texts;
    if (kind === "name") {
      const start = text === "!in" ? undefined : this.names.get(text);
      this.tails.set(term, { ...(start ?? { from: this.addVertex("input", texts, span) }), span });
    } else if (kind === "call") {
      const before = this.tailOf(ins[0]);
      const tail = { ...(before.carries ? this.land(before) : before), carries: text, span };
      this.tails.set(term, term.uses > 1 ? this.land(tail, this.homes.get(term)) : tail);
    } else if (kind === "operation") {
      this.drawCompound(term, kind);
    } else if (kind === "token" || ins.length === 0) {
      this.inline.set(term, text);
    } else if (kind === "formula" || kind === "function") {
      const to = this.addVertex(kind, interleaved(term, term.marks), span);
      ins.forEach((input, at) => {
        this.arrows.push({ ...this.tailOf(input), to, toPart: 2 * at + 1 });
      });
      this.tails.set(term, { from: to, span });
    } else {
      this.drawCompound(term, kind);
    }
  }

  private drawCompound(term: Term, kind: Compound): void {
    const { ins, texts, marks, span } = term;
    const inline = ins.map((input) => this.inline.get(input));
    if (kind !== "operation" && marks.length === 0 && term.uses === 1 && inline.every(Boolean)) {
      // Unlike `join`, this does not copy the text again at each level of a deep table.
      const whole = texts.reduce((all, text, at) => all + inline[at - 1] + text);
      this.inline.set(term, whole);
      return;
    }
    const longest = ins.length === 1 ? LONGEST_ALONE : LONGEST_INLINE;
    let shown = inline.map((text, at) =>
      ins[at].kind === "token" || (text?.length ?? 0) <= longest ? text : undefined,
    );
    const label = (): string[] =>
      interleaved(
        term,
        shown.map((text) => text ?? SLOT),
      );
    if (kind !== "tuple" && kind !== "list" && label().join("").length > WIDEST) {
      shown = shown.map((text) => (text && text.length <= SHORT ? text : undefined));
    }
    const to = this.addVertex(kind, label(), span);
    ins.forEach((input, at) => {
      if (shown[at]) return;
      this.arrows.push({ ...this.tailOf(input), to, toPart: 2 * at + 1, role: marks.at(at) });
    });
    this.tails.set(term, { from: to, span });
  }
}

function slicesOf<T>(items: readonly T[], count: number): T[][] {
  const size = Math.ceil(items.length / count);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

function resultOf({ body }: ArrowSyntax): BindingSyntax {
  const { start, end } = body;
  const pattern = { kind: "name", name: "!out", start, end } as const;
  return { kind: "binding", pattern, edge: body, start, end };
}

/**
 * A graph with more than `mostArrows` is cut between its bindings into groups, each of which
 * refers to the others by name. With a `run`, formulas are taken apart, and all has its outcome.
 */
export function diagramOf(
  source: Source,
  mostArrows: number = Number.POSITIVE_INFINITY,
  subject: Subject = wholeOf(source),
  run?: Outcomes,
): Group {
  const counters = { vertices: 0, unnamedGraphs: 0 };
  const lineAt = (offset: number): number => source.position(offset).line;
  const groupOf = ({ title, syntax }: Subject, literal: Span = syntax): Group => {
    const span = { start: literal.start, end: literal.end };
    const calls = run?.callsOf(span);
    const before = { ...counters };
    const [parameter, bindings] =
      syntax.kind === "arrow" ? [syntax.pattern, [resultOf(syntax)]] : [undefined, syntax.bindings];
    const { vertices, arrows, terms } = new GroupBuilder(
      source,
      counters,
      parameter,
      run !== undefined,
    ).add(bindings);
    const line = lineAt(syntax.start);
    if (arrows.length <= mostArrows || bindings.length === 1) {
      if (run) annotate(vertices, arrows, span, run);
      return {
        title,
        line,
        span,
        calls,
        vertices,
        arrows,
        groups: terms.framed.map((each) => groupOf(each)),
      };
    }
    Object.assign(counters, before);
    const groups = slicesOf(bindings, Math.ceil((2 * arrows.length) / mostArrows)).map((slice) => {
      const [{ start }, { end }] = [slice[0], slice[slice.length - 1]];
      const part = { kind: "graph", bindings: slice, start, end } as const;
      return groupOf({ title: `from line ${lineAt(start)}`, syntax: part }, span);
    });
    return { title, line, span, calls, vertices: [], arrows: [], groups };
  };
  return groupOf({ ...subject, title: visible(subject.title) });
}
