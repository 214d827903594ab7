// A site where work may split counts down in place, and only now and then asks the runtime.
import { MOST_POOLED } from "../layout.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import type { Flow } from "./flow.js";
import type { IrValue } from "./ir.js";

/** Where `patience` is in runtime/memory/context.h: after the free lists. */
const FIRST_SITE: number = MOST_POOLED + 1;

/** How much of the context compiled code uses. */
export const CONTEXT_WORDS: number = FIRST_SITE + SPLIT_LIMITS.SPLIT_SITES;

export function maySplit(flow: Flow, context: IrValue, site: IrValue): IrValue {
  const { ir } = flow;
  const index = ir.binary("Add", site, ir.word(FIRST_SITE));
  const patience = ir.binary("Sub", ir.load("i64", context, index), ir.word(1));
  ir.store("i64", context, index, patience);
  return flow.either(
    ir.binary("ICmpSLT", patience, ir.word(0)),
    "i64",
    () => flow.rarely("gg_may_split", "i64", ["i64"], site),
    () => ir.word(0),
    false,
  );
}
