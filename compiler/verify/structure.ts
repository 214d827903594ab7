// Each register is defined once, before its uses, and nothing is left to do after a jump.
import type { Atom, Block, TypedFunction } from "../typed/form.js";
import { operationText } from "../typed/print.js";

/** `isJump` says whether a tail call of a function must take no stack. */
export function verifyStructure(
  self: TypedFunction,
  isJump: (target: TypedFunction) => boolean,
): void {
  const defined = new Set<Atom>();
  const inScope = new Set<Atom>();
  const define = (registers: readonly Atom[]): void => {
    for (const each of registers) {
      if (defined.has(each)) throw new Error("a register is defined twice");
      defined.add(each);
      inScope.add(each);
    }
  };
  const use = (atoms: readonly Atom[], user: string): void => {
    if (atoms.some((each) => each.kind === "variable" && !inScope.has(each)))
      throw new Error(`\`${user}\` uses a register that is not defined on the way to it`);
  };

  /** `returns` says that the block's results are the function's. */
  const visit = ({ statements, results, diverges }: Block, returns: boolean): void => {
    for (const each of statements) {
      const givesResults = (): boolean => results.every((atom, at) => atom === each.results[at]);
      const isLast = returns && each === statements.at(-1) && givesResults();
      use(each.args, operationText(each));
      if (each.op === "call" && each.tail && isJump(each.target) && !isLast)
        throw new Error(`\`${operationText(each)}\` is not in tail position`);
      for (const arm of each.arms ?? []) visit(arm, isLast || arm.diverges);
      define(each.results);
    }
    if (diverges && results.length > 0) throw new Error("a block that never ends has results");
    use(results, "give");
    for (const each of statements) for (const result of each.results) inScope.delete(result);
  };
  define(self.parameters);
  visit(self.body, true);
}
