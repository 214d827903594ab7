// A hot routine's tree. It takes the same steps as the cold one, but it notes nothing, and it is
// specialised for what has been met by now:
//
//   - a call makes its frame from a literal of the right size;
//   - a chain of `!get`s on a host's objects converts only its last value (vm/terms/fields.ts).
//
// routine.ts puts it under a root, so that the engine inlines as much of it as it will (roots.ts).

import type { Primitive } from "../../core/resolve/operations.js";
import type { PlanNode } from "../plan/nodes.js";
import type { Code, Routine } from "../runtime/values.js";
import { calling, type Waiting } from "../terms/calls.js";
import { onFields } from "../terms/fields.js";
import { fixedFramer } from "../terms/frames.js";
import type { Locate, Read, Term } from "../terms/term.js";
import { Assembler } from "./assembler.js";
import type { ProfiledRoutine } from "./profile.js";
import { inlinableInto } from "./roots.js";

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
}

export function hotTree(routine: ProfiledRoutine): Code {
  return new HotAssembler(routine).tree().code;
}
