// Walking a borrowed structure and then freeing it goes over it twice. So where a new structure
// dies with such a walk, the call goes to a copy that frees each cell as it passes.
import { findLastUses } from "../../core/last-uses.js";
import {
  type Atom,
  type Block,
  type Instruction,
  type Register,
  register,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import {
  calleesOf,
  copyBlock,
  eachBlock,
  eachInstruction,
  functionGroups,
  sizeOf,
} from "../typed/walk.js";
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

function retarget(
  body: Block,
  targetOf: (call: Instruction & { op: "call" }) => TypedFunction,
): void {
  eachBlock(body, (block) => {
    block.statements = block.statements.map((each) =>
      each.op === "call" ? { ...each, target: targetOf(each) } : each,
    );
  });
}

function consumingCopy(walker: TypedFunction, walked: ReadonlySet<Atom>): TypedFunction {
  const parameters = walker.parameters.map(({ representation }) => register(representation));
  const isConsumed = (_: Register, at: number): boolean =>
    walked.has(walker.parameters[at]) || walker.consumed.has(walker.parameters[at]);
  const copy = {
    ...walker,
    name: `${walker.name}.consuming`,
    parameters,
    consumed: new Set(parameters.filter(isConsumed)),
    body: copyBlock(
      walker.body,
      new Map(walker.parameters.map((each, at) => [each, parameters[at]])),
      true,
    ),
  };
  retarget(copy.body, ({ target }) => (target === walker ? copy : target));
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
