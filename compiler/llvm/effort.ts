// Chooses what LLVM optimises. Its time grows much faster than a function does, so a large
// program spends a fixed budget on its loops, and the rest becomes compact, plain code.
import type { TypedFunction, TypedProgram } from "../typed/form.js";
import { functionGroups, plainGroups, referencesOf, sizeOf } from "../typed/walk.js";

// Sizes are in typed instructions.
const LARGEST_FUNCTION = 2500;
/** Code that runs once gains nothing, unless it is small enough to cost nothing either. */
const LARGEST_UNREPEATED = 500;
const BUDGET = 12_000;
const BUDGET_FOR_UNREPEATED = 2500;

/** The functions that are in a recursion, or are reached from one. */
function repeatedOf(groups: readonly TypedFunction[][]): Set<TypedFunction> {
  const recursive = groups.filter(
    (group) => group.length > 1 || referencesOf(group[0]).includes(group[0]),
  );
  const repeated = new Set(recursive.flat());
  for (const each of repeated) for (const reached of referencesOf(each)) repeated.add(reached);
  return repeated;
}

export function worthOptimising(program: TypedProgram): Set<TypedFunction> {
  const groups = functionGroups(program);
  const repeated = repeatedOf(groups);
  const sized = groups.flat().map((code) => ({ code, size: 5 + sizeOf(code.body) }));
  sized.sort(
    (a, b) => Number(repeated.has(b.code)) - Number(repeated.has(a.code)) || a.size - b.size,
  );
  const chosen = new Set<TypedFunction>();
  // What only a splitting run calls has a budget of its own, so it never displaces the rest.
  const plain = new Set(plainGroups(program).flat());
  let [spent, spentOnSplitting] = [0, 0];
  for (const { code, size } of sized) {
    if (!plain.has(code)) {
      spentOnSplitting += size;
      if (size <= LARGEST_FUNCTION && spentOnSplitting <= BUDGET) chosen.add(code);
      continue;
    }
    const [largest, budget] = repeated.has(code)
      ? [LARGEST_FUNCTION, BUDGET]
      : [LARGEST_UNREPEATED, BUDGET_FOR_UNREPEATED];
    if (size > largest || spent + size > budget) continue;
    spent += size;
    chosen.add(code);
  }
  return chosen;
}
