// What a library's IR needs beyond an executable's.
import type { TypedFunction, TypedProgram } from "../typed/form.js";
import { calleesOf, functionGroups } from "../typed/walk.js";
import { STATICS } from "./annotate.js";

/**
 * The functions that must check the stack: those that can wait for a call that leads back to them.
 * A recursion through lazy cells is checked by the runtime, which computes them.
 */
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

/** A call of this gives the address of the thread's constants. */
export const FIND_STATICS = "gg.statics";

/**
 * The pointer is aligned, and does not change while the program runs. Unless LLVM is told so, it
 * loads it again after every store, and a recursion that gives constants takes a fifth longer.
 */
const FIND_STATICS_DEFINITION: string = `@${STATICS} = external dso_local thread_local(localdynamic) global i8*
define internal i64 @${FIND_STATICS}() alwaysinline nounwind "tune-cpu"="generic" {
  %copy = load i8*, i8** @${STATICS}, !invariant.load !{}, !align !{i64 8}
  %word = ptrtoint i8* %copy to i64
  ret i64 %word
}`;

/** A library is loaded anywhere and at any time, so its threads' variables have no fixed place. */
export function positionIndependent(module: string): string {
  return module
    .replace(new RegExp(`^declare .*@${FIND_STATICS}\\(.*`, "m"), FIND_STATICS_DEFINITION)
    .replace(/^(@\S+ = (?:external )?dso_local thread_local\()localexec/gm, "$1localdynamic")
    .replace(/^(@__st\w+ = extern_weak) global/gm, "$1 hidden global");
}
