// What can be drawn: a program, or one function in it.
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import type { ArrowSyntax, BindingSyntax, GraphSyntax } from "../../gg/syntax.js";
import { isBinding, partsOf, type Syntax, ungrouped } from "../../gg/syntax-tree.js";

export interface Subject {
  readonly title: string;
  readonly syntax: GraphSyntax | ArrowSyntax;
}

/** Throws a `GingerError` if the text does not parse. */
export function wholeOf(source: Source, syntax: GraphSyntax = parseFile(source)): Subject {
  return { title: source.name, syntax };
}

/** The function that the binding gives a name, if it does. */
export function functionOf({ pattern, edge }: BindingSyntax): Subject | undefined {
  const syntax = ungrouped(edge);
  if (pattern.kind !== "name" || pattern.name === "!out") return undefined;
  const isFunction = syntax.kind === "graph" || syntax.kind === "arrow";
  return isFunction ? { title: pattern.name, syntax } : undefined;
}

/** The functions that have a name. One inside another is `outer.inner`. */
export function functionsIn(syntax: Syntax, prefix: string = ""): Subject[] {
  const found = isBinding(syntax) ? functionOf(syntax) : undefined;
  if (!found) return partsOf(syntax).flatMap((part) => functionsIn(part, prefix));
  const title = prefix + found.title;
  return [{ ...found, title }, ...functionsIn(found.syntax, `${title}.`)];
}
