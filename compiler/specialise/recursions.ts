// Finds each recursion, and the function to blame if it never ends. This comes before inlining,
// which would hide some of the user's functions.
import type { Place } from "../../gg/source.js";
import type { Recursion, TypedFunction } from "../typed/form.js";
import { eachInstruction, functionGroups, referencesOf } from "../typed/walk.js";

function inTextOrder(a: Place, b: Place): number {
  if (a.source.name === b.source.name) return a.span.start - b.span.start;
  return a.source.name < b.source.name ? -1 : 1;
}

/** Whether it keeps a frame while one of `group` runs. A tail call leaves none to blame. */
function waitsFor(self: TypedFunction, group: ReadonlySet<TypedFunction>): boolean {
  let waits = false;
  eachInstruction(self.body, (each) => {
    waits ||= each.op === "call" && !each.tail && group.has(each.target);
    // Opening a lazy list runs its thunk.
    waits ||= each.op === "runtime" && each.name === "open" && self.external;
  });
  return waits;
}

/** The `{` of the first in the text of the user's functions that wait, or else that call a builtin. */
function placeOf(group: ReadonlySet<TypedFunction>): Place | undefined {
  const users = [...group].filter(({ place }) => place);
  const waiting = users.filter((each) => waitsFor(each, group));
  const callsBuiltin = (user: TypedFunction): boolean =>
    referencesOf(user).some((callee) => !callee.place && group.has(callee));
  const [first] = (waiting.length > 0 ? waiting : users.filter(callsBuiltin))
    .flatMap(({ place }) => place ?? [])
    .sort(inTextOrder);
  return first && { ...first, span: { start: first.span.start, end: first.span.start + 1 } };
}

/** Sets each function's `recursion`, and gives them all. Their sites count up from `firstSite`. */
export function markRecursions(entry: TypedFunction, firstSite: number): Recursion[] {
  let nextSite = firstSite;
  return functionGroups({ entry })
    .filter((group) => group.length > 1 || referencesOf(group[0]).includes(group[0]))
    .map((group, index) => {
      const place = placeOf(new Set(group));
      const recursion = { index, place, site: place ? nextSite++ : -1 };
      for (const member of group) member.recursion = recursion;
      return recursion;
    });
}
