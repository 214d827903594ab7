// A routine's first tree. It notes what it meets, for the hot tree that may follow.

import type { Primitive } from "../../core/resolve/operations.js";
import type { Statement } from "../../core/schedule/code.js";
import { type Holder, holderOf, isKeyed } from "../kernels/data.js";
import { isNumeric, type Met } from "../kernels/numbers.js";
import { type Type, typeOf } from "../kernels/typed.js";
import type { PlanNode } from "../plan/nodes.js";
import { type Callable, Closure, type Code } from "../runtime/values.js";
import type { Waiting } from "../terms/calls.js";
import { fieldOf, pathOf, scalarOf } from "../terms/fields.js";
import { type Locate, type Read, type Term, termOf } from "../terms/term.js";
import { Assembler } from "./assembler.js";
import type { ProfiledRoutine } from "./profile.js";

/** A kernel tests for each in turn. */
const MOST_CALLEES = 3;

/** The same term, which adds the type of each of its values to `types`. */
function notingTypes(term: Term, types: Type[]): Term {
  if (term.value !== undefined) return term;
  const { code, isTest } = term;
  const noting: Code = (f) => {
    const value = code(f);
    const type = typeOf(value);
    if (!types.includes(type)) types.push(type);
    return value;
  };
  return termOf(noting, isTest);
}

class ColdAssembler extends Assembler {
  protected override primitive(node: PlanNode, name: Primitive, given: Term[], site: Locate): Term {
    const statement = node.statement as Statement;
    const inputs = isKeyed(name) ? given.with(0, this.holder(statement, given[0])) : given;
    const gets = name === "!get" || name === "_step";
    if (gets && fieldOf(inputs) !== undefined) return this.field(node, name, inputs, site);
    if (!isNumeric(name)) return super.primitive(node, name, inputs, site);
    const met: Met = [...inputs, null].map(() => []);
    this.routine.met.set(statement, met);
    const noted = inputs.map((input, at) => notingTypes(input, met[at]));
    return notingTypes(super.primitive(node, name, noted, site), met[inputs.length]);
  }

  private holder(statement: Statement, { code }: Term): Term {
    const { holders } = this.routine;
    let known: Holder | undefined;
    return termOf((f) => {
      const value = code(f);
      const holder = holderOf(value);
      if (holder !== known && known !== "other") {
        known = known ? "other" : holder;
        holders.set(statement, known);
      }
      return value;
    });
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
    const met: Callable[] = [];
    const code: Code = (f) => {
      const callee = target.code(f);
      if (
        callee instanceof Closure &&
        met.length <= MOST_CALLEES &&
        !met.includes(callee.callable)
      ) {
        met.push(callee.callable);
        callees.set(node.statement as Statement, met.length > MOST_CALLEES ? [] : met);
      }
      return callee;
    };
    return super.apply(node, termOf(code), args, site, waiting);
  }
}

export function coldTree(routine: ProfiledRoutine): Code {
  return new ColdAssembler(routine).tree().code;
}
