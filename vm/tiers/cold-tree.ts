// A routine's first tree. It notes what it meets, for the hot tree that may follow.
import type { Primitive } from "../../core/operations.js";
import type { Step } from "../plan/plan.js";
import { type Callable, Closure, type Code } from "../runtime/values.js";
import type { Waiting } from "../terms/calls.js";
import { fieldOf, pathOf, scalarOf } from "../terms/fields.js";
import { mayGiveFractions } from "../terms/fractions.js";
import { type Locate, type Read, type Term, termOf } from "../terms/term.js";
import { Assembler } from "./assembler.js";
import type { ProfiledRoutine } from "./profile.js";

class ColdAssembler extends Assembler {
  protected override primitive(step: Step, name: Primitive, inputs: Term[], site: Locate): Term {
    if (name === "!get" && fieldOf(inputs) !== undefined) return this.field(step, inputs, site);
    const term = super.primitive(step, name, inputs, site);
    if (!mayGiveFractions(name)) return term;
    const { fractional } = this.routine;
    const code: Code = (f) => {
      const result = term.code(f);
      if (typeof result === "number" && !Number.isInteger(result)) fractional.add(step);
      return result;
    };
    return termOf(code);
  }

  private field(step: Step, [map, ...others]: Term[], site: Locate): Term {
    const { fields } = this.routine;
    const noting: Code = (f) => {
      const value = map.code(f);
      if (pathOf(value) && !fields.has(step)) fields.set(step, true);
      return value;
    };
    const term = super.primitive(step, "!get", [termOf(noting), ...others], site);
    const code: Code = (f) => {
      const result = term.code(f);
      if (fields.get(step) && scalarOf(result) === undefined) fields.set(step, false);
      return result;
    };
    return termOf(code);
  }

  protected override apply(
    step: Step,
    target: Term,
    args: Read[],
    site: Locate,
    waiting: Waiting,
  ): Code {
    const { callees } = this.routine;
    let last: Callable | undefined;
    const code: Code = (f) => {
      const callee = target.code(f);
      if (callee instanceof Closure && callee.callable !== last) {
        callees.set(step, last ? null : callee.callable);
        last = callee.callable;
      }
      return callee;
    };
    return super.apply(step, termOf(code), args, site, waiting);
  }
}

export function coldTree(routine: ProfiledRoutine): Code {
  return new ColdAssembler(routine).tree().code;
}
