// Tells which branch of an `!if`, or which arm of a `!match`, a call took. The fate of a branch's edge
// does not show that, since equal edges are one: in `match(x, 1 => 2, 2 => 1)` the tests use both results.

import { isBuiltin } from "../../core/builtins/builtins.js";
import { carriedName, type Vertex } from "../../core/check/scope.js";
import { partsOf, type Syntax } from "../../gg/syntax-tree.js";
import type { ValueEdge } from "../../gg/value.js";
import { inputsFirst } from "../../graph/order.js";
import { branchesOf, type Choice, choiceIn } from "../draw/choices.js";
import type { Fate } from "./replay.js";
import { truthOf } from "./sketch.js";

export function choicesIn(root: Syntax): Choice[] {
  return inputsFirst(root, partsOf).flatMap((syntax) => choiceIn(syntax) ?? []);
}

/** A literal, a quoted name, `()` or a builtin such as `!true`. */
export function isConstant(edge: ValueEdge): boolean {
  if (edge.carried) return carriedName(edge) === "!quote";
  if (edge.from === "tuple") return edge.ins.length === 0;
  return edge.value.kind === "name" ? isBuiltin(edge.value.value) : edge.value.kind !== "graph";
}

/** The number of the branch that an `!if` went on to, or -1 if it did not get so far. */
function branchTaken({ ins }: ValueEdge, fates: ReadonlyMap<Vertex, Fate>): number {
  for (let at = 0; at < ins.length - 1; at += 2) {
    const fate = fates.get(ins[at]);
    const truth = typeof fate === "object" ? truthOf(fate.value) : undefined;
    if (truth !== false) return truth ? at / 2 : -1;
  }
  return (ins.length - 1) / 2;
}

/**
 * For each of `results`, whether `choice` went on to it. A `!match` is a tree of `!if`s. Where that
 * is more than one level deep, arms with equal results cannot be told apart, and are taken together.
 */
export function taken(
  choice: ValueEdge,
  results: readonly ValueEdge[],
  fates: ReadonlyMap<Vertex, Fate>,
): boolean[] {
  let reached: ValueEdge | undefined = fates.has(choice) ? choice : undefined;
  while (reached && carriedName(reached) === "!if" && !results.includes(reached)) {
    const branches: ValueEdge[] = branchesOf(reached.ins);
    const number = branchTaken(reached, fates);
    if (results.every((result, at) => result === branches[at]))
      return results.map((_, at) => at === number);
    reached = number < 0 ? undefined : branches[number];
  }
  return results.map((result) => result === reached);
}
