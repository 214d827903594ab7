import { RUNTIME_FUNCTIONS } from "../runtime-functions.js";
import type { Instruction } from "../typed/form.js";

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
