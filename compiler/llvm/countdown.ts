// Asking the runtime whether to split costs more than a short call does. So each site has a count of
// the calls that are to skip the question, which compiled code lowers in place and the runtime sets.
import { MOST_POOLED } from "../layout.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import type { Flow } from "./flow.js";
import type { IrValue } from "./ir.js";

/** Where `split_countdowns` is in runtime/memory/context.h: after the free lists. */
const FIRST_SITE: number = MOST_POOLED + 1;

/** How much of the context compiled code uses. */
export const CONTEXT_WORDS: number = FIRST_SITE + SPLIT_LIMITS.SPLIT_SITES;

export function maySplit(flow: Flow, context: IrValue, site: IrValue): IrValue {
  const { ir } = flow;
  const index = ir.binary("Add", site, ir.word(FIRST_SITE));
  const left = ir.binary("Sub", ir.load("i64", context, index), ir.word(1));
  ir.store("i64", context, index, left);
  return flow.either(
    ir.binary("ICmpSLT", left, ir.word(0)),
    "i64",
    () => flow.rarely("gg_may_split", "i64", ["i64"], site),
    () => ir.word(0),
    false,
  );
}
