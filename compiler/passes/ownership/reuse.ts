// Lets a new cell take the place of a unique one of its size that has just died, so that a
// functional update of unshared data runs in place.
import {
  type Block,
  type Instruction,
  type Register,
  register,
  type TypedProgram,
} from "../../typed/form.js";
import { eachBlock, functionsOf, isDoomed } from "../../typed/walk.js";

/** How many instructions of one block are searched for a cell to make. */
const HORIZON = 100;

/** Gives `spare` to the first cell of `size` on each path from `start`, if any path has one. */
function place(block: Block, start: number, spare: Register, size: number): boolean {
  const { statements } = block;
  if (isDoomed(block)) return false;
  for (let at = start; at < Math.min(statements.length, start + HORIZON); at++) {
    const instruction = statements[at];
    if (instruction.op === "make" && !instruction.reuses && instruction.args.length === size) {
      statements[at] = { ...instruction, reuses: true, args: [...instruction.args, spare] };
      return true;
    }
    const unused = instruction.arms?.filter((arm) => !place(arm, 0, spare, size));
    if (!unused || unused.length === 2) continue;
    const discard: Instruction = { op: "discard", size, args: [spare], results: [] };
    for (const arm of unused) if (!isDoomed(arm)) arm.statements.unshift(discard);
    return true;
  }
  return false;
}

function reuseIn(block: Block): void {
  block.statements.forEach((instruction, at) => {
    if (instruction.op !== "release") return;
    const spare = register("word");
    if (place(block, at + 1, spare, instruction.fields.length)) {
      block.statements[at] = { ...instruction, results: [spare] };
    }
  });
}

export function reuse(program: TypedProgram): void {
  for (const { body } of functionsOf(program)) eachBlock(body, reuseIn);
}
