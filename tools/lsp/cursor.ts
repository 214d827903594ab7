// What stands at an offset of a file, and what it refers to.
import type { Binding, Scope } from "../../core/scope.js";
import { desugarGraph } from "../../gg/desugar/desugar.js";
import type { Place } from "../../gg/source.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import { applies, isBinding, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import type { View } from "./workspace.js";

export interface Cursor {
  /** The innermost syntax there. */
  readonly syntax: Syntax;
  readonly scope: Scope;
  /** What that names, if it is bound. On the left of a `.`, and on its path, the import. */
  readonly binding?: Binding;
}

/** Equal edges are one, so a graph literal that is written twice has the scope of the first. */
function scopeOf(graph: GraphSyntax, parent: Scope): Scope {
  const children = [...parent.children.values()];
  const own = children.find(({ literal }) => literal.place?.span.start === graph.start);
  if (own) return own;
  const ignore = (): undefined => undefined;
  const options = { hostNames: new Set<string>(), fragment: true, refuse: ignore, warn: ignore };
  const written = desugarGraph(graph, (parent.literal.place as Place).source, options);
  return children.find(({ literal }) => literal.equals(written)) ?? parent;
}

function bindingOf(path: readonly Syntax[], scope: Scope): Binding | undefined {
  const [syntax, parent] = [path[path.length - 1], path.at(-2)];
  if (isBinding(syntax)) return undefined;
  if (syntax.kind === "key" && parent?.kind === "path" && parent.base?.kind === "name") {
    return scope.lookup(parent.base.name)?.module?.scope?.bindings.get(syntax.key);
  }
  if (syntax.kind === "string") {
    const { pattern } = path.findLast(isBinding) ?? {};
    const binding = pattern?.kind === "name" ? scope.bindings.get(pattern.name) : undefined;
    return binding?.module ? binding : undefined;
  }
  const isQuoted =
    parent?.kind === "chain" && parent.operand === syntax && applies(parent, "!quote");
  return syntax.kind === "name" && !isQuoted ? scope.lookup(syntax.name) : undefined;
}

/** Nothing if the file does not parse. */
export function cursorAt({ files: [file], syntax }: View, offset: number): Cursor | undefined {
  let { scope } = file;
  const root = syntax.get(file.source);
  if (!scope || !root) return undefined;
  const path: Syntax[] = [];
  const holds = ({ start, end }: Syntax): boolean => start <= offset && offset <= end;
  for (let part: Syntax | undefined = root; part; part = partsOf(part).find(holds)) {
    const inside = part.start < offset && offset < part.end;
    if (part !== root && "bindings" in part && inside) scope = scopeOf(part, scope);
    path.push(part);
  }
  return { syntax: path[path.length - 1], scope, binding: bindingOf(path, scope) };
}
