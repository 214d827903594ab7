// Removes the test of an array's count where it is known to be one: the array has just been made or
// updated, and has only been read since. That carries into a function if it holds at every call.
import type { Atom, Block, Instruction, TypedFunction, TypedProgram } from "../../typed/form.js";
import { eachBlock, eachInstruction, functionsOf } from "../../typed/walk.js";

const MAKERS: ReadonlySet<string> = new Set([
  "array_fill",
  "array_spread",
  "array_extend",
  "array_pop",
  "array_slice",
  "array_widen",
]);

function givesUnique(instruction: Instruction, unique: ReadonlySet<Atom>): boolean {
  if (instruction.op === "runtime") return MAKERS.has(instruction.name);
  return (
    instruction.op === "update" &&
    (instruction.name !== "vacate" || unique.has(instruction.args[0]))
  );
}

function isUnshare(instruction: Instruction): boolean {
  return instruction.op === "update" && instruction.name === "unshare";
}

/** Shows `see` each instruction with the arrays that are unique before it. Changes `unique`. */
function follow(
  { statements }: Block,
  unique: Set<Atom>,
  see: (instruction: Instruction, unique: ReadonlySet<Atom>) => void,
): void {
  for (const instruction of statements) {
    const { op, args, results, arms } = instruction;
    see(instruction, unique);
    if (arms) {
      const ends = arms.flatMap((arm) => {
        const after = new Set(unique);
        follow(arm, after, see);
        return arm.diverges ? [] : [{ arm, after }];
      });
      for (const each of unique)
        if (ends.some(({ after }) => !after.has(each))) unique.delete(each);
      for (const [at, each] of results.entries())
        if (ends.every(({ arm, after }) => after.has(arm.results[at]))) unique.add(each);
      continue;
    }
    if (givesUnique(instruction, unique)) unique.add(results[0]);
    if (op !== "pure" && op !== "load" && op !== "test")
      for (const each of args) unique.delete(each);
  }
}

/** Starts from all owned parameters, and strikes out those that some call does not bear out. */
function uniqueParameters(functions: readonly TypedFunction[], entry: TypedFunction): Set<Atom> {
  const assumed = new Set<Atom>(
    functions.flatMap((self) =>
      self.external || self === entry
        ? []
        : self.parameters.filter((each) => !self.borrowed.has(each)),
    ),
  );
  for (let before = -1; before !== assumed.size; ) {
    before = assumed.size;
    for (const { parameters, body } of functions) {
      follow(body, new Set(parameters.filter((each) => assumed.has(each))), (call, unique) => {
        if (call.op !== "call") return;
        call.args.forEach((arg, at) => {
          if (!unique.has(arg) || call.args.indexOf(arg) !== call.args.lastIndexOf(arg))
            assumed.delete(call.target.parameters[at]);
        });
      });
    }
  }
  return assumed;
}

export function unique(program: TypedProgram): void {
  const functions = functionsOf(program);
  const updating = new Set<TypedFunction>();
  for (const self of functions)
    eachInstruction(self.body, (each) => isUnshare(each) && updating.add(self));
  if (updating.size === 0) return;
  const assumed = uniqueParameters(functions.reverse(), program.entry);
  for (const { parameters, body } of updating) {
    const needless = new Map<Atom, Atom>();
    follow(body, new Set(parameters.filter((each) => assumed.has(each))), (each, known) => {
      if (isUnshare(each) && known.has(each.args[0])) needless.set(each.results[0], each.args[0]);
    });
    eachBlock(body, (block) => {
      block.statements = block.statements
        .filter(({ results }) => !needless.has(results[0]))
        .map((each) => ({ ...each, args: each.args.map((arg) => needless.get(arg) ?? arg) }));
    });
  }
}
