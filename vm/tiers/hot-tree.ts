// A hot routine's tree. It takes the same steps as the cold one, but it notes nothing, and it is
// specialised for what the cold one met:
//
//   - a call makes its frame from a literal of the right size, which is known by now;
//   - a call of a value goes straight to the one function that it has always been;
//   - a chain of `!get`s on a host's objects converts only its last value (vm/terms/fields.ts).
//
// routine.ts puts it under a root, so that the engine inlines as much of it as it will (roots.ts).

import type { Primitive } from "../../core/resolve/operations.js";
import type { Statement } from "../../core/schedule/code.js";
import type { PlanNode } from "../plan/nodes.js";
import { Closure, type Code, type Frame, type Routine } from "../runtime/values.js";
import { calling, routineFor, type Waiting } from "../terms/calls.js";
import { onFields } from "../terms/fields.js";
import { fixedFramer } from "../terms/frames.js";
import type { Locate, Read, Term } from "../terms/term.js";
import { gathering } from "../terms/tuples.js";
import { Assembler } from "./assembler.js";
import type { ProfiledRoutine } from "./profile.js";
import { apart, inlinableInto } from "./roots.js";

class HotAssembler extends Assembler {
  protected override nodeTerm(node: PlanNode, inputs: Term[]): Term {
    // Only making the closure tells which function literal it comes from.
    const draft = super.nodeTerm(node, inputs).code;
    const inlinable = inputs.map((input) => ({ ...input, code: inlinableInto(draft, input.code) }));
    return super.nodeTerm(node, inlinable);
  }

  protected override primitive(
    node: PlanNode,
    name: Primitive,
    inputs: Term[],
    site: Locate,
  ): Term {
    const term = super.primitive(node, name, inputs, site);
    const gaveScalars = this.routine.fields.get(node);
    return gaveScalars === undefined ? term : onFields(inputs, term, gaveScalars);
  }

  protected override call(callee: Routine, args: Read[], waiting: Waiting): Code {
    if (callee.cost === 0) return super.call(callee, args, waiting);
    return calling(callee, fixedFramer(callee, args), waiting);
  }

  /** Where one function has been met so far, calls it directly for as long as that holds. */
  protected override apply(
    node: PlanNode,
    target: Term,
    args: Read[],
    site: Locate,
    waiting: Waiting,
  ): Code {
    const any = super.apply(node, target, args, site, waiting);
    const [expected, other] = this.routine.callees.get(node.statement as Statement) ?? [];
    if (!expected || other || target.slot === undefined) return any;
    const { code: read } = target;
    const routine = routineFor(expected, args.length);
    const captures = Array.from(
      { length: expected.captures },
      (_, at): Read =>
        expected.takesSite ? (site as Read) : (f) => (read(f) as Closure).captures[at],
    );
    const passed = routine === expected.whole && args.length > 1 ? [gathering(args)] : args;
    const direct = this.call(routine, [...captures, ...passed], waiting);
    const otherwise = apart(any);
    // A function of its own, so that no local keeps the closure's captures alive during the call.
    const isExpected = (f: Frame): boolean => {
      const callee = read(f);
      return callee instanceof Closure && callee.callable === expected;
    };
    return (f) => (isExpected(f) ? direct(f) : otherwise(f));
  }
}

export function hotTree(routine: ProfiledRoutine): Code {
  return new HotAssembler(routine).tree().code;
}
