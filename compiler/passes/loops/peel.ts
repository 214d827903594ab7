// Peels the first round off a loop over arrays. What that round has worked out from values that never
// change (a size, a row, a test of bounds) goes to the other rounds as further arguments.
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
} from "../../typed/form.js";
import { copyBlock, eachBlock, isDoomed, isSizeOfArray } from "../../typed/walk.js";
import { callsIn, instructionsOf, shortLoops, spineOf, steadyArrays } from "./loops.js";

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
  shortLoops(program).forEach(peelLoop);
}
