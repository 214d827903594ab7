// What expanding an edge needs to know of the text around it.
import type { Diagnostic, ErrorCode, Warning } from "../diagnostic.js";
import type { Source, Span } from "../source.js";
import { type BindingSyntax, type EdgeSyntax, namesIn } from "../syntax.js";
import { isImport } from "../syntax-tree.js";
import type { ValueEdge } from "../value.js";
import { GraphBuilder } from "./graph-builder.js";

export interface DesugarOptions {
  /** The names that a host supplies. In a formula they come before the builtins. */
  readonly hostNames: ReadonlySet<string>;
  /** For a fragment, whose imports are not known: `a.b` is a member unless `a` is bound. */
  readonly fragment: boolean;
  refuse(error: Diagnostic): void;
  warn(warning: Warning): void;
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
  private privateNames: Set<string> | undefined;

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
}

/** One graph or arm, inside those of `outer`. */
export class Context {
  private meanings: Meanings | undefined;
  /** The hidden names of the arms around this. */
  private readonly visibleHidden: ReadonlySet<string>;
  readonly graph: GraphBuilder;
  /** The graph whose input `!in` means. */
  readonly braces: GraphBuilder;

  /** `declare` is called only if a name is looked up, which plain graphs never need. */
  constructor(
    readonly file: FileContext,
    private readonly outer: Context | undefined,
    kind: "braces" | "arrow" | "arm",
    private readonly declare: () => Meanings,
  ) {
    const around = outer?.visibleHidden ?? new Set<string>();
    const isTaken = (name: string): boolean => file.uses(name) || around.has(name);
    this.graph = outer && kind === "arm" ? outer.graph : new GraphBuilder(file.source, isTaken);
    this.braces = outer && kind !== "braces" ? outer.braces : this.graph;
    const own = kind === "arm" ? [...declare().values()] : [];
    const hidden = own.flatMap((meaning) => (typeof meaning === "object" ? meaning.hidden : []));
    this.visibleHidden = hidden.length > 0 ? new Set([...around, ...hidden]) : around;
  }

  get isInArm(): boolean {
    return this.visibleHidden.size > 0;
  }

  meaningOf(name: string): Meaning | undefined {
    this.meanings ??= this.declare();
    return this.meanings.get(name) ?? this.outer?.meaningOf(name);
  }

  expand(syntax: EdgeSyntax): ValueEdge {
    return this.file.expand(syntax, this);
  }

  /** In the order of the text, and each shared at once, which keeps a table of data small. */
  expandAll(elements: readonly EdgeSyntax[]): ValueEdge[] {
    return elements.map((element) => this.graph.share(this.expand(element)));
  }

  refuse(code: ErrorCode, span: Span, message: string, hint?: string): void {
    this.file.options.refuse({ code, message, hint, place: this.graph.place(span) });
  }
}
