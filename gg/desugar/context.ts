// What expanding an edge needs to know of the text around it.
import type { Diagnostic, ErrorCode, Warning } from "../diagnostic.js";
import type { Source, Span } from "../source.js";
import { type BindingSyntax, type EdgeSyntax, namesIn } from "../syntax.js";
import { isImport } from "../syntax-tree.js";
import type { Literal, ValueEdge } from "../value.js";
import type { Macros } from "./code.js";
import { GraphBuilder } from "./graph-builder.js";

export interface DesugarOptions {
  /** The names that a host supplies. In a formula they come before the builtins. */
  readonly hostNames: ReadonlySet<string>;
  /** For a fragment, whose imports are not known: `a.b` is a member unless `a` is bound. */
  readonly fragment: boolean;
  /** Without them, a call of a macro stays an ordinary call. */
  readonly macros: Macros | undefined;
  /** Whether a name that starts with `!` is a builtin or a form. */
  isReserved(name: string): boolean;
  /** Is given each macro that is called, and each name that becomes data. */
  mention(name: Literal<"name"> | Literal<"member">): void;
  refuse(error: Diagnostic): void;
  warn(warning: Warning): void;
  /** For a tool: is told which edge each piece of the text stands for. */
  readonly expanded: ((span: Span, edge: ValueEdge) => void) | undefined;
}

/** What a name is bound as. An arm's name has a hidden one in the graph. */
export type Meaning = "value" | "module" | { readonly hidden: string };

export type Meanings = ReadonlyMap<string, Meaning>;

export function meaningsOf(bindings: readonly BindingSyntax[]): Meanings {
  const meanings = new Map<string, Meaning>();
  for (const { pattern, edge } of bindings) {
    const meaning = pattern.kind === "name" && isImport(edge) ? "module" : "value";
    for (const { name } of namesIn(pattern)) meanings.set(name, meaning);
  }
  return meanings;
}

/** What all the graphs of a file share. */
export class FileContext {
  /** If it is set, it gathers the names of the file's own graph that are used. */
  used: Set<string> | undefined;
  /** A second name for some of those, by which a macro's code gets past a binding that hides one. */
  readonly aliases: Map<string, string> = new Map();
  private privateNames: Set<string> | undefined;
  private infix: string | undefined;
  private freshCount: number = 0;

  constructor(
    readonly source: Source,
    readonly options: DesugarOptions,
    /** Expands any edge. It is handed over, so that no import goes in a circle. */
    readonly expand: (syntax: EdgeSyntax, context: Context) => ValueEdge,
  ) {}

  /** Whether a name that starts with `_` is the text's or the host's. */
  uses(name: string): boolean {
    this.privateNames ??= new Set(this.source.text.match(/_[\p{L}\p{M}_0-9]+/gu));
    return this.privateNames.has(name) || this.options.hostNames.has(name);
  }

  use(name: string): void {
    this.used?.add(name);
  }

  /** A name that nothing else in the file has, hidden names included. */
  freshName(stem: string): string {
    if (!this.infix) {
      const runs = this.source.text.match(/_m+/g) ?? [];
      this.infix = `${runs.reduce((longest, run) => (run.length > longest.length ? run : longest), "_")}m`;
    }
    return `_${stem}${this.infix}${++this.freshCount}`;
  }

  aliasOf(name: string): string {
    if (!this.aliases.has(name)) this.aliases.set(name, this.freshName(name));
    return this.aliases.get(name) as string;
  }
}

/** Text that becomes data: the edge of a `!code`, or the argument of a macro. */
export interface Quotation {
  /** Where it stands, and so where each `~x` is evaluated. */
  readonly outer: Context;
  readonly takesHoles: boolean;
  readonly holes: Map<string, ValueEdge>;
}

/** One graph, arm or quotation, inside those of `outer`. */
export class Context {
  private meanings: Meanings | undefined;
  /** The hidden names of the arms around this. */
  private readonly visibleHidden: ReadonlySet<string>;
  readonly graph: GraphBuilder;
  /** The graph whose input `!in` means. */
  readonly braces: GraphBuilder;
  readonly quotation: Quotation | undefined;
  /** How many contexts stand around it. */
  readonly depth: number;
  readonly macroCalls: Map<string, ValueEdge> = new Map();

  /** `declare` is called only if a name is looked up, which plain graphs never need. */
  constructor(
    readonly file: FileContext,
    private readonly outer: Context | undefined,
    kind: "braces" | "arrow" | "arm" | "code" | "argument",
    private readonly declare: () => Meanings,
  ) {
    const around = outer?.visibleHidden ?? new Set<string>();
    const isTaken = (name: string): boolean => file.uses(name) || around.has(name);
    this.graph = outer && kind === "arm" ? outer.graph : new GraphBuilder(file.source, isTaken);
    this.braces = outer && (kind === "arrow" || kind === "arm") ? outer.braces : this.graph;
    this.depth = outer ? outer.depth + 1 : 0;
    this.quotation =
      outer && (kind === "code" || kind === "argument")
        ? { outer, takesHoles: kind === "code", holes: new Map() }
        : outer?.quotation;
    const own = kind === "arm" ? [...declare().values()] : [];
    const hidden = own.flatMap((meaning) => (typeof meaning === "object" ? meaning.hidden : []));
    this.visibleHidden = hidden.length > 0 ? new Set([...around, ...hidden]) : around;
  }

  /** Whether a plain name may stand for another, or its use must be noted. */
  get looksUpNames(): boolean {
    return this.visibleHidden.size > 0 || this.file.used !== undefined;
  }

  private binderOf(name: string): Context | undefined {
    this.meanings ??= this.declare();
    return this.meanings.has(name) ? this : this.outer?.binderOf(name);
  }

  /** In a quotation, the name of an arm around it stays as it is written. */
  meaningOf(name: string): Meaning | undefined {
    const binder = this.binderOf(name);
    const meaning = binder?.meanings?.get(name);
    return typeof meaning === "object" && binder?.quotation !== this.quotation ? "value" : meaning;
  }

  /** Whether something inside the file's own graph binds the name. */
  hides(name: string): boolean {
    return this.binderOf(name)?.outer !== undefined;
  }

  expand(syntax: EdgeSyntax): ValueEdge {
    return this.written(syntax, this.file.expand(syntax, this));
  }

  /** Gives `edge`, which the text of `span` stands for. */
  written(span: Span, edge: ValueEdge): ValueEdge {
    this.file.options.expanded?.(span, edge);
    return edge;
  }

  /** In the order of the text, and each shared at once, which keeps a table of data small. */
  expandAll(elements: readonly EdgeSyntax[]): ValueEdge[] {
    return elements.map((element) => this.graph.share(this.expand(element)));
  }

  refuse(code: ErrorCode, span: Span, message: string, hint?: string): void {
    this.file.options.refuse({ code, message, hint, place: this.graph.place(span) });
  }
}
