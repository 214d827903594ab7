// A program as vertices and arrows. It comes from the syntax, so that shorthand stays as it was
// written and a program with static errors can still be drawn.
import { parseFile } from "../../gg/parse.js";
import type { Source, Span } from "../../gg/source.js";
import type { BindingSyntax, EdgeSyntax, GraphSyntax, PatternSyntax } from "../../gg/syntax.js";
import { namesIn } from "../../gg/syntax.js";

export interface Vertex {
  /** Unique in the diagram. */
  readonly id: number;
  /** A `junction` joins one arrow that carries a value to the next, or to several. */
  readonly kind: "input" | "output" | "name" | "pattern" | "value" | "tuple" | "list" | "junction";
  /** The label, in pieces. Element `i` of a tuple or a list is piece `2 * i + 1`. */
  readonly parts: readonly string[];
}

export interface Arrow {
  readonly from: Vertex;
  /** In a pattern, the piece that is the name. */
  readonly fromPart?: number;
  readonly to: Vertex;
  /** In a tuple or a list, the piece that it fills. */
  readonly toPart?: number;
  readonly carries?: string;
}

/** One graph literal. */
export interface Group {
  /** The name that it is bound to, or `{1}`, `{2}`, …: what the graph around it calls it. */
  readonly title: string;
  readonly line: number;
  readonly vertices: Vertex[];
  readonly arrows: Arrow[];
  readonly groups: Group[];
}

/** Stands for an element that an arrow brings. */
const SLOT = "•";

const LONGEST_INLINE = 24;

/** An arrow whose head is not yet known. */
type Tail = Omit<Arrow, "to" | "toPart">;

/** An edge. Equal edges are one term. */
interface Term {
  readonly id: number;
  readonly kind: "token" | "tuple" | "list" | "call";
  /** A token's spelling, or what a call carries. */
  readonly text: string;
  readonly ins: readonly Term[];
  uses: number;
  /** The first plain name that it is bound to. */
  name?: string;
  tail?: Tail;
  /** If no arrow leads to it, a tuple that holds it shows this in place of a slot. */
  inline?: string;
}

/** Escapes what a terminal would act on or reorder, and what XML cannot hold. */
function visible(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function patternParts(pattern: PatternSyntax): string[] {
  if (pattern.kind === "name") return [pattern.name];
  if (pattern.kind !== "pattern") return ["[", ...namesIn(pattern).map(({ name }) => name), "]"];
  const elements = pattern.elements.flatMap((element) => [", ", ...patternParts(element)]);
  return ["(", ...elements.slice(1), ")"];
}

interface Counters {
  vertices: number;
  unnamedGraphs: number;
}

/** The vertices and arrows of some bindings. The graph literals among them are only listed. */
class GroupBuilder {
  readonly vertices: Vertex[] = [];
  readonly arrows: Arrow[] = [];
  readonly literals: [title: string, syntax: GraphSyntax][] = [];
  private readonly terms: Map<string, Term> = new Map();
  private readonly titles: Map<string, string> = new Map();
  /** Where the arrows from each name of this graph start. */
  private readonly names: Map<string, Tail> = new Map();

  constructor(
    private readonly source: Source,
    private readonly counters: Counters,
  ) {}

  add(written: readonly BindingSyntax[]): this {
    const targets = new Map<string, Vertex>();
    const bindings = new Map<string, [Vertex, Term]>();
    for (const { pattern, edge } of written) {
      if (pattern.kind === "name" && pattern.name !== "!out" && edge.kind === "graph") {
        this.literals.push([pattern.name, edge]);
        continue;
      }
      const parts = patternParts(pattern);
      const label = parts.join("");
      const target = targets.get(label) ?? this.declare(pattern, parts);
      targets.set(label, target);
      const term = this.term(edge);
      if (!bindings.has(`${term.id} ${label}`)) term.uses++;
      if (target.kind === "name") term.name ??= label;
      bindings.set(`${term.id} ${label}`, [target, term]);
    }
    for (const term of this.terms.values()) this.draw(term);
    for (const [to, term] of bindings.values()) {
      const drawnAlready = term.kind === "call" && term.tail?.from === to && !term.tail.carries;
      if (!drawnAlready) this.arrows.push({ ...this.tailOf(term), to });
    }
    return this;
  }

  private spelling({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  private addVertex(kind: Vertex["kind"], parts: readonly string[]): Vertex {
    const vertex = { id: this.counters.vertices++, kind, parts };
    this.vertices.push(vertex);
    return vertex;
  }

  private declare(pattern: PatternSyntax, parts: readonly string[]): Vertex {
    const isOutput = pattern.kind === "name" && pattern.name === "!out";
    const from = this.addVertex(
      isOutput ? "output" : pattern.kind === "name" ? "name" : "pattern",
      parts,
    );
    const names = new Set(namesIn(pattern).map(({ name }) => name));
    parts.forEach((part, at) => {
      if (names.has(part))
        this.names.set(part, parts.length > 1 ? { from, fromPart: at } : { from });
    });
    return from;
  }

  private token(syntax: EdgeSyntax): string {
    const spelling = this.spelling(syntax);
    if (syntax.kind !== "graph") return visible(spelling);
    let title = this.titles.get(spelling);
    if (!title) {
      title = `{${++this.counters.unnamedGraphs}}`;
      this.titles.set(spelling, title);
      this.literals.push([title, syntax]);
    }
    return title;
  }

  private intern(kind: Term["kind"], text: string, ins: readonly Term[]): Term {
    const key = `${kind} ${ins.map(({ id }) => id)} ${text}`;
    let term = this.terms.get(key);
    if (!term) {
      term = { id: this.terms.size, kind, text, ins, uses: 0 };
      this.terms.set(key, term);
      for (const input of ins) input.uses++;
    }
    return term;
  }

  private term(syntax: EdgeSyntax): Term {
    switch (syntax.kind) {
      case "chain":
        return syntax.carried
          .map((value) => this.token(value))
          .reduceRight(
            (term, text) => this.intern("call", text, [term]),
            this.term(syntax.operand),
          );
      case "tuple":
      case "list": {
        const ins = syntax.elements.map((element) => this.term(element));
        if (ins.length === 0) return this.intern("token", syntax.kind === "list" ? "[]" : "()", []);
        return ins.length === 1 && syntax.kind === "tuple"
          ? ins[0]
          : this.intern(syntax.kind, "", ins);
      }
      default:
        return this.intern("token", this.token(syntax), []);
    }
  }

  /** What could be written in a tuple gets a vertex only if an arrow must start at it. */
  private tailOf(term: Term): Tail {
    const { kind, inline = "" } = term;
    term.tail ??= {
      from: this.addVertex(kind === "tuple" || kind === "list" ? kind : "value", [inline]),
    };
    return term.tail;
  }

  /** Ends an arrow at a vertex, from which plain ones can go on. */
  private land(tail: Tail, name?: string): Tail {
    const to = this.names.get(name ?? "")?.from ?? this.addVertex("junction", [SLOT]);
    this.arrows.push({ ...tail, to });
    return { from: to };
  }

  /** Its ins have been drawn. */
  private draw(term: Term): void {
    const { kind, text, ins } = term;
    if (kind === "token") {
      term.tail = text === "!in" ? { from: this.addVertex("input", [text]) } : this.names.get(text);
      if (!term.tail) term.inline = text;
    } else if (kind === "call") {
      const before = this.tailOf(ins[0]);
      const tail = { ...(before.carries ? this.land(before) : before), carries: text };
      term.tail = term.uses > 1 ? this.land(tail, term.name) : tail;
    } else {
      this.drawJunction(term, kind);
    }
  }

  private drawJunction(term: Term, kind: "tuple" | "list"): void {
    const { ins } = term;
    const [open, close] = kind === "list" ? "[]" : "()";
    if (term.uses === 1 && ins.every(({ inline }) => inline)) {
      // Unlike `join`, this does not copy the text again at each level of a deep table.
      term.inline =
        ins.reduce((text, { inline }, at) => text + (at ? ", " : "") + inline, open) + close;
      return;
    }
    const shown = ins.map(({ kind, inline }) =>
      kind === "token" || (inline?.length ?? 0) <= LONGEST_INLINE ? inline : undefined,
    );
    const elements = shown.flatMap((text) => [", ", text ?? SLOT]);
    const to = this.addVertex(kind, [open, ...elements.slice(1), close]);
    ins.forEach((input, at) => {
      if (!shown[at]) this.arrows.push({ ...this.tailOf(input), to, toPart: 2 * at + 1 });
    });
    term.tail = { from: to };
  }
}

function slicesOf<T>(items: readonly T[], count: number): T[][] {
  const size = Math.ceil(items.length / count);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/**
 * A graph with more than `mostArrows` is cut between its bindings into groups, each of which
 * refers to the others by name. Throws a `GingerError` if the text does not parse.
 */
export function diagramOf(source: Source, mostArrows: number = Number.POSITIVE_INFINITY): Group {
  const counters = { vertices: 0, unnamedGraphs: 0 };
  const lineAt = (offset: number): number => source.position(offset).line;
  const groupOf = (title: string, start: number, bindings: readonly BindingSyntax[]): Group => {
    const before = { ...counters };
    const { vertices, arrows, literals } = new GroupBuilder(source, counters).add(bindings);
    const line = lineAt(start);
    if (arrows.length <= mostArrows || bindings.length === 1) {
      const groups = literals.map(([name, graph]) => groupOf(name, graph.start, graph.bindings));
      return { title, line, vertices, arrows, groups };
    }
    Object.assign(counters, before);
    const groups = slicesOf(bindings, Math.ceil((2 * arrows.length) / mostArrows)).map((slice) =>
      groupOf(`from line ${lineAt(slice[0].start)}`, slice[0].start, slice),
    );
    return { title, line, vertices: [], arrows: [], groups };
  };
  const { start, bindings } = parseFile(source);
  return groupOf(visible(source.name), start, bindings);
}
