// What stands at an offset of a file, and what it refers to. Names are resolved in the syntax.
import type { SourceFile } from "../../core/check/scope.js";
import type { Place } from "../../gg/source.js";
import { type EdgeSyntax, namesIn } from "../../gg/syntax.js";
import { isBinding, isImport, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { quotedIn } from "../references.js";
import type { View } from "./workspace.js";

export interface Definition {
  /** Of the name in its pattern. */
  readonly place: Place;
  /** What it is bound to, if the name is all of a binding's pattern. */
  readonly edge?: EdgeSyntax;
  readonly module?: SourceFile | null;
}

export interface Cursor {
  /** The innermost syntax there. */
  readonly syntax: Syntax;
  readonly parent?: Syntax;
  readonly visible: ReadonlyMap<string, Definition>;
  /** What that names, if it is bound. On the left of a `.`, and on its path, the import. */
  readonly definition?: Definition;
  readonly isQuoted: boolean;
}

/** What a graph, a `=>` function or an arm of `file` binds. */
function definitionsIn(syntax: Syntax, file: SourceFile): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  const { source, scope } = file;
  const binders =
    syntax.kind === "graph" ? syntax.bindings : syntax.kind === "arrow" ? [syntax] : [];
  for (const binder of binders) {
    const edge = isBinding(binder) && binder.pattern.kind === "name" ? binder.edge : undefined;
    for (const span of namesIn(binder.pattern)) {
      const module = edge && isImport(edge) ? scope?.bindings.get(span.name)?.module : undefined;
      if (!definitions.has(span.name))
        definitions.set(span.name, { place: { source, span }, edge, module });
    }
  }
  return definitions;
}

/** What the outermost graph of an imported file binds. */
export function membersOf(imported: Definition | undefined, view: View): Map<string, Definition> {
  const module = imported?.module;
  const root = module && view.syntax.get(module.source);
  return root ? definitionsIn(root, module) : new Map();
}

function definitionOf(
  path: readonly Syntax[],
  visible: Cursor["visible"],
  view: View,
): Definition | undefined {
  const named = (syntax: Syntax | undefined): Definition | undefined =>
    syntax?.kind === "name" || syntax?.kind === "word" ? visible.get(syntax.name) : undefined;
  const [syntax, parent] = [path[path.length - 1], path.at(-2)];
  if (syntax.kind === "key" && parent?.kind === "path" && parent.steps[0] === syntax) {
    return membersOf(named(parent.base), view).get(syntax.key);
  }
  if (syntax.kind !== "string") return named(syntax);
  const bound = named(path.findLast(isBinding)?.pattern);
  return bound?.module ? bound : undefined;
}

/** Between two parts it is the second, but a name wins over the bracket that follows it. */
function partAt(syntax: Syntax, offset: number): Syntax | undefined {
  const touching = partsOf(syntax).filter(({ start, end }) => start <= offset && offset <= end);
  return touching.findLast(({ kind }) => kind !== "arguments" && kind !== "index") ?? touching[0];
}

/** Nothing if the file does not parse. */
export function cursorAt(view: View, offset: number): Cursor | undefined {
  const [file] = view.files;
  const root = view.syntax.get(file.source);
  if (!root) return undefined;
  const path: Syntax[] = [];
  const visible = new Map<string, Definition>();
  for (let part: Syntax | undefined = root; part; part = partAt(part, offset)) {
    path.push(part);
    const isOnBrace = part.kind === "graph" && (offset === part.start || offset === part.end);
    if (isOnBrace && part !== root) continue;
    for (const [name, definition] of definitionsIn(part, file)) visible.set(name, definition);
  }
  const syntax = path[path.length - 1];
  const isQuoted = path.some((each) => quotedIn(each) === syntax);
  const definition = isQuoted ? undefined : definitionOf(path, visible, view);
  return { syntax, parent: path.at(-2), visible, definition, isQuoted };
}
