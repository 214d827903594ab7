// One call of a routine, or one round of its loop, as a kernel. A round changes the parameters only
// at its very end, so until then it can be dropped and left to the usual tree.
import type { Block, Statement, Variable } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";
import type { NestedBlock } from "../plan/nesting.js";
import { planOf } from "../plan/plan.js";
import { pay, payForRound, stepsLeft } from "../runtime/control/budget.js";
import { NEXT_ROUND, type RuntimeValue } from "../runtime/values.js";
import { clearing } from "../terms/term.js";
import type { ProfiledRoutine } from "../tiers/profile.js";
import { opening } from "./data.js";
import { DOUBLES, type Home, Homes, inRegister, readOf, STEPS_AT_START, storing } from "./homes.js";
import { after, choice, fixed, leaf, type Part, part } from "./parts.js";
import { type Scope, type Stretch, Translator } from "./translator.js";
import { asAny, asTruth, joined, type Type, type Value } from "./typed.js";

/** The result, `NEXT_ROUND`, or nothing if the usual tree is to run the round. */
type Outcome = Part<RuntimeValue | undefined>;

export function markSteps(): void {
  DOUBLES[STEPS_AT_START] = stepsLeft();
}

export class Round extends Translator {
  readonly parameters: readonly Home[];
  /** The types that the parameters need, to hold what the next round is given. */
  readonly needed: Type[];
  readonly outcome: Outcome | undefined;
  /** Whether any path gets as far as the next round. */
  repeats: boolean = false;
  private readonly reads: readonly Value[];

  constructor(
    private readonly routine: ProfiledRoutine,
    types: readonly Type[],
    /** What an earlier translation with the same types found. */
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

  protected override open(seq: Value, stretch: Stretch): Value {
    const slot = this.reads.indexOf(seq);

    if (slot < 0 || seq.type !== "any") return super.open(seq, stretch);
    const { parameters, body } = this.routine.procedure;
    if (!isOnlyOpened(parameters[slot], body)) return super.open(seq, stretch);
    stretch.effects.push(opening(slot));
    return seq;
  }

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
      this.statement(nested, scope, stretch);
    }
    const result = asAny(this.valueOf(block.values[0], scope));
    return after(stretch.effects, stretch.cost > 0 ? paying(result, stretch.cost) : result);
  }

  private repeating(args: readonly Value[], cost: number): Outcome {
    this.repeats = true;
    const assign = args.reduceRight((later: Part, value, at) => {
      this.needed[at] = joined(this.needed[at], value.type);
      return value === this.reads[at] ? later : storing(this.parameters[at], value, later);
    }, fixed(null));
    const { updated, paysEarly } = this.earlier ?? this.homes;
    const effects = [assign];
    if (updated.length > 0) effects.push(leaf(clearing(updated), 25));
    const paid = leaf(() => (payForRound(cost) ? NEXT_ROUND : undefined), 85);
    if (!paysEarly) return after(effects, paid);
    const marked = part(
      70,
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
    65,
    (x) => (f) => {
      const value = x(f);
      pay(cost);
      return value;
    },
    result,
  );
}
