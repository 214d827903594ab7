// Walking a borrowed structure and then freeing it goes over it twice. So where a new structure
// dies with such a walk, the call goes to a copy that frees each cell as it passes.
import { findLastUses } from "../../../core/schedule/last-uses.js";
import type { Atom, Instruction, Register, TypedFunction, TypedProgram } from "../../typed/form.js";
import {
  calleesOf,
  copyFunction,
  eachInstruction,
  functionGroups,
  retarget,
  sizeOf,
} from "../../typed/walk.js";
import { borrow } from "./borrow.js";

const LARGEST_COPY = 200;

/** The borrowed parameters whose cells it takes apart, calling itself on their fields. */
function walkedBy(self: TypedFunction): Set<Atom> {
  const roots = new Map<Atom, Atom>();
  const walked = new Set<Atom>();
  eachInstruction(self.body, (instruction) => {
    const { args, results } = instruction;
    if (instruction.op === "load" && instruction.fields)
      roots.set(results[0], roots.get(args[0]) ?? args[0]);
    if (instruction.op !== "call" || instruction.target !== self) return;
    self.parameters.forEach((each, at) => {
      if (self.borrowed.has(each) && roots.get(args[at]) === each) walked.add(each);
    });
  });
  return walked;
}

function consumingCopy(walker: TypedFunction, walked: ReadonlySet<Atom>): TypedFunction {
  const copy = copyFunction(walker, "consuming");
  for (const [at, each] of copy.parameters.entries())
    if (walked.has(walker.parameters[at])) copy.consumed.add(each);
  return copy;
}

export function consume(program: TypedProgram): void {
  const groups = functionGroups(program);
  const walkers = new Map<TypedFunction, { walked: Set<Atom>; copy?: TypedFunction }>();
  for (const [self, ...others] of groups) {
    const walked =
      others.length === 0 && sizeOf(self.body) <= LARGEST_COPY ? walkedBy(self) : undefined;
    if (walked?.size) walkers.set(self, { walked });
  }
  for (const self of groups.flat()) {
    if (!calleesOf(self).some((callee) => callee !== self && walkers.has(callee))) continue;
    const { atStatement } = findLastUses<Register, Instruction>(self.parameters, self.body);
    const fresh = new Set<Atom>();
    eachInstruction(self.body, ({ op, results }) => {
      if (op !== "load") for (const each of results) fresh.add(each);
    });
    retarget(self.body, (call) => {
      const { target, args } = call;
      const walker = target === self ? undefined : walkers.get(target);
      const dies = (arg: Atom): boolean =>
        fresh.has(arg) && atStatement.get(call)?.includes(arg as Register) === true;
      if (
        !walker ||
        !target.parameters.every((each, at) => !walker.walked.has(each) || dies(args[at]))
      )
        return target;
      walker.copy ??= consumingCopy(target, walker.walked);
      return walker.copy;
    });
  }
  if ([...walkers.values()].some(({ copy }) => copy)) borrow(program);
}
