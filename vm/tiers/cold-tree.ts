// A routine's first tree. It notes what it meets, for the hot tree that may follow.
import type { Primitive } from "../../core/operations.js";
import type { PlanNode } from "../plan/nodes.js";
import { type Callable, Closure, type Code } from "../runtime/values.js";
import type { Waiting } from "../terms/calls.js";
import { fieldOf, pathOf, scalarOf } from "../terms/fields.js";
import { type Locate, type Read, type Term, termOf } from "../terms/term.js";
import { mayGiveFloats } from "../terms/unboxed-floats.js";
import { Assembler } from "./assembler.js";
import type { ProfiledRoutine } from "./profile.js";

class ColdAssembler extends Assembler {
  protected override primitive(
    node: PlanNode,
    name: Primitive,
    inputs: Term[],
    site: Locate,
  ): Term {
    const gets = name === "!get" || name === "_step";
    if (gets && fieldOf(inputs) !== undefined) return this.field(node, name, inputs, site);
    const term = super.primitive(node, name, inputs, site);
    if (!mayGiveFloats(name)) return term;
    const { floatNodes } = this.routine;
    const code: Code = (f) => {
      const result = term.code(f);
      if (typeof result === "number" && !Number.isInteger(result)) floatNodes.add(node);
      return result;
    };
    return termOf(code);
  }

  private field(node: PlanNode, name: Primitive, [map, ...others]: Term[], site: Locate): Term {
    const { fields } = this.routine;
    const noting: Code = (f) => {
      const value = map.code(f);
      if (pathOf(value) && !fields.has(node)) fields.set(node, true);
      return value;
    };
    const term = super.primitive(node, name, [termOf(noting), ...others], site);
    const code: Code = (f) => {
      const result = term.code(f);
      if (fields.get(node) && scalarOf(result) === undefined) fields.set(node, false);
      return result;
    };
    return termOf(code);
  }

  protected override apply(
    node: PlanNode,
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
        callees.set(node, last ? null : callee.callable);
        last = callee.callable;
      }
      return callee;
    };
    return super.apply(node, termOf(code), args, site, waiting);
  }
}

export function coldTree(routine: ProfiledRoutine): Code {
  return new ColdAssembler(routine).tree().code;
}
