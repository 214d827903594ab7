// Finds the parameters that a function only looks at. Its caller keeps those alive, so walking
// a structure touches no reference count.
import {
  type Atom,
  type Block,
  isCountedRegister,
  type Register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { calleesOf, functionsOf, isDoomed, tailGroups } from "../../typed/walk.js";
import { callsIn } from "../loops/loops.js";
import { Updates } from "./holdings.js";
import { rootsIn, takesOver } from "./ownership.js";

/**
 * A function that calls itself in more places than this for each cell that it could reuse, as an
 * interpreter does, gains more by borrowing its parameter than by building in it.
 */
const CALLS_PER_REUSE = 4;

/** The parameters with a cell that it takes apart, and then could build a new one in. */
function rebuiltBy(self: TypedFunction): Set<Register> {
  const rootOf = rootsIn(self);
  const reuses = new Map<Atom, number>();
  const visit = (block: Block, before: ReadonlyMap<Atom, number>): void => {
    if (isDoomed(block)) return;
    const opened = new Map(before);
    for (const each of block.statements) {
      for (const arm of each.arms ?? []) visit(arm, opened);
      if (each.op === "load" && each.fields) opened.set(each.args[0], each.fields.length);
      if (each.op !== "make") continue;
      const fitting = [...opened].filter(([, size]) => size === each.args.length);
      for (const root of new Set(fitting.map(([cell]) => rootOf(cell))))
        reuses.set(root, (reuses.get(root) ?? 0) + 1);
    }
  };
  if (self.parameters.some(isCountedRegister)) visit(self.body, new Map());
  const calls = callsIn(self.body, self);
  return new Set(
    self.parameters.filter((each, at) => {
      const count = reuses.get(each) ?? 0;
      // What every call of itself passes on unchanged stays shared.
      const isUnchanged = calls.length > 0 && calls.every(({ args }) => args[at] === each);
      return count > 0 && count * CALLS_PER_REUSE >= calls.length && !isUnchanged;
    }),
  );
}

/** Makes owned every parameter, of `self` or a callee, that cannot stay borrowed. */
function review(
  self: TypedFunction,
  isJump: (target: TypedFunction) => boolean,
  own: (owner: TypedFunction, parameter: Register) => void,
): void {
  const rootOf = rootsIn(self);
  const visit = (block: Block): void => {
    if (isDoomed(block)) return;
    for (const instruction of block.statements) {
      const { op, args, arms } = instruction;
      arms?.forEach(visit);
      // The call of the plain function, in the other arm, decides.
      if (op === "call" && instruction.target.splits && !self.splits) continue;
      args.forEach((arg, at) => {
        // Storing a field costs one count either way; handing it on may let it be updated in place.
        if (takesOver(instruction, at))
          own(
            self,
            op === "make" || op === "store" || (op === "update" && at > 0)
              ? (arg as Register)
              : rootOf(arg),
          );
        if (op !== "call" || !instruction.tail || !isJump(instruction.target)) return;
        // Nothing can be dropped after a jump.
        const { target } = instruction;
        if (isCountedRegister(arg) && !self.borrowed.has(rootOf(arg)))
          own(target, target.parameters[at]);
      });
    }
    for (const result of block.results) own(self, result as Register);
  };
  visit(self.body);
}

export function borrow(program: TypedProgram): void {
  const functions = functionsOf(program);
  const { wanted } = new Updates(program);
  const groups = tailGroups(functions);
  const callers = new Map(functions.map((each) => [each, new Set<TypedFunction>()]));
  for (const self of functions) {
    for (const callee of calleesOf(self)) callers.get(callee)?.add(self);
    const rebuilt = rebuiltBy(self);
    self.borrowed = new Set(
      self.parameters.filter(
        (each) =>
          isCountedRegister(each) &&
          !self.consumed.has(each) &&
          !rebuilt.has(each) &&
          !wanted.has(each),
      ),
    );
  }
  const pending = new Set(functions);
  const own = (owner: TypedFunction, parameter: Register): void => {
    if (!owner.borrowed.delete(parameter)) return;
    pending.add(owner);
    for (const caller of callers.get(owner) ?? []) pending.add(caller);
  };
  for (const self of pending) {
    pending.delete(self);
    review(self, (target) => groups.get(target) === groups.get(self), own);
  }
}
