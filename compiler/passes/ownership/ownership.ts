import { RUNTIME_FUNCTIONS } from "../../runtime-functions.js";
import type { Atom, Instruction, Register, TypedFunction } from "../../typed/form.js";
import { eachInstruction } from "../../typed/walk.js";

/** Whether the instruction takes over a reference to its argument `at`, or only looks at it. */
export function takesOver(instruction: Instruction, at: number): boolean {
  switch (instruction.op) {
    case "make":
    case "store":
    case "update":
      return true;
    case "runtime":
      return RUNTIME_FUNCTIONS[instruction.name].parameters[at] === "owned";
    case "call":
      return !instruction.target.borrowed.has(instruction.target.parameters[at]);
    default:
      return false;
  }
}

/** For a field that was loaded, the value that it was ultimately loaded from. */
export function rootsIn({ body }: TypedFunction): (atom: Atom) => Register {
  const roots = new Map<Atom, Atom>();
  const rootOf = (atom: Atom): Register => (roots.get(atom) ?? atom) as Register;
  eachInstruction(body, ({ op, args, results }) => {
    if (op === "load") roots.set(results[0], rootOf(args[0]));
  });
  return rootOf;
}
