// Takes the checks for overflow off the hot path. Infinity and NaN survive further arithmetic,
// so a run of float operations needs one check, of the results that nothing in the run passes
// on. Only if that fails is the run repeated one by one, to find the edge to blame.
import { FAULTS } from "../../../core/contract/faults.js";
import { FLOAT_OPERATIONS } from "../../runtime-functions.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  intAtom,
  type PureOperation,
  register,
  type TypedProgram,
} from "../../typed/form.js";
import { eachBlock, functionsOf, isDoomed, isHarmless } from "../../typed/walk.js";

type Checked = Instruction & { op: "checked" };

/** The repeat keeps a run's inputs alive, which costs registers if the run is very long. */
const LONGEST_RUN = 48;

function repeatCarefully(run: readonly Checked[]): Block {
  const repeated = new Map<Atom, Atom>();
  const statements = run.map(({ name, args: [site, ...operands], results }): Instruction => {
    const [a, b = a] = operands.map((operand) => repeated.get(operand) ?? operand);
    const result = register("float");
    repeated.set(results[0], result);
    const args = [site, intAtom(FLOAT_OPERATIONS.indexOf(name)), a, b];
    return { op: "runtime", name: "checked_float", args, results: [result] };
  });
  return { statements, results: [], diverges: true };
}

function checkRun(run: readonly Checked[], into: Instruction[]): void {
  const pure = (name: PureOperation, ...args: Atom[]): Atom => {
    const result = register("bool");
    into.push({ op: "pure", name, args, results: [result] });
    return result;
  };
  // A divisor is not passed on: anything over infinity is zero.
  const passedOn = new Set(run.flatMap(({ name, args }) => args.slice(1, name === "fdiv" ? 2 : 3)));
  const [first, ...others] = run
    .map(({ results }) => results[0])
    .filter((each) => !passedOn.has(each));
  const finite = others.reduce(
    (all, each) => pure("and", all, pure("isFinite", each)),
    pure("isFinite", first),
  );
  into.push({ op: "if", args: [finite], results: [], arms: [emptyBlock(), repeatCarefully(run)] });
}

/** If the instruction only finds an index within an array's bounds, the block that refuses one. */
function refusalOfIndex({ arms }: Instruction): Block | undefined {
  if (!arms || arms[0].statements.length > 0) return undefined;
  const [, second] = arms;
  const last = second.statements.at(-1);
  if (last?.op === "fail")
    return last.fault === FAULTS.missingIndex && isDoomed(second) ? second : undefined;
  return last && second.statements.slice(0, -1).every(isHarmless)
    ? refusalOfIndex(last)
    : undefined;
}

function checkBlock(block: Block): void {
  const statements: Instruction[] = [];
  const run: Checked[] = [];
  const endRun = (): void => {
    if (run.length > 0) checkRun(run.splice(0), statements);
  };
  for (const instruction of block.statements) {
    if (instruction.op === "checked") {
      if (run.length === LONGEST_RUN) endRun();
      run.push(instruction);
      statements.push({ ...instruction, op: "pure", args: instruction.args.slice(1) });
    } else {
      // An error may be raised a little late, but not after anything that could be seen.
      const refusal = refusalOfIndex(instruction);
      if (refusal) refusal.statements.unshift(...repeatCarefully(run).statements);
      else if (!isHarmless(instruction)) endRun();
      statements.push(instruction);
    }
  }
  endRun();
  block.statements = statements;
}

export function floatChecks(program: TypedProgram): void {
  for (const { body } of functionsOf(program)) eachBlock(body, checkBlock);
}
