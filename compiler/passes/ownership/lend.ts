// An interpreter's tree and environment are shared, so owning them costs a count at every step. Yet it
// must own them, since now and then it jumps on with a new environment, and nothing can be dropped after
// a jump. So its waiting calls go to a copy that borrows them. Where that copy would jump with something
// of its own, it calls the original, which adds at most one frame to each call that waits.
import { findLastUses } from "../../../core/schedule/last-uses.js";
import {
  type Atom,
  type Call,
  type Instruction,
  isCountedRegister,
  type Register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import {
  copyFunction,
  eachInstruction,
  functionGroups,
  retarget,
  sizeOf,
  tailGroups,
} from "../../typed/walk.js";
import { rebuiltBy } from "./borrow.js";
import { rootsIn } from "./ownership.js";

/** In instructions, for the functions that jump to each other. */
const LARGEST_COPY = 1200;
/** A function that calls itself in fewer places is a walk over one structure, which may die with it. */
const FEWEST_CALLS = 4;

/** The owned parameters that the group's waiting calls mostly fill with a field, or with what lives on. */
function sharedParameters(group: readonly TypedFunction[]): Set<Register> {
  const votes = new Map<Register, number[]>();
  for (const self of group) {
    const rootOf = rootsIn(self);
    const { atStatement } = findLastUses<Register, Instruction>(self.parameters, self.body);
    eachInstruction(self.body, (call) => {
      if (call.op !== "call" || call.tail || !group.includes(call.target)) return;
      call.args.forEach((arg, at) => {
        const parameter = call.target.parameters[at];
        const isShared = rootOf(arg) !== arg || !atStatement.get(call)?.includes(arg as Register);
        if (isCountedRegister(arg))
          votes.set(parameter, [...(votes.get(parameter) ?? []), Number(isShared)]);
      });
    });
  }
  return new Set(
    group.flatMap((self) => {
      const rebuilt = rebuiltBy(self);
      return self.parameters.filter((each) => {
        const cast = votes.get(each) ?? [];
        const isFree = !self.borrowed.has(each) && !self.consumed.has(each) && !rebuilt.has(each);
        return (
          isFree && cast.length >= FEWEST_CALLS && 3 * cast.filter(Boolean).length >= cast.length
        );
      });
    }),
  );
}

/** Whether it copies a whole array or string unless that is unique, as a lent one is not. */
function growsInPlace(instruction: Instruction): boolean {
  if (instruction.op === "runtime")
    return instruction.name === "append" || instruction.name === "array_pop";
  return instruction.op === "update";
}

function lendIn(group: readonly TypedFunction[], recursion: readonly TypedFunction[]): void {
  if (group.reduce((sum, { body }) => sum + sizeOf(body), 0) > LARGEST_COPY) return;
  const shared = sharedParameters(group);
  if (shared.size === 0) return;
  let grows = false;
  for (const { body } of functionGroups({ entry: group[0] }).flat())
    eachInstruction(body, (each) => {
      grows ||= growsInPlace(each);
    });
  if (grows) return;

  const copies = new Map(group.map((self) => [self, copyFunction(self, "lent")]));
  for (const [self, copy] of copies)
    for (const [at, each] of self.parameters.entries())
      if (shared.has(each)) copy.borrowed.add(copy.parameters[at]);
  const lent = ({ target }: Call): TypedFunction => copies.get(target) ?? target;
  for (const [self, copy] of copies) {
    const rootOf = rootsIn(copy);
    retarget(copy.body, (call) => {
      const { borrowed, parameters } = lent(call);
      const isDropped = (arg: Atom, at: number): boolean =>
        isCountedRegister(arg) && borrowed.has(parameters[at]) && !copy.borrowed.has(rootOf(arg));
      if (!call.tail || !call.args.some(isDropped)) return lent(call);
      return call.target === copy ? self : call.target;
    });
  }
  for (const { body } of recursion)
    retarget(body, (call) => (call.tail ? call.target : lent(call)));
}

export function lend(program: TypedProgram): void {
  for (const recursion of functionGroups(program)) {
    const groups = tailGroups(recursion);
    for (const group of new Set(recursion.map((each) => groups.get(each) as TypedFunction[])))
      lendIn(group, recursion);
  }
}
