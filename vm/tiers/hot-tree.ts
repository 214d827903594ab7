// A hot routine's tree: specialised for what the cold one met, with small callees taken in, and
// cut into pieces that the engine can inline whole. It takes the same steps as the cold one.
//
// The cutting is tuned to V8. Its optimiser inlines calls into one function until their bytecode
// adds up to a budget, 920 bytes by default (`--max-inlined-bytecode-size-cumulative`), and never
// inlines a function into itself. In another engine the results are the same, and only the speed
// differs. The shares below are of that budget; judge a change by `npm run bench -- evaluator
// rules`.

import type { Primitive } from "../../core/resolve/operations.js";
import type { Statement } from "../../core/schedule/code.js";
import type { PlanNode } from "../plan/nodes.js";
import { planOf } from "../plan/plan.js";
import { Closure, type Code, type Frame, type Routine } from "../runtime/values.js";
import { calling, routineFor, type Waiting } from "../terms/calls.js";
import { comparedFields, onFields } from "../terms/fields.js";
import { fixedFramer } from "../terms/frames.js";
import { type Locate, type Read, type Term, termOf } from "../terms/term.js";
import { gathering } from "../terms/tuples.js";
import { onUnboxedFloats } from "../terms/unboxed-floats.js";
import { Assembler } from "./assembler.js";
import { ProfiledRoutine } from "./profile.js";
import { apart, relay, rooted } from "./roots.js";

/** Roughly the bytes of bytecode in the closures of a leaf, a link, an expression and a call. */
const BYTECODE = { leaf: 10, link: 35, expression: 130, statement: 220 } as const;

/** How many callees may be taken in one inside the other. */
const MOST_NESTED = 2;

/** What a piece is cut to fit. The rest is a margin, since the sizes above are estimates. */
const USABLE_SHARE = 0.85;

/** A smaller input stays: under the default budget it is one expression, and a cut costs a call. */
const LEAST_CUT_SHARE = 0.2;

/** A callee may take this much, so that two fit in one piece beside the code that calls them. */
const MOST_CALLEE_SHARE = 0.4;

/** About the bytes for each unit of `Procedure.size`, to pass over a large callee unbuilt. */
const BYTES_PER_UNIT = 100;

function bytecodeOf({ role, statement }: PlanNode): number {
  if (role === "store" || statement?.op === "if") return BYTECODE.link;
  return role === "expression" ? BYTECODE.expression : BYTECODE.statement;
}

class HotAssembler extends Assembler {
  /** For each term, the bytecode that inlining it takes. */
  private readonly bytecodes: Map<Term, number> = new Map();
  /** The terms that have been cut off, and what stands in their place. */
  private readonly cuts: Map<Term, Term> = new Map();
  /** The tree of each callee, if it is small enough to take in. */
  private readonly bodies: Map<Routine, Term | undefined> = new Map();
  /** The bytecode of the callee that the latest node took in. */
  private taken: number = 0;

  constructor(
    routine: ProfiledRoutine,
    /** The bytes of bytecode that fit under one root. */
    private readonly room: number,
    /** How many callers this tree is taken into. */
    private readonly nesting: number,
  ) {
    super(routine);
  }

  protected override nodeTerm(node: PlanNode, inputs: Term[]): Term {
    this.taken = 0;
    // Only making the closure tells which literal it is of, and whether it takes a callee in.
    const literal = String(super.nodeTerm(node, inputs).code);
    const own = bytecodeOf(node) + this.taken;
    const parts = this.fitted(inputs, this.room - own);
    const distinct = parts.map((part) =>
      String(part.code) === literal ? { ...part, code: relay(part.code) } : part,
    );
    const term = super.nodeTerm(node, distinct);
    this.bytecodes.set(term, own + this.bytecode(parts));
    return term;
  }

  protected override primitive(
    node: PlanNode,
    name: Primitive,
    inputs: Term[],
    site: Locate,
  ): Term {
    const compares = name === "!eq" || name === "!ne";
    const term = super.primitive(node, name, compares ? comparedFields(inputs) : inputs, site);
    const gaveScalars = this.routine.fields.get(node);
    if (gaveScalars !== undefined) return onFields(inputs, term, gaveScalars);
    return this.routine.floatNodes.has(node) ? onUnboxedFloats(name, inputs, term) : term;
  }

  protected override call(callee: Routine, args: Read[], waiting: Waiting): Code {
    if (callee.cost === 0) return super.call(callee, args, waiting);
    if (!this.bodies.has(callee)) this.bodies.set(callee, this.bodyOf(callee));
    const body = this.bodies.get(callee);
    if (body) this.taken = this.bytecode([body]);
    return calling(callee, fixedFramer(callee, args), waiting, body?.code);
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

  private bytecode(terms: readonly Term[]): number {
    return terms.reduce((sum, term) => sum + (this.bytecodes.get(term) ?? BYTECODE.leaf), 0);
  }

  /** `inputs`, with the largest put under roots of their own until the rest fit in `room`. */
  private fitted(inputs: readonly Term[], room: number): Term[] {
    let excess = this.bytecode(inputs) - room;
    const large = inputs.filter((input) => this.bytecode([input]) >= this.room * LEAST_CUT_SHARE);
    const chosen = new Set<Term>();
    for (const input of large.sort((a, b) => this.bytecode([b]) - this.bytecode([a]))) {
      if (excess > 0) chosen.add(input);
      excess -= this.bytecode([input]);
    }
    return inputs.map((input) => (chosen.has(input) ? this.cut(input) : input));
  }

  private cut(term: Term): Term {
    const { code, isTest, isFresh } = term;
    const cut = this.cuts.get(term) ?? { ...termOf(apart(rooted(code)), isTest), isFresh };
    this.cuts.set(term, cut);
    return cut;
  }

  private bodyOf(callee: Routine): Term | undefined {
    if (this.nesting === MOST_NESTED || !(callee instanceof ProfiledRoutine) || !callee.isWarm)
      return undefined;
    const { procedure } = callee;
    if (procedure.size > this.room / BYTES_PER_UNIT || planOf(procedure).loops) return undefined;
    const inner = new HotAssembler(callee, this.room, this.nesting + 1);
    const body = inner.tree();
    this.bytecodes.set(body, inner.bytecode([body]));
    return inner.bytecode([body]) <= this.room * MOST_CALLEE_SHARE ? body : undefined;
  }
}

/** `inlining` is how many bytes of bytecode the engine inlines into one function. */
export function roomUnder(inlining: number): number {
  return USABLE_SHARE * inlining;
}

export function hotTree(routine: ProfiledRoutine, room: number): Code {
  return new HotAssembler(routine, room, 0).tree().code;
}
