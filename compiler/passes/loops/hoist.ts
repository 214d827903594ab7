// Takes what never changes out of a loop over arrays: a size, a row, a test of bounds or of packing.
// It is worked out once, ahead of the loop, on the guess that each such test goes the likely way.
// If one does not, the loop runs as written, and fails as written.
//
//   loop(a, i, k):                  loop(a, i, k):                    loop.hoisted(a, i, k, row):
//     test i below size(a)            if i is below size(a)             use row[k]
//     row = a[i]                        loop.hoisted(a, i, k, a[i])     loop.hoisted(a, i, k + 1, row)
//     use row[k]                      else
//     loop(a, i, k + 1)                 loop.plain(a, i, k)
import { blockOf, branch, call, replace } from "../../typed/emit.js";
import {
  type Atom,
  type Instruction,
  type Register,
  register,
  representationOf,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { copyFunction, eachBlock, isSizeOfArray } from "../../typed/walk.js";
import { Updates } from "../ownership/holdings.js";
import { pruneBlock } from "../prune.js";
import { simplifyBlock } from "../simplify.js";
import { type Course, Speculation } from "../speculate.js";
import { callsIn, instructionsOf, shortLoops, steadyArrays } from "./loops.js";

/** Works out what is the same in every round. */
class Invariants extends Speculation {
  private readonly steady: ReadonlySet<Atom>;

  constructor(
    private readonly self: TypedFunction,
    updated: ReadonlySet<Atom>,
  ) {
    super();
    const calls = callsIn(self.body, self);
    this.steady = steadyArrays(self, calls);
    for (const [at, each] of self.parameters.entries()) {
      // A row that is held for the whole loop could not be updated in place.
      if (updated.has(each) || calls.some(({ args }) => args[at] !== each))
        this.twins.set(each, undefined);
    }
    for (const each of self.body.statements) this.visit(each);
  }

  override visit(instruction: Instruction, path?: Atom): void {
    const [array] = instruction.args;
    // Any cell has the word of a size, so it can be read ahead of a test that the cell is an array.
    if (isSizeOfArray(instruction) && this.steady.has(array) && representationOf(array) === "cell")
      this.copy(instruction, [array], path);
    else super.visit(instruction, path);
  }

  protected override courseOf(instruction: Instruction & { op: "if" }, side: number): Course {
    const { arms, likely } = instruction;
    if (likely === (side === 1)) return "barred";
    const [loops, otherLoops] = [side, 1 - side].map(
      (at) => callsIn(arms[at], this.self).length > 0,
    );
    return otherLoops && !loops && !arms[side].diverges
      ? "ignored"
      : super.courseOf(instruction, side);
  }
}

function readsMemory(instruction: Instruction): boolean {
  return instruction.op === "load" || isSizeOfArray(instruction);
}

/** Gives a copy of the loop that relies on the invariants, and the twins that it takes as well. */
function hoistedCopy(self: TypedFunction, { twins, taken }: Invariants): [TypedFunction, Atom[]] {
  const copy = copyFunction(self, "hoisted");
  const originals = instructionsOf(self.body);
  const given = new Map<Atom, { parameter: Register; twin: Atom }>();
  const conditions = new Map<Instruction, Atom | undefined>();
  for (const [at, each] of instructionsOf(copy.body).entries()) {
    conditions.set(each, taken.get(originals[at]));
    for (const [index, result] of each.results.entries()) {
      const twin = twins.get(originals[at].results[index]);
      const isCell = each.op === "box" || each.op === "make" || each.op === "runtime";
      if (twin && !isCell) given.set(result, { parameter: register(result.representation), twin });
    }
  }
  const use = (atom: Atom): Atom => given.get(atom)?.parameter ?? atom;
  eachBlock(copy.body, (block) => {
    block.results = block.results.map(use);
    block.statements = block.statements.map((each) => {
      const condition = conditions.get(each);
      return { ...each, args: condition ? [condition] : each.args.map(use) };
    });
  });
  simplifyBlock(copy.body);
  const used = new Set<Atom>();
  pruneBlock(copy.body, used);
  const needed = [...given.values()].filter(({ parameter }) => used.has(parameter));
  const more = needed.map(({ parameter }) => parameter);
  copy.parameters.push(...more);
  replace(copy.body, (each) =>
    each.op === "call" && each.target === copy
      ? [{ ...each, args: [...each.args, ...more] }]
      : undefined,
  );
  return [copy, needed.map(({ twin }) => twin)];
}

function hoistFrom(self: TypedFunction, updated: ReadonlySet<Atom>): void {
  const invariants = new Invariants(self, updated);
  const { early, passed, twins } = invariants;
  const isHoisted = (each: Instruction): boolean => twins.get(each.results[0]) !== undefined;
  if (!instructionsOf(self.body).some((each) => readsMemory(each) && isHoisted(each))) return;
  const [hoisted, more] = hoistedCopy(self, invariants);
  const plain = copyFunction(self, "plain");
  plain.isRare = true;
  const { parameters } = self;
  const yes = blockOf((arm) => call(arm, hoisted, [...parameters, ...more], true));
  const no = blockOf((arm) => call(arm, plain, parameters, true));
  early.results = [...branch(early, passed, self.results.map(register), yes, no, true)];
  self.body = early;
  simplifyBlock(self.body);
  pruneBlock(self.body, new Set());
}

export function hoist(program: TypedProgram): void {
  const { wanted } = new Updates(program);
  for (const self of shortLoops(program)) hoistFrom(self, wanted);
}
