// Finds the parameters that a function only adds to. `f(total, x)` is then `total + f(0, x)`, since
// ints wrap, and the call need not wait for the total.
import type { Atom, Block, TypedFunction } from "../typed/form.js";

export class Totals {
  private readonly known: Map<TypedFunction, Map<number, boolean>> = new Map();
  /** What has been found while some answer was only assumed. */
  private readonly provisional: [Map<number, boolean>, number][] = [];

  /** Whether the result is parameter `at` plus something, and nothing else depends on that. */
  addsTo(self: TypedFunction, at: number): boolean {
    if (self.results.join() !== "int" || self.parameters[at].representation !== "int") return false;
    const answers = this.known.get(self) ?? new Map<number, boolean>();
    this.known.set(self, answers);
    if (answers.has(at)) return answers.get(at) === true;
    const mark = this.provisional.length;
    answers.set(at, true);
    const totals = new Set<Atom>([self.parameters[at]]);
    if (this.onlyAdds(self.body, totals) && totals.has(self.body.results[0])) {
      this.provisional.push([answers, at]);
      return true;
    }
    for (const [others, index] of this.provisional.splice(mark)) others.delete(index);
    answers.set(at, false);
    return false;
  }

  private onlyAdds({ statements }: Block, totals: Set<Atom>): boolean {
    return statements.every((each) => {
      const uses = each.args.flatMap((arg, at) => (totals.has(arg) ? [at] : []));
      if (each.arms) {
        if (!each.arms.every((arm) => this.onlyAdds(arm, totals))) return false;
        const open = each.arms.filter(({ diverges }) => !diverges);
        return each.results.every((result, at) => {
          const count = open.filter(({ results }) => totals.has(results[at])).length;
          if (count > 0) totals.add(result);
          return count === 0 || count === open.length;
        });
      }
      if (uses.length === 0) return true;
      totals.add(each.results[0]);
      if (uses.length > 1) return false;
      if (each.op === "call") return this.addsTo(each.target, uses[0]);
      return each.op === "pure" && (each.name === "add" || (each.name === "sub" && uses[0] === 0));
    });
  }
}
