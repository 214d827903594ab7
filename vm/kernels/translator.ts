// Turns the statements of a routine, and of all that it calls, into the parts of a kernel.
//
// No call is left. The callee's statements are translated in its place, with its parameters bound
// to the caller's values, and its steps are added to those that the surrounding code pays at once:
//
//   square = x => $(x * x);               DOUBLES[2] = DOUBLES[1] + 0.5     the argument
//   ... $(square(a + 0.5)) ...     =>     DOUBLES[3] = DOUBLES[2] * DOUBLES[2]
//                                         and one more step to pay at the end of the stretch
//
// There are two ways to fail. `UNFIT` is thrown while translating, at code that a kernel cannot
// have, such as a recursion. The nearest arm of an `!if` is then replaced by code that throws
// `GIVE_UP` when it runs, so a loop keeps its kernel if only a rare path is unfit.

import { TUPLE } from "../../core/contract/kinds.js";
import type { Statement, Variable } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";
import type { Expression, Input, NestedBlock, NestedStatement } from "../plan/nesting.js";
import { planOf } from "../plan/plan.js";
import { pay } from "../runtime/control/budget.js";
import { type Callable, Closure, type Routine, type RuntimeValue } from "../runtime/values.js";
import { routineFor } from "../terms/calls.js";
import { checking, kindTest } from "../terms/expressions.js";
import { nothing, type Read, readsOf } from "../terms/term.js";
import { gathering } from "../terms/tuples.js";
import { ProfiledRoutine } from "../tiers/profile.js";
import { fromTerms, onData, opened } from "./data.js";
import { type Homes, readOf, storing } from "./homes.js";
import { numeric } from "./numbers.js";
import {
  after,
  type Compute,
  choice,
  fixed,
  GIVE_UP,
  GIVING_UP,
  leaf,
  type Part,
  part,
} from "./parts.js";
import { as, asAny, asTruth, constantOf, joined, NEVER, typed, type Value } from "./typed.js";

const UNFIT: symbol = Symbol("unfit");

/** How many callees may be taken in one inside the other. */
export const MOST_NESTED = 4;

/**
 * The most statements and operands (`Procedure.size`) in a kernel, with its callees. Past this,
 * copies of callees take longer to compile than their calls take to run.
 */
const MOST_SIZE = 300;

/** One copy of a routine in the kernel, with the value of each of its variables so far. */
export interface Scope {
  readonly routine: ProfiledRoutine;
  readonly values: Map<Variable, Value>;
  /** The routines that it is taken into, outermost first, and then itself. */
  readonly path: readonly ProfiledRoutine[];
}

/** Code with no branch out of it, and the steps of the calls in it. */
export interface Stretch {
  readonly effects: Part[];
  cost: number;
}

export class Translator {
  /** The routines whose code it has taken in. */
  readonly routines: Set<ProfiledRoutine> = new Set();
  /** How many arms have code that a kernel cannot have. */
  gaps: number = 0;
  private size: number = 0;

  constructor(protected readonly homes: Homes) {}

  /** Gives what `translate` does, or nothing if the code is unfit. */
  protected attempt<T>(translate: () => T): T | undefined {
    try {
      return translate();
    } catch (thrown) {
      if (thrown !== UNFIT) throw thrown;
      this.gaps++;
      return undefined;
    }
  }

  /** Starts a copy of `routine`. One that has never run has met no types, and so is unfit. */
  protected scopeOf(routine: Routine, args: Value[], outer: readonly ProfiledRoutine[]): Scope {
    if (!(routine instanceof ProfiledRoutine) || routine.cost === 0) throw UNFIT;
    const { procedure } = routine;
    const { loops, trampolines } = planOf(procedure);
    const isCallee = outer.length > 0;
    // `fields` shows that it has read a host's objects, which a kernel may not.
    if (trampolines || routine.fields.size > 0 || this.size + procedure.size > MOST_SIZE)
      throw UNFIT;
    if (isCallee && (loops || outer.includes(routine) || outer.length > MOST_NESTED)) throw UNFIT;
    this.size += procedure.size;
    this.routines.add(routine);
    const values = new Map(procedure.parameters.map((parameter, at) => [parameter, args[at]]));
    return { routine, values, path: [...outer, routine] };
  }

  protected valueOf(input: Input, scope: Scope): Value {
    if (input.kind === "variable") return scope.values.get(input) as Value;
    if (input.kind !== "expression") return constantOf(scope.routine.linker.valueOf(input));
    return this.expression(input, scope);
  }

  private expression({ statement, inputs }: Expression, scope: Scope): Value {
    if (statement.op === "if") {
      const [yes, no] = [1, 2].map(
        (at) => this.attempt(() => this.valueOf(inputs[at], scope)) ?? NEVER,
      );
      const type = joined(yes.type, no.type);
      const test = asTruth(this.valueOf(inputs[0], scope));
      const chosen = typed(type, choice(test, as(type, yes), as(type, no)));
      if (!yes.truth && !no.truth) return chosen;
      return { ...chosen, truth: choice(test, asTruth(yes), asTruth(no)) };
    }
    const values = inputs.map((input) => this.valueOf(input, scope));
    switch (statement.op) {
      case "primitive": {
        const { met, holders } = scope.routine;
        const seen = met.get(statement);
        const value =
          (seen && numeric(statement.name, values, seen)) ??
          onData(statement.name, values, holders.get(statement), this.homes);
        if (value) return value;
        throw UNFIT;
      }
      case "tuple":
        return tupleOf(values);
      case "is": {
        const size = own(statement, "size");
        const test = fromTerms(values, ([x]) => kindTest(x.code as Read, statement.kinds, size));
        return typed("bool", test.part);
      }
      case "check":
        return fromTerms(values, (terms) => checking(statement.builtin, readsOf(terms), nothing));
      case "fault":
        return NEVER;
      default:
        throw UNFIT;
    }
  }

  /**
   * Adds code that computes the value and stores it in a new home, and gives what reads it there.
   */
  private kept(value: Value, { effects }: Stretch): Value {
    if (value.isCheap) return value;
    const home = this.homes.add(value.type);
    effects.push(storing(home, value));
    return readOf(home);
  }

  protected open(seq: Value, stretch: Stretch): Value {
    return this.kept(opened(seq), stretch);
  }

  protected statement(nested: NestedStatement, scope: Scope, stretch: Stretch): void {
    const values = this.resultsOf(nested, scope, stretch);
    for (const [at, result] of nested.results.entries()) scope.values.set(result, values[at]);
  }

  private resultsOf(nested: NestedStatement, scope: Scope, stretch: Stretch): Value[] {
    const { role, expression, arms, results } = nested;
    if (role !== "statement") return [this.kept(this.valueOf(expression, scope), stretch)];
    const { statement } = expression;
    const inputs = expression.inputs.map((input) => this.valueOf(input, scope));
    if (arms) {
      const [yes, no] = arms.map((arm) => (inner: Stretch) => this.block(arm, scope, inner));
      return this.branch(asTruth(inputs[0]), [yes, no], results.length, stretch);
    }
    if (statement.op === "open") return [this.open(inputs[0], stretch)];
    const args = inputs.map((input) => this.kept(input, stretch));
    if (statement.op === "unpack") return unpacked(args[0], statement, stretch);
    if (statement.op !== "call") return this.apply(statement, args, scope, stretch);
    const { linker, lambda } = scope.routine;
    const { spread, whole } = linker.calleeOf(statement, lambda);
    return this.call(statement.spread ? spread : whole, args, scope, stretch);
  }

  private block({ statements, values }: NestedBlock, scope: Scope, stretch: Stretch): Value[] {
    for (const nested of statements) this.statement(nested, scope, stretch);
    return values.map((value) => this.valueOf(value, scope));
  }

  /**
   * An `!if` whose arms have statements. Each arm stores its `count` results, and pays its own
   * steps.
   */
  private branch(
    test: Part<boolean>,
    arms: readonly ((inner: Stretch) => Value[])[],
    count: number,
    { effects }: Stretch,
  ): Value[] {
    const stretches = arms.map((): Stretch => ({ effects: [], cost: 0 }));
    const given = arms.map((arm, side) => this.attempt(() => arm(stretches[side])));
    if (!given[0] && !given[1]) throw UNFIT;
    const results = Array.from({ length: count }, (_, at) => {
      const [yes, no] = given.map((values) => values?.[at].type ?? "never");
      return this.homes.add(joined(yes, no));
    });
    const [yes, no] = given.map((values, side): Part => {
      if (!values) return GIVING_UP;
      const { effects, cost } = stretches[side];
      const stores = results.map((home, at) => storing(home, values[at]));
      this.homes.paysEarly ||= cost > 0;
      return after([...effects, ...stores], cost > 0 ? leaf(() => pay(cost)) : fixed(null));
    });
    effects.push(choice(test, yes, no));
    return results.map(readOf);
  }

  private call(callee: Routine, args: Value[], { path }: Scope, stretch: Stretch): Value[] {
    const scope = this.scopeOf(callee, args, path);
    stretch.cost += callee.cost;
    const [result] = this.block(planOf(scope.routine.procedure).body, scope, stretch);
    return [this.kept(result, stretch)];
  }

  /**
   * A call of a value. It tests for each function that the cold tree met, and takes them all in.
   */
  private apply(statement: Statement, inputs: Value[], scope: Scope, outer: Stretch): Value[] {
    const [target, ...args] = inputs;
    const closure = asAny(target);
    const direct = (callable: Callable, stretch: Stretch): Value[] => {
      const routine = routineFor(callable, args.length);
      const captures = Array.from({ length: callable.captures }, (_, at) => {
        // Only errors need the site, and they are left to the hot tree.
        if (callable.takesSite) return constantOf(null);
        const read = part((x) => (f) => (x(f) as Closure).captures[at], closure);
        return typed("any", read, true);
      });
      const isPacked = routine === callable.whole && args.length > 1;
      const passed = isPacked ? [this.kept(tupleOf(args), stretch)] : args;
      return this.call(routine, [...captures, ...passed], scope, stretch);
    };
    const among = ([callable, ...others]: readonly Callable[], stretch: Stretch): Value[] => {
      if (!callable) throw UNFIT;
      const test = part(
        (x) => (f) => {
          const callee = x(f);
          return callee?.constructor === Closure && (callee as Closure).callable === callable;
        },
        closure,
      );
      if (others.length === 0) {
        stretch.effects.push(requiring(test));
        return direct(callable, stretch);
      }
      const first = (inner: Stretch): Value[] => direct(callable, inner);
      return this.branch(test, [first, (inner: Stretch) => among(others, inner)], 1, stretch);
    };
    return among(scope.routine.callees.get(statement) ?? [], outer);
  }
}

function requiring(test: Part<boolean>): Part {
  return part(
    (holds) => (f) => {
      if (!holds(f)) throw GIVE_UP;
    },
    test,
  );
}

function tupleOf(values: Value[]): Value {
  return fromTerms(values, (terms) => gathering(readsOf(terms)));
}

function unpacked(
  tuple: Value,
  { size, indexes }: Statement & { op: "unpack" },
  { effects }: Stretch,
): Value[] {
  const whole = asAny(tuple) as Part<RuntimeValue[]>;
  effects.push(requiring(part((x) => kindTest(x, TUPLE, size) as Compute<boolean>, whole)));
  return indexes.map((at) => {
    const read = part((x) => (f) => x(f)[at], whole);
    return typed("any", read, true);
  });
}
