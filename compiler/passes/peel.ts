// Peels the first round off a loop over arrays. What that round has worked out from values that never
// change (a size, a row, a test of bounds) goes to the other rounds as further arguments. They also
// start from an array that the first round has made unique, which the pass `unique` makes use of.
//
//   loop(a, i, k):                  loop(a, i, k):             loop.rest(a, i, k, row):
//     row = a[i]                      row = a[i]                 use row[k]
//     use row[k]                      use row[k]                 loop.rest(a, i, k + 1, row)
//     loop(a, i, k + 1)               loop.rest(a, i, k + 1, row)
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
  isDoomed,
  isSizeOfArray,
  sizeOf,
} from "../typed/walk.js";

/** In instructions. In a longer round, what peeling saves is too little to be worth a copy. */
const LONGEST_ROUND = 200;

function instructionsOf(block: Block): Instruction[] {
  const all: Instruction[] = [];
  eachInstruction(block, (each) => all.push(each));
  return all;
}

function callsIn(block: Block, self: TypedFunction): Instruction[] {
  return instructionsOf(block).filter((each) => each.op === "call" && each.target === self);
}

/** The instructions that run before each call of `self`, whichever it is. */
function spineOf(block: Block, self: TypedFunction): Instruction[] {
  const spine: Instruction[] = [];
  for (const instruction of block.statements) {
    const looping = instruction.arms?.filter((arm) => callsIn(arm, self).length > 0) ?? [];
    if (looping.length > 0)
      return looping.length === 1 ? [...spine, ...spineOf(looping[0], self)] : spine;
    spine.push(instruction);
  }
  return spine;
}

/** The parameters that, if they are arrays, have the same size in every round. */
function steadyArrays(self: TypedFunction, calls: readonly Instruction[]): Set<Atom> {
  const origins = new Map<Atom, Atom>();
  const originOf = (atom: Atom): Atom => origins.get(atom) ?? atom;
  const visit = ({ statements }: Block): void => {
    for (const instruction of statements) {
      const { args, results, arms } = instruction;
      if (instruction.op === "update" && instruction.name !== "append")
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

/** Those of the spine that give the same in every round. */
function invariantsOf(self: TypedFunction, calls: readonly Instruction[]): Instruction[] {
  const fixed = new Set<Atom>(
    self.parameters.filter((each, at) => calls.every(({ args }) => args[at] === each)),
  );
  const steady = steadyArrays(self, calls);
  const isFixed = (atom: Atom): boolean => atom.kind !== "variable" || fixed.has(atom);
  // A doomed arm was not taken in the first round, and so never is.
  const isFixedArm = (arm: Block): boolean =>
    isDoomed(arm) || (arm.statements.every(isInvariant) && arm.results.every(isFixed));
  const isInvariant = (instruction: Instruction): boolean => {
    const { op, args, results, arms = [] } = instruction;
    const holds =
      (isSizeOfArray(instruction) && steady.has(args[0])) ||
      (["pure", "test", "load", "if"].includes(op) &&
        args.every(isFixed) &&
        arms.every(isFixedArm));
    if (holds) for (const each of results) fixed.add(each);
    return holds;
  };
  return spineOf(self.body, self).filter(isInvariant);
}

function peelLoop(self: TypedFunction): void {
  const invariants = new Set(invariantsOf(self, callsIn(self.body, self)));
  const all = instructionsOf(self.body);
  if (![...invariants].some(isSizeOfArray) && !all.some(({ op }) => op === "update")) return;
  const known = [...invariants].flatMap(({ results }) => results);
  const inputs = [...self.parameters, ...known];
  const parameters = inputs.map(({ representation }) => register(representation));
  const consumed = new Set(parameters.filter((_, at) => self.consumed.has(inputs[at])));
  const rest: TypedFunction = {
    ...self,
    name: `${self.name}.rest`,
    parameters,
    consumed,
    borrowed: new Set<Register>(),
  };
  eachBlock(self.body, (block) => {
    block.statements = block.statements.map((each) =>
      each.op === "call" && each.target === self
        ? { ...each, target: rest, args: [...each.args, ...known] }
        : each,
    );
  });
  const without = (block: Block): Block => ({
    ...block,
    statements: block.statements
      .filter((each) => !invariants.has(each))
      .map((each) =>
        each.op === "if" ? { ...each, arms: [without(each.arms[0]), without(each.arms[1])] } : each,
      ),
  });
  rest.body = copyBlock(
    without(self.body),
    new Map(inputs.map((each, at) => [each, parameters[at]])),
    true,
  );
}

export function peel(program: TypedProgram): void {
  for (const [self, ...others] of functionGroups(program)) {
    const calls = calleesOf(self).filter((callee) => callee === self);
    const jumps = calleesOf(self, true).filter((callee) => callee === self);
    const isLoop = others.length === 0 && calls.length > 0 && calls.length === jumps.length;
    // A row that is held for the whole loop must not keep a stream alive.
    if (isLoop && self.consumed.size === 0 && sizeOf(self.body) <= LONGEST_ROUND) peelLoop(self);
  }
}
