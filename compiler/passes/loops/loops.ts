// What the passes on loops share. A loop is a function that calls itself only in tail position.
import type {
  ArrayUpdate,
  Atom,
  Block,
  Instruction,
  TypedFunction,
  TypedProgram,
} from "../../typed/form.js";
import { calleesOf, eachInstruction, functionGroups, usualSizeOf } from "../../typed/walk.js";

/** In instructions. In a longer round, a few tests cost too little to be worth a copy of it. */
const LONGEST_ROUND = 200;

export function instructionsOf(block: Block): Instruction[] {
  const all: Instruction[] = [];
  eachInstruction(block, (each) => all.push(each));
  return all;
}

export function callsIn(block: Block, self: TypedFunction): Instruction[] {
  return instructionsOf(block).filter((each) => each.op === "call" && each.target === self);
}

/** The instructions that run before each call of `self`, whichever it is. */
export function spineOf(block: Block, self: TypedFunction): Instruction[] {
  const spine: Instruction[] = [];
  for (const instruction of block.statements) {
    const looping = instruction.arms?.filter((arm) => callsIn(arm, self).length > 0) ?? [];
    if (looping.length > 0)
      return looping.length === 1 ? [...spine, ...spineOf(looping[0], self)] : spine;
    spine.push(instruction);
  }
  return spine;
}

/** The parameters that, if they are arrays, have the same size in every round: by default their own. */
export function steadyArrays(
  self: TypedFunction,
  calls: readonly Instruction[],
  keepsSize: (name: ArrayUpdate) => boolean = (name) => name !== "append",
): Set<Atom> {
  const origins = new Map<Atom, Atom>();
  const originOf = (atom: Atom): Atom => origins.get(atom) ?? atom;
  const visit = ({ statements }: Block): void => {
    for (const instruction of statements) {
      const { args, results, arms } = instruction;
      if (instruction.op === "update" && keepsSize(instruction.name))
        origins.set(results[0], originOf(args[0]));
      if (!arms || arms.some((arm) => arm.diverges)) continue;
      arms.forEach(visit);
      results.forEach((result, at) => {
        const [yes, no] = arms.map((arm) => originOf(arm.results[at]));
        if (yes === no) origins.set(result, yes);
      });
    }
  };
  visit(self.body);
  return new Set(
    self.parameters.filter((each, at) => calls.every(({ args }) => originOf(args[at]) === each)),
  );
}

/** The loops that are worth copying. */
export function shortLoops(program: TypedProgram): TypedFunction[] {
  return functionGroups(program).flatMap(([self, ...others]) => {
    const calls = calleesOf(self).filter((callee) => callee === self);
    const jumps = calleesOf(self, true).filter((callee) => callee === self);
    const isLoop = others.length === 0 && calls.length > 0 && calls.length === jumps.length;
    // A row that is held for the whole loop must not keep a stream alive.
    return isLoop &&
      !self.isRare &&
      self.consumed.size === 0 &&
      usualSizeOf(self.body) <= LONGEST_ROUND
      ? [self]
      : [];
  });
}
