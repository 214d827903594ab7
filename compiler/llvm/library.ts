// What a library's IR needs beyond an executable's.
import type { TypedFunction, TypedProgram } from "../typed/form.js";
import { calleesOf, functionGroups } from "../typed/walk.js";

/** Those that can wait for a call that leads back to them. The runtime checks for lazy cells. */
export function checkedFunctions(typed: TypedProgram): Set<TypedFunction> {
  return new Set(
    functionGroups(typed).flatMap((group) => {
      const members = new Set(group);
      const count = (each: TypedFunction, onlyTail: boolean): number =>
        calleesOf(each, onlyTail).filter((callee) => members.has(callee)).length;
      // Between functions, a tail call is a jump only within a cycle of tail calls.
      return group.filter(
        (each) => count(each, false) > (group.length > 1 ? 0 : count(each, true)),
      );
    }),
  );
}

/** A library is loaded anywhere and at any time, so its threads' variables have no fixed place. */
export function positionIndependent(module: string): string {
  return module
    .replace(/^(@\S+ = (?:external )?dso_local thread_local\()localexec/gm, "$1localdynamic")
    .replace(/^(@__st\w+ = extern_weak) global/gm, "$1 hidden global");
}
