// Which names a piece of syntax takes from around it. Tools ask this of the text, not of the graph,
// where shorthand has renamed and moved them.
import type { Span } from "../gg/source.js";
import { type NameSyntax, namesIn } from "../gg/syntax.js";
import { applies, partsOf, type Syntax, ungrouped } from "../gg/syntax-tree.js";

export interface Reference extends Span {
  readonly name: string;
}

/** The names that a graph, a `=>` function or an arm binds. */
export function namesBoundBy(syntax: Syntax): NameSyntax[] {
  if (syntax.kind === "graph") return syntax.bindings.flatMap(({ pattern }) => namesIn(pattern));
  return syntax.kind === "arrow" ? namesIn(syntax.pattern) : [];
}

/** The name that `!quote` is applied to here, which refers to nothing. */
export function quotedIn(syntax: Syntax): Syntax | undefined {
  if (syntax.kind === "chain" && applies(syntax, "!quote")) return ungrouped(syntax.operand);
  if (syntax.kind !== "path" || syntax.base?.kind !== "word") return undefined;
  const [step] = syntax.steps;
  return syntax.base.name === "quote" && step.kind === "arguments" ? step.elements[0] : undefined;
}

const known: WeakMap<Syntax, readonly Reference[]> = new WeakMap();

/** The first use of each name that is not bound inside. A `.` or a `.key` is a use of `!in`. */
export function freeReferences(root: Syntax): readonly Reference[] {
  const remembered = known.get(root);
  if (remembered) return remembered;
  const seen = new Set(namesBoundBy(root).map(({ name }) => name));
  if (root.kind === "graph") seen.add("!in");
  const found: Reference[] = [];
  const quoted = new Set<Syntax | undefined>();
  const use = (name: string, { start, end }: Span): void => {
    if (!seen.has(name)) found.push({ name, start, end });
    seen.add(name);
  };
  const visit = (syntax: Syntax): void => {
    if (syntax.kind === "name" || syntax.kind === "word") {
      if (syntax.name !== "_" && !quoted.has(syntax)) use(syntax.name, syntax);
    } else if (syntax.kind === "keyword") {
      if (syntax.means === "!in") use("!in", syntax);
    } else if (syntax !== root && (syntax.kind === "graph" || syntax.kind === "arrow")) {
      for (const each of freeReferences(syntax)) use(each.name, each);
    } else {
      if (syntax.kind === "path" && !syntax.base) use("!in", syntax.steps[0]);
      quoted.add(quotedIn(syntax));
      for (const part of partsOf(syntax)) visit(part);
    }
  };
  visit(root);
  known.set(root, found);
  return found;
}
