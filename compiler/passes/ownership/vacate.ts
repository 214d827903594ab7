// Lets an element be updated in place inside its array. In `put(m, i, push(m[i], x))` the row is
// shared with `m` until the outer `put` replaces it, so the inner one would copy it. This pass empties
// the slot as soon as nothing reads `m` any more, which leaves the row with one reference:
//
//   row = load m, i                      row = load m, i
//                                      + rest = vacate m, i
//   new = append (reserve row), x        new = append (reserve row), x
//   set (unshare m), i, new              set (unshare rest), i, new
import { findLastUses } from "../../../core/schedule/last-uses.js";
import {
  type Atom,
  type Block,
  type Instruction,
  type Register,
  register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { eachBlock, eachInstruction, functionsOf, isSizeOfArray } from "../../typed/walk.js";

/** How many instructions before a `set` are searched. */
const HORIZON = 400;

function holdsAnywhere(
  instruction: Instruction,
  test: (each: Instruction) => boolean,
  atom?: Atom,
): boolean {
  const inArm = ({ statements, results }: Block): boolean =>
    results.some((each) => each === atom) ||
    statements.some((each) => holdsAnywhere(each, test, atom));
  return test(instruction) || (instruction.arms?.some(inArm) ?? false);
}

/** Whether it could update or reuse a cell that has become unique. */
function mayReuse(instruction: Instruction): boolean {
  return holdsAnywhere(instruction, ({ op }) => ["update", "call", "runtime", "make"].includes(op));
}

/** `statements[at]` unshares an array for the `set` that follows it. */
function vacateBefore(statements: Instruction[], at: number): void {
  const [array] = statements[at].args;
  const index = statements[at + 1].args[1];
  const isBarrier = (each: Instruction): boolean =>
    each.results.some((result) => result === array || result === index) ||
    (!isSizeOfArray(each) && holdsAnywhere(each, ({ args }) => args.includes(array), array));
  let start = at;
  while (start > Math.max(0, at - HORIZON) && !isBarrier(statements[start - 1])) start--;
  if (!statements.slice(start, at).some(mayReuse)) return;
  const rest = register("cell");
  for (let each = start; each <= at; each++) {
    if (statements[each].args[0] === array)
      statements[each] = { ...statements[each], args: [rest] };
  }
  statements.splice(start, 0, {
    op: "update",
    name: "vacate",
    packing: "value",
    args: [array, index],
    results: [rest],
  });
}

function vacateIn({ parameters, body }: TypedFunction): void {
  const sets = new Set<Instruction>();
  eachInstruction(body, (each) => {
    if (each.op === "update" && each.name === "set" && each.packing === "value") sets.add(each);
  });
  if (sets.size === 0) return;
  const { atStatement } = findLastUses<Register, Instruction>(parameters, body);
  eachBlock(body, ({ statements }) => {
    const last = statements.filter(
      (each, at) =>
        sets.has(statements[at + 1]) && atStatement.get(each)?.includes(each.args[0] as Register),
    );
    for (const unshare of last) {
      const set = statements.findIndex(
        (each) => sets.has(each) && each.args[0] === unshare.results[0],
      );
      if (set > 0) vacateBefore(statements, set - 1);
    }
  });
}

export function vacate(program: TypedProgram): void {
  functionsOf(program).forEach(vacateIn);
}
