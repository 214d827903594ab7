// Guesses which parameters of a recursive function count its rounds, and so are ints.
import type { Block, Operand, Procedure } from "../../core/schedule/code.js";

const COMPARING: ReadonlySet<string> = new Set([
  "!isZero",
  "!lt",
  "!le",
  "!gt",
  "!ge",
  "!eq",
  "!ne",
]);
const STEPPING: ReadonlySet<string> = new Set(["!add", "!sub"]);

function findCounters(procedure: Procedure): number[] {
  const stepped = new Set<Operand>();
  const comparisons: (readonly Operand[])[] = [];
  let recursive = false;
  const visit = (block: Block): void => {
    for (const statement of block.statements) {
      const { args } = statement;
      if (statement.op === "if") statement.arms.forEach(visit);
      if (statement.op === "call" && statement.lambda === procedure.lambda) recursive = true;
      if (statement.op !== "primitive") continue;
      if (COMPARING.has(statement.name)) comparisons.push(args);
      if (STEPPING.has(statement.name) && args.some(({ kind }) => kind === "int")) {
        for (const operand of [...args, ...statement.results]) stepped.add(operand);
      }
    }
  };
  visit(procedure.body);
  if (!recursive) return [];
  const bounds = new Set(comparisons.filter((args) => args.some((arg) => stepped.has(arg))).flat());
  return procedure.parameters.flatMap((each, at) =>
    stepped.has(each) || bounds.has(each) ? [at] : [],
  );
}

const known: WeakMap<Procedure, number[]> = new WeakMap();

/** The parameters that it steps by an int constant, or compares with one that it does. */
export function countersOf(procedure: Procedure): number[] {
  if (!known.has(procedure)) known.set(procedure, findCounters(procedure));
  return known.get(procedure) as number[];
}
