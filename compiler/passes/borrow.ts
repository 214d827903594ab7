// Finds the parameters that a function only looks at. Its caller keeps those alive, so walking
// a structure touches no reference count.
import {
  type Atom,
  type Block,
  isCounted,
  isCountedRegister,
  type Register,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import { calleesOf, functionsOf, isDoomed, tailGroups } from "../typed/walk.js";
import { takesOver } from "./ownership.js";

/** Makes owned every parameter, of `self` or a callee, that cannot stay borrowed. */
function review(
  self: TypedFunction,
  isJump: (target: TypedFunction) => boolean,
  own: (owner: TypedFunction, parameter: Register) => void,
): void {
  /** For a field that was loaded, the value that it was ultimately loaded from. */
  const roots = new Map<Atom, Atom>();
  const rootOf = (atom: Atom): Register => (roots.get(atom) ?? atom) as Register;
  const opened: [Register, number][] = [];
  const madeSizes = new Set<number>();
  /** The parameters that every call of itself passes on unchanged, and so stay shared. */
  let unchanged: readonly Atom[] | undefined;

  const visit = (block: Block): void => {
    if (isDoomed(block)) return;
    for (const instruction of block.statements) {
      const { op, args, results, arms } = instruction;
      arms?.forEach(visit);
      if (op === "make") madeSizes.add(args.length);
      if (op === "call" && instruction.target === self) {
        unchanged = (unchanged ?? self.parameters).filter(
          (each) => args[self.parameters.indexOf(each as Register)] === each,
        );
      }
      if (op === "load") {
        roots.set(results[0], rootOf(args[0]));
        if (instruction.fields) opened.push([rootOf(args[0]), instruction.fields.length]);
      }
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
  for (const [root, size] of opened)
    if (madeSizes.has(size) && !unchanged?.includes(root)) own(self, root);
}

export function borrow(program: TypedProgram): void {
  const functions = functionsOf(program);
  const groups = tailGroups(functions);
  const callers = new Map(functions.map((each) => [each, new Set<TypedFunction>()]));
  for (const self of functions) {
    for (const callee of calleesOf(self)) callers.get(callee)?.add(self);
    self.borrowed = new Set(
      self.parameters.filter((each) => isCounted(each.representation) && !self.consumed.has(each)),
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
