// One call of a routine, or one round of its loop, as a kernel. translator.ts handles the
// statements, and this adds the ways in which a round ends. In
//
//   loop = (i, total) => $(i == n ? total : i < 0 ? other(i) : loop(i + 1, total + i));
//
// the first arm gives the result. The second gives `undefined` if `other` is unfit, which asks for
// the hot tree. The third computes both arguments, only then stores them, and gives `NEXT_ROUND`.
// So the parameters change at the very end, and until then the round can be dropped.
import type { Block, Statement, Variable } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";
import type { NestedBlock } from "../plan/nesting.js";
import { planOf } from "../plan/plan.js";
import { pay, payForRound, stepsLeft } from "../runtime/control/budget.js";
import { reverseOnto } from "../runtime/lists.js";
import { type List, NEXT_ROUND, type RuntimeValue } from "../runtime/values.js";
import { clearing } from "../terms/term.js";
import type { ProfiledRoutine } from "../tiers/profile.js";
import { opening } from "./data.js";
import { DOUBLES, type Home, Homes, inRegister, readOf, STEPS_AT_START, storing } from "./homes.js";
import { after, choice, fixed, leaf, type Part, part } from "./parts.js";
import { type Scope, type Stretch, Translator } from "./translator.js";
import { asAny, asTruth, joined, type Type, type Value } from "./typed.js";

/** The result, `NEXT_ROUND`, or nothing if the hot tree is to run the round. */
type Outcome = Part<RuntimeValue | undefined>;

/** Notes the steps that are left as a round begins, so that dropping it can give back the rest. */
export function markSteps(): void {
  DOUBLES[STEPS_AT_START] = stepsLeft();
}

export class Round extends Translator {
  readonly parameters: readonly Home[];
  /** The types that the parameters need in order to hold what the next round is given. */
  readonly needed: Type[];
  /** The code of the round, or nothing if all of it is unfit. */
  readonly outcome: Outcome | undefined;
  /** Whether any path gets as far as the next round. */
  repeats: boolean = false;
  private readonly reads: readonly Value[];

  constructor(
    private readonly routine: ProfiledRoutine,
    types: readonly Type[],
    /**
     * Those of a draft with the same types. They tell one arm what the arms after it need undone.
     */
    private readonly earlier?: Homes,
    override readonly homes: Homes = new Homes(types.length),
  ) {
    super(homes);
    this.needed = [...types];
    this.parameters = types.map((type, at) => (inRegister(type) ? homes.add(type) : { type, at }));
    const reads = this.parameters.map(readOf);
    this.reads = reads;
    const { body } = planOf(routine.procedure);
    this.outcome = this.attempt(() => this.finalBlock(body, this.scopeOf(routine, reads, []), 0));
  }

  /**
   * A parameter that is only walked, as the list of a fold is, may have its first cell computed in
   * its own slot. The hot tree can go on from that as well as from the seq that was there.
   */
  protected override open(seq: Value, stretch: Stretch): Value {
    const slot = this.reads.indexOf(seq);
    if (slot < 0 || seq.type !== "any") return super.open(seq, stretch);
    const { parameters, body } = this.routine.procedure;
    if (!isOnlyOpened(parameters[slot], body)) return super.open(seq, stretch);
    stretch.effects.push(opening(slot));
    return seq;
  }

  /** A block in tail position. `cost` is the steps that are still unpaid on the way to it. */
  private finalBlock(block: NestedBlock, scope: Scope, cost: number): Outcome {
    const stretch: Stretch = { effects: [], cost };
    const { lambda, spread } = this.routine.procedure;
    for (const nested of block.statements) {
      const { statement, inputs } = nested.expression;
      const isTail = nested.role === "statement" && own(statement, "tail");
      if (isTail && nested.arms) {
        const test = asTruth(this.valueOf(inputs[0], scope));
        const [yes, no] = nested.arms.map(
          (arm) =>
            this.attempt(() => this.finalBlock(arm, scope, stretch.cost)) ?? fixed(undefined),
        );
        return after(stretch.effects, choice(test, yes, no));
      }
      const isSelf = statement.op === "call" && statement.lambda === lambda;
      if (isTail && isSelf && statement.spread === spread) {
        const args = inputs.map((input) => this.valueOf(input, scope));
        return after(stretch.effects, this.repeating(args, stretch.cost + this.routine.cost));
      }
      // Turning a list round cannot be undone, so only the last thing that a round does may do it.
      const reverses = statement.op === "primitive" && statement.name === "_reverseOnto";
      if (reverses && nested === block.statements.at(-1) && block.values[0] === nested.results[0]) {
        const [list, tail] = inputs.map((input) => asAny(this.valueOf(input, scope)) as Part<List>);
        const result = part((x, y) => (f) => reverseOnto(x(f), y(f)), list, tail);
        return after(stretch.effects, paying(result, stretch.cost));
      }
      this.statement(nested, scope, stretch);
    }
    const result = asAny(this.valueOf(block.values[0], scope));
    return after(stretch.effects, stretch.cost > 0 ? paying(result, stretch.cost) : result);
  }

  /**
   * Ends the round with `args` as the next parameters, and forgets the updates that it could undo.
   */
  private repeating(args: readonly Value[], cost: number): Outcome {
    this.repeats = true;
    const assign = args.reduceRight((later: Part, value, at) => {
      this.needed[at] = joined(this.needed[at], value.type);
      return value === this.reads[at] ? later : storing(this.parameters[at], value, later);
    }, fixed(null));
    const { updated, paysEarly } = this.earlier ?? this.homes;
    const effects = [assign];
    if (updated.length > 0) effects.push(leaf(clearing(updated)));
    const paid = leaf(() => (payForRound(cost) ? NEXT_ROUND : undefined));
    if (!paysEarly) return after(effects, paid);
    const marked = part(
      (x) => (f) => {
        const outcome = x(f);
        markSteps();
        return outcome;
      },
      paid,
    );
    return after(effects, marked);
  }
}

/** Whether the block uses the variable for nothing but to open it. */
function isOnlyOpened(variable: Variable, { statements, results }: Block): boolean {
  const isFit = (statement: Statement): boolean =>
    (statement.op === "open" || !statement.args.includes(variable)) &&
    (statement.op !== "if" || statement.arms.every((arm) => isOnlyOpened(variable, arm)));
  return !results.includes(variable) && statements.every(isFit);
}

function paying(result: Part<RuntimeValue>, cost: number): Outcome {
  return part(
    (x) => (f) => {
      const value = x(f);
      pay(cost);
      return value;
    },
    result,
  );
}
