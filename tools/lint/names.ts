// Warnings about names: one that is not bound, and a binding that is not used.
import { scopesIn, valuesIn } from "../../core/check/free-names.js";
import { Binding, type Scope, type Vertex } from "../../core/check/scope.js";
import { quoted, type Warning, warning } from "../../gg/diagnostic.js";

/** Whether another file may use this binding of a file's own graph. */
export function isExport(binding: Binding): boolean {
  const hidden = /^[_!]/.test(binding.name.value) || binding.module !== undefined;
  return !hidden && !binding.scope.dependsOnInput.has(binding);
}

/** Every binding that some edge names, whether or not anything needs that edge. */
function namedBindings(scopes: readonly Scope[]): Set<Binding | undefined> {
  const named = new Set<Binding | undefined>();
  for (const scope of scopes) {
    for (const value of valuesIn(scope)) {
      const isMember = value.kind === "member";
      named.add(isMember ? scope.lookup(value.value.split(".")[0]) : scope.targets.get(value));
    }
  }
  return named;
}

/** The groups of graphs that call each other, but that nothing else needs. */
function closedCircles(scope: Scope): Binding[][] {
  const groups = scope.groups().filter((group) => group.length > 1);
  if (groups.length === 0) return [];
  const circleOf = new Map(groups.flatMap((group) => group.map((vertex) => [vertex, group])));
  const closed = new Set<Vertex[] | undefined>(groups);
  for (const [vertex, needs] of scope.needs) {
    for (const need of needs) {
      if (circleOf.get(need) !== circleOf.get(vertex)) closed.delete(circleOf.get(need));
    }
  }
  return groups
    .filter((group) => closed.has(group))
    .map((group) => group.filter((vertex) => vertex instanceof Binding));
}

function unusedHint({ name, edge, scope }: Binding): string {
  if (name.value === "out" && !scope.bindings.has("!out")) return "write `!out`, with the `!`";
  // The edges that a pattern stands for point at its start, and any other comes after the name.
  const first = edge.carried ?? (edge.from === "value" ? edge.value : undefined);
  const inPattern = (first?.place?.span.start ?? Infinity) <= (name.place?.span.start ?? 0);
  return inPattern ? "write `_` in its place" : "nothing needs it, so it is never evaluated";
}

/** Of a chain of unused bindings only the last is reported, since that is the one to look at. */
export function unusedBindings(
  root: Scope,
  isModule: boolean,
  mentions: Iterable<string>,
): Warning[] {
  // What a macro does with a name is not known here.
  const mentioned = new Set(Array.from(mentions, (name) => name.split(".")[0]));
  const scopes = scopesIn(root);
  const named = namedBindings(scopes);
  const isWanted = (binding: Binding): boolean => {
    if (binding.name.value === "!out" || binding.isHidden) return true;
    if (mentioned.has(binding.name.value)) return true;
    return isModule && binding.scope === root
      ? isExport(binding) || root.dependsOnInput.has(binding)
      : binding.name.value.startsWith("_");
  };
  const unused = (binding: Binding, how: string): Warning => {
    const { value, place } = binding.name;
    return warning("unused", place, `${quoted(value)} ${how}`, unusedHint(binding));
  };
  return scopes.flatMap((scope) => [
    ...[...scope.bindings.values()]
      .filter((binding) => !named.has(binding) && !isWanted(binding))
      .map((binding) => unused(binding, "is never used")),
    ...closedCircles(scope)
      .filter((circle) => !circle.some(isWanted))
      .flatMap((circle) =>
        circle.map((binding) => unused(binding, "is used only by its own recursion")),
      ),
  ]);
}
