// The names that a file uses and does not bind.
import type { Literal, Value } from "../../gg/value.js";
import { inputsFirst } from "../../graph/order.js";
import { Binding, carriedName, type Scope } from "./scope.js";

/** A graph and all those inside it. */
export function scopesIn(root: Scope): Scope[] {
  return inputsFirst(root, (scope) => [...scope.children.values()]);
}

/** The values that a graph's edges read or carry. */
export function* valuesIn(scope: Scope): Iterable<Value> {
  for (const edge of scope.needs.keys()) {
    if (edge instanceof Binding) continue;
    if (edge.carried) yield edge.carried;
    if (edge.from === "value" && carriedName(edge) !== "!quote") yield edge.value;
  }
}

export interface FreeName {
  readonly name: Literal<"name">;
  readonly scope: Scope;
}

/** The first use in each graph of each name that is neither bound, reserved nor quoted. */
export function freeNames(root: Scope): FreeName[] {
  const startOf = (value: Value): number => value.place?.span.start ?? 0;
  return scopesIn(root).flatMap((scope) => {
    const first = new Map<string, Literal<"name">>();
    for (const value of valuesIn(scope)) {
      if (value.kind !== "name" || value.value.startsWith("!") || scope.targets.has(value))
        continue;
      const other = first.get(value.value);
      if (!other || startOf(value) < startOf(other)) first.set(value.value, value);
    }
    return Array.from(first.values(), (name) => ({ name, scope }));
  });
}
