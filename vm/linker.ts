// Turns a program's procedures into functions, each when it is first called.
import type { Statement } from "../core/code.js";
import { MAP, SET } from "../core/kinds.js";
import type { Constant, Lambda } from "../core/operations.js";
import type { Program } from "../core/program.js";
import { procedureOf } from "../core/schedule.js";
import { arityOf } from "../core/spread.js";
import { mapReduce } from "../graph/map-reduce.js";
import { branch } from "./branches.js";
import { pay } from "./budget.js";
import { againTerm, applyTerm, bounceTerm, callTerm, loop, type Waiting } from "./calls.js";
import { checkTerm, kindTest, primitiveTerm, tupleTerm } from "./expressions.js";
import { failAt } from "./failure.js";
import { floatOf, intOf } from "./numbers.js";
import { type Leaf, plan, type Step } from "./plan.js";
import { forcingTerm, openTerm, storeTerm, unpackTerm } from "./statements.js";
import { textOf } from "./strings.js";
import { codeTerm, constantTerm, proceed, readAll, siteIn, slotTerm, type Term } from "./term.js";
import {
  Atom,
  type Callable,
  Closure,
  type Frame,
  Keyed,
  NIL,
  NOT_EVALUATED,
  type Routine,
  Site,
  type Value,
} from "./values.js";

/** How much code one step pays for, in statements and operands. */
const CODE_PER_STEP = 32;

export class Linker {
  private readonly callables: Map<Lambda, Callable> = new Map();

  constructor(
    private readonly program: Program,
    private readonly scope: ReadonlyMap<string, Value> = new Map(),
  ) {}

  /** The program as a function. */
  main(): Closure {
    return new Closure(this.callableOf(this.program.main), []);
  }

  private callableOf(lambda: Lambda): Callable {
    let callable = this.callables.get(lambda);
    if (!callable) {
      const arity = arityOf(lambda);
      const whole = this.routineOf(lambda, false, lambda.captures + 1);
      const spread = this.routineOf(lambda, true, lambda.captures + arity);
      callable = { takesSite: lambda.takesSite === true, whole, spread, arity };
      this.callables.set(lambda, callable);
    }
    return callable;
  }

  private routineOf(lambda: Lambda, spread: boolean, size: number): Routine {
    const firstCall = (frame: Frame): Value | undefined => {
      if (routine.code === firstCall) this.assemble(routine, lambda, spread);
      while (frame.length < routine.size) frame.push(undefined);
      pay(routine.cost);
      return routine.code(frame);
    };
    const routine: Routine = { code: firstCall, size, cost: 0 };
    return routine;
  }

  private assemble(routine: Routine, lambda: Lambda, spread: boolean): void {
    const procedure = procedureOf(lambda, spread);
    const { edge, frameSize, loops } = plan(procedure);
    const body = mapReduce<Step, Leaf, Term>(
      edge,
      (leaf) => this.leafTerm(leaf),
      (step, inputs) => (step ? this.stepTerm(step, inputs, routine) : inputs[0]),
    );
    routine.size = frameSize;
    routine.cost = 1 + Math.floor(procedure.size / CODE_PER_STEP);
    if (loops) routine.code = loop(body, routine.cost);
    else routine.code = body.code ?? ((frame: Frame): Value | undefined => proceed(frame, body));
  }

  private leafTerm(leaf: Leaf): Term {
    return typeof leaf === "number" ? slotTerm(leaf) : constantTerm(this.valueOf(leaf));
  }

  private valueOf(constant: Constant): Value {
    switch (constant.kind) {
      case "int":
        return intOf(constant.value);
      case "float":
        return floatOf(constant.value);
      case "bool":
        return constant.value;
      case "name":
        return Atom.of(constant.value);
      case "string":
        return textOf(constant.value);
      case "host":
        return this.scope.get(constant.value) as Value;
      case "site":
        return new Site(this.program.sites[constant.value], this.program.hintFor);
      case "function":
        return new Closure(this.callableOf(constant.lambda), []);
      case "unit":
        return null;
      case "nil":
        return NIL;
      case "emptySet":
        return new Keyed(SET, null);
      case "emptyMap":
        return new Keyed(MAP, null);
      case "unset":
        return NOT_EVALUATED;
    }
  }

  private stepTerm(step: Step, inputs: Term[], owner: Routine): Term {
    const { role, slots, stale, weight } = step;
    const waiting: Waiting = { stale, weight, owner };
    const site = step.site === undefined ? undefined : this.leafTerm(step.site);
    const operands = inputs.slice(0, -1);
    const next = inputs[inputs.length - 1];
    const after = { slot: slots[0], next };
    if (role === "store") return storeTerm(slots, operands, next);
    if (role === "forcing") return forcingTerm(operands[0], after, waiting);
    if (role === "again") return againTerm(slots, inputs, stale);
    if (role === "bounce") return bounceTerm(next, waiting);

    const statement = step.statement as Statement;
    const [args, continuation] = statement.tail ? [inputs, undefined] : [operands, after];
    switch (statement.op) {
      case "call": {
        const callable = this.callableOf(statement.lambda);
        return callTerm(
          statement.spread ? callable.spread : callable.whole,
          args,
          waiting,
          continuation,
        );
      }
      case "apply":
        return applyTerm(args, site, waiting, continuation);
      case "open":
        return openTerm(operands[0], statement.builtin, site, after, waiting);
      case "unpack":
        return unpackTerm(
          operands[0],
          { size: statement.size, indexes: statement.indexes, slots },
          next,
          site,
        );
      case "if":
        return branch(inputs[0], inputs[1], inputs[2]);
      case "primitive":
        return primitiveTerm(statement.name, inputs, site);
      case "check":
        return checkTerm(statement.builtin, inputs, site);
      case "is":
        return kindTest(inputs[0], statement.kinds, statement.size);
      case "tuple":
        return tupleTerm(inputs);
      case "closure": {
        const callable = this.callableOf(statement.lambda);
        return codeTerm((frame) => new Closure(callable, readAll(frame, inputs)));
      }
      case "fault":
        return codeTerm((frame) =>
          failAt(siteIn(frame, site), statement.fault, ...readAll(frame, inputs)),
        );
    }
  }
}
