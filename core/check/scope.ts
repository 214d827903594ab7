// What the checker learns of each graph: its bindings, and what depends on what.
import { type Diagnostic, quoted, type Warning } from "../../gg/diagnostic.js";
import type { Place, Source, Span } from "../../gg/source.js";
import { type Literal, spellingOf, type Value, type ValueEdge } from "../../gg/value.js";
import { BUILTINS, FORMS } from "../builtins/builtins.js";
import { familiarName } from "./familiar-names.js";
import { closest } from "./suggest.js";

export interface SourceFile {
  /** The same for every path to one file. */
  readonly key: string;
  readonly source: Source;
  /** The `*` of each comment that looks like a multiplication. */
  readonly starSlips: readonly Span[];
  /** The names that a host supplies to it. */
  readonly hostNames: ReadonlySet<string>;
  /** What expanding its shorthand gave cause to say. */
  readonly warnings: readonly Warning[];
  /** The names in its `!code`s and its calls of macros, with the places of each by offset. */
  readonly mentions: Map<string, Map<number, Place>>;
  /** Missing if the text does not decode. */
  scope?: Scope;
}

export interface Analysis {
  /** The first file, then its modules in the order they were met. */
  readonly files: readonly SourceFile[];
  /** File by file, in source order. A missing `!out` is no error here: a module needs none. */
  readonly diagnostics: readonly Diagnostic[];
}

export class Binding {
  /** For `name = !import < path`: the file, or `null` if it could not be used. */
  module: SourceFile | null | undefined;

  constructor(
    readonly name: Literal<"name">,
    readonly edge: ValueEdge,
    readonly scope: Scope,
  ) {}

  get isMacro(): boolean {
    return carriedName(this.edge) === "!macro";
  }

  /** Whether shorthand made it. No message may name it. */
  get isHidden(): boolean {
    return this.name.shorthand !== undefined;
  }
}

/** A binding needs its edge. An edge needs its ins, and the bindings that its values name. */
export type Vertex = Binding | ValueEdge;

export class Scope {
  readonly bindings: Map<string, Binding> = new Map();
  /** The graph literals written directly in this one. */
  readonly children: Map<Value, Scope> = new Map();
  /** The binding that each name or member in this graph refers to. */
  readonly targets: Map<Value, Binding> = new Map();
  readonly needs: Map<Vertex, readonly Vertex[]> = new Map();
  /** The edges that name this graph's own `!in` or `!recur`. */
  readonly readsInput: Vertex[] = [];
  private inputUsers: Set<Vertex> | undefined;
  /** What `!out` reaches in this graph, needs first. A group of several is recursion. */
  reachable: Vertex[][] = [];
  /** The same of the bindings that `!out` does not reach. */
  unreachable: Vertex[][] = [];
  /** The bindings of outer graphs and of modules that `!out` reaches. */
  readonly captures: Set<Binding> = new Set();
  /** The well-formed `!param` edges of the whole file. */
  readonly parameterUses: ValueEdge[];
  /** For people: the name that this literal is bound to, if it has one. */
  name: string;

  constructor(
    readonly literal: Literal<"graph">,
    readonly parent: Scope | undefined,
  ) {
    this.name = parent ? "graph" : "program";
    this.parameterUses = parent ? parent.parameterUses : [];
  }

  /** What reaches those edges. Only modules and tools ask, once the graph has been checked. */
  get dependsOnInput(): ReadonlySet<Vertex> {
    if (!this.inputUsers) {
      const users = new Set(this.readsInput);
      const isUser = (need: Vertex): boolean => users.has(need);
      for (const group of users.size > 0 ? this.groups() : []) {
        if (group.some((vertex) => this.needs.get(vertex)?.some(isUser))) {
          for (const vertex of group) users.add(vertex);
        }
      }
      this.inputUsers = users;
    }
    return this.inputUsers;
  }

  lookup(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.lookup(name);
  }

  *visibleNames(): Iterable<string> {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      for (const [name, { isHidden }] of scope.bindings) if (!isHidden) yield name;
    }
  }

  /** All vertices, needs first. */
  groups(): Vertex[][] {
    return this.reachable.concat(this.unreachable);
  }
}

/** The graph literal that is the whole of `edge`, if there is one. */
export function graphLiteralOf(edge: ValueEdge): Literal<"graph"> | undefined {
  const whole = edge.from === "value" && !edge.carried && edge.value;
  return whole && whole.kind === "graph" ? whole : undefined;
}

/** The form or builtin that `edge` carries, or the empty string. */
export function carriedName(edge: ValueEdge): string {
  return edge.carried?.kind === "name" ? edge.carried.value : "";
}

export function reservedNames(): string[] {
  return ["!in", ...Object.keys(FORMS), ...Object.keys(BUILTINS)];
}

/** What an unbound name was probably meant to be. */
export function likelyMeaning(
  name: string,
  scope: Scope,
  hostNames: Iterable<string> = [],
): string | undefined {
  const reserved = reservedNames();
  const builtin = [`!${name}`, `!${name.toLowerCase()}`].find((each) => reserved.includes(each));
  if (builtin) return builtin;
  return closest(name, scope.visibleNames()) ?? closest(name, hostNames) ?? familiarName(name);
}

export function unboundHint(name: string, meant: string | undefined): string {
  const fact = `${quoted(name)} is not bound, so it stands for itself.`;
  return meant ? `${fact} Did you mean ${quoted(meant)}?` : fact;
}

/** For a name in a formula that is neither bound, the host's nor a builtin's. */
export function unknownWordHint(word: string, scope: Scope, hostNames: Iterable<string>): string {
  const inArms = [...scope.bindings.values()].filter(({ name }) => name.shorthand === "armName");
  const meant =
    closest(
      word,
      inArms.map(({ name }) => spellingOf(name)),
    ) ??
    likelyMeaning(word, scope, hostNames) ??
    closest(`!${word}`, reservedNames());
  const spelt = meant === "!in" ? "." : meant === "()" ? "null" : meant?.replace("!", "");
  const others = `a key of the input is ${quoted(`.${word}`)}, and text is ${quoted(`"${word}"`)}`;
  if (!spelt) return others;
  const guess = `did you mean ${quoted(spelt)}?`;
  return meant?.startsWith("!") ? `${guess} Else, ${others}` : guess;
}
