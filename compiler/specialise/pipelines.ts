// Finds, in scheduled code, lists that are mapped or filtered only to be folded at once.
//
// `!sum < !map < (f, !filter < (p, xs))` is scheduled as on the left. This module finds the
// pipeline in it, with the stages `filter` and `map` and the fold `sum`. Then fusion.ts makes
// what is on the right, which builds no list:
//
//   kept   = call filter(p, xs)          total = call reduce(add, 0, xs)
//            check !map(f, kept)
//   mapped = call map(f, kept)           where add(sum, x) is
//            check !sum(mapped)            if p(x) then sum + f(x) else sum
//   total  = call sum(mapped)

import type { Block, Call, Operand, Procedure, Statement } from "../../core/schedule/code.js";
import { wholeLibrary } from "./library.js";

const STAGES = ["map", "filter", "lazyMap", "lazyFilter", "flatMap"] as const;
const FOLDS = ["reduce", "sum", "size", "count", "minOfSeq", "maxOfSeq", "toArray"] as const;

/** A call of a builtin from `std/`. Its arguments start with the site, and end with the seq. */
export interface Link<Name> {
  readonly name: Name;
  readonly call: Call;
}

export interface Pipeline {
  readonly stages: readonly Link<(typeof STAGES)[number]>[];
  readonly fold: Link<(typeof FOLDS)[number]>;
}

function linkOf<Name extends string>(
  statement: Statement | undefined,
  names: readonly Name[],
): Link<Name> | undefined {
  if (statement?.op !== "call") return undefined;
  const name = names.find((each) => wholeLibrary(each) === statement.lambda);
  return name && { name, call: statement };
}

function blocksOf(block: Block): Block[] {
  return [
    block,
    ...block.statements.flatMap((each) => (each.op === "if" ? each.arms.flatMap(blocksOf) : [])),
  ];
}

function findPipelines({ body }: Procedure): Map<Statement, Pipeline> {
  const blocks = blocksOf(body);
  const uses = new Map<Operand, number>();
  for (const { statements, results } of blocks) {
    for (const operand of statements.flatMap(({ args }) => args).concat(results))
      uses.set(operand, (uses.get(operand) ?? 0) + 1);
  }
  const found = new Map<Statement, Pipeline>();
  for (const { statements } of blocks) {
    statements.forEach((statement, end) => {
      const fold = linkOf(statement, FOLDS);
      let stages: Pipeline["stages"] = [];
      // Between two links stands only the check of the second's arguments: the list's other use.
      for (let at = end; fold && statements[at - 1]?.op === "check" && stages.length < 6; at -= 2) {
        const stage = linkOf(statements[at - 2], STAGES);
        const list = stage?.call.results[0];
        if (!stage || !list || list !== statements[at].args.at(-1) || uses.get(list) !== 2) break;
        stages = [stage, ...stages];
        found.set(stage.call, { stages, fold });
      }
    });
  }
  return found;
}

const known: WeakMap<Procedure, Map<Statement, Pipeline>> = new WeakMap();

/** The pipeline that starts at each call. It takes two further statements for each stage. */
export function pipelinesOf(procedure: Procedure): ReadonlyMap<Statement, Pipeline> {
  if (!known.has(procedure)) known.set(procedure, findPipelines(procedure));
  return known.get(procedure) as Map<Statement, Pipeline>;
}
