// Turns the plan of a routine into its tree of functions. cold-tree.ts and hot-tree.ts refine it.

import type { Primitive } from "../../core/resolve/operations.js";
import type { Call, Statement } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";
import { mapReduceShared } from "../../graph/map-reduce.js";
import type { Leaf, PlanNode } from "../plan/nodes.js";
import { planOf } from "../plan/plan.js";
import { meter } from "../runtime/control/budget.js";
import { type Caller, failAt } from "../runtime/control/failure.js";
import { Closure, type Code, type Routine, Site, WholeFloat } from "../runtime/values.js";
import { branch } from "../terms/branches.js";
import {
  applying,
  awaiting,
  calling,
  repeating,
  trampolining,
  type Waiting,
} from "../terms/calls.js";
import { checking, kindTest, primitiveTerm } from "../terms/expressions.js";
import { anyFramer } from "../terms/frames.js";
import { opening, restartable, storing, unpacking } from "../terms/statements.js";
import {
  constantTerm,
  type Locate,
  nothing,
  type Read,
  readsOf,
  slotTerm,
  type Term,
  termOf,
} from "../terms/term.js";
import { gathering } from "../terms/tuples.js";
import type { ProfiledRoutine } from "./profile.js";

/** A huge routine can use up the memory before it has run at all. */
const NODES_PER_WATCH = 20_000;

export class Assembler {
  private nodeCount: number = 0;

  constructor(protected readonly routine: ProfiledRoutine) {}

  tree(): Term {
    return mapReduceShared<PlanNode, Leaf, Term>(
      planOf(this.routine.procedure).edge,
      (leaf) => this.leafTerm(leaf),
      (node, inputs) => (node ? this.nodeTerm(node, inputs) : inputs[0]),
    );
  }

  protected nodeTerm(node: PlanNode, inputs: Term[]): Term {
    const { statement } = node;
    if (++this.nodeCount % NODES_PER_WATCH === 0) meter.run.limits.watch?.(0);
    const site = this.siteOf(node);
    if (statement?.op === "if") return branch(inputs[0], inputs[1], inputs[2]);
    if (statement?.op === "primitive") return this.primitive(node, statement.name, inputs, site);
    return termOf(this.codeOf(node, inputs, site), statement?.op === "is");
  }

  protected primitive(_: PlanNode, name: Primitive, inputs: Term[], site: Locate): Term {
    return primitiveTerm(name, inputs, site);
  }

  protected call(callee: Routine, args: Read[], waiting: Waiting): Code {
    return calling(callee, anyFramer(callee, args), waiting);
  }

  protected apply(_: PlanNode, target: Term, args: Read[], site: Locate, waiting: Waiting): Code {
    return applying(target.code as Read, args, site, waiting);
  }

  private leafTerm(leaf: Leaf): Term {
    return typeof leaf === "number"
      ? slotTerm(leaf)
      : constantTerm(this.routine.linker.valueOf(leaf));
  }

  private siteOf({ site, statement }: PlanNode): Locate {
    if (site === undefined) return nothing;
    if (typeof site === "number") return slotTerm(site).code as Locate;
    const value = this.routine.linker.valueOf(site) as Site;
    const capturedBy = statement && own(statement, "capturedBy");
    return locating(capturedBy ? new Site(value.origin, value.hintFor, capturedBy) : value);
  }

  private callerAt({ statement }: PlanNode): Caller {
    const { lambda, linker } = this.routine;
    const call = statement && own(statement, "written");
    const capturedBy = statement && call && own(statement, "capturedBy");
    return { name: lambda.name, graph: own(lambda, "place"), user: linker.user, call, capturedBy };
  }

  private calleeOf(call: Call): Routine {
    const callable = this.routine.linker.calleeOf(call, this.routine.lambda);
    return call.spread ? callable.spread : callable.whole;
  }

  private codeOf(node: PlanNode, inputs: Term[], site: Locate): Code {
    const { role, slots, stale, weight } = node;
    const owner = this.routine;
    const reads = readsOf(inputs);
    const after = { slot: slots[0], next: reads[reads.length - 1] };
    if (role === "store") return storing(reads[0], after);
    const waiting: Waiting = { stale, weight, owner, caller: this.callerAt(node) };
    if (role === "restartable") return restartable(reads[0], after, waiting);
    if (role === "loop") return repeating(slots, reads, waiting);
    if (role === "trampoline") return trampolining(after.next, waiting);

    const statement = node.statement as Exclude<Statement, { op: "if" | "primitive" }>;
    switch (statement.op) {
      case "call":
      case "apply": {
        const tail = own(statement, "tail");
        const args = tail ? inputs : inputs.slice(0, -1);
        const call =
          statement.op === "call"
            ? this.call(this.calleeOf(statement), readsOf(args), waiting)
            : this.apply(node, args[0], readsOf(args.slice(1)), site, waiting);
        return tail ? call : awaiting(call, after, waiting);
      }
      case "open":
        return opening(reads[0], statement.builtin, site, after, waiting);
      case "unpack":
        return unpacking(reads[0], { ...statement, slots }, site, after.next);
      case "check":
        return checking(statement.builtin, reads, site);
      case "is":
        return kindTest(reads[0], statement.kinds, own(statement, "size"));
      case "tuple":
        return tableOf(inputs) ?? gathering(reads);
      case "closure": {
        const callable = owner.linker.callableOf(statement.lambda);
        const captures = gathering(reads);
        return (f) => new Closure(callable, captures(f));
      }
      case "fault":
        return (f) => failAt(site(f), statement.fault, ...reads.map((read) => read(f)));
    }
  }
}

function locating(site: Site): Locate {
  return () => site;
}

/** A tuple of constant numbers is made once, so that looking one up takes constant time. */
function tableOf(inputs: readonly Term[]): Read | undefined {
  const table = inputs.map(({ value }) => value);
  const isNumber = (value: unknown): value is number | WholeFloat =>
    typeof value === "number" || value instanceof WholeFloat;
  return table.every(isNumber) ? () => table : undefined;
}
