// A hot routine's tree: specialised for what the cold one met, with small callees taken in, and
// cut into pieces that the engine can inline whole. It takes the same steps as the cold one.
import type { Primitive } from "../../core/operations.js";
import { planOf, type Step } from "../plan/plan.js";
import { gathering } from "../runtime/tuples.js";
import { Closure, type Code, type Frame, type Routine } from "../runtime/values.js";
import { calling, routineFor, type Waiting } from "../terms/calls.js";
import { comparedFields, onFields } from "../terms/fields.js";
import { onFractions } from "../terms/fractions.js";
import { fixedFramer } from "../terms/frames.js";
import { type Locate, type Read, type Term, termOf } from "../terms/term.js";
import { Assembler } from "./assembler.js";
import { ProfiledRoutine } from "./profile.js";
import { apart, relay, rooted } from "./roots.js";

/** Roughly the bytes of bytecode in the closures of a leaf, a link, an expression and a call. */
const BULK = { leaf: 10, link: 35, expression: 130, statement: 220 } as const;

/** How many callees may be taken in one inside the other. */
const MOST_NESTED = 2;

function bulkOf({ role, statement }: Step): number {
  if (role === "store" || statement?.op === "if") return BULK.link;
  return role === "expression" ? BULK.expression : BULK.statement;
}

class HotAssembler extends Assembler {
  /** For each term, the bytecode that inlining it takes. */
  private readonly bulks: Map<Term, number> = new Map();
  /** The terms that have been cut off, and what stands in their place. */
  private readonly cuts: Map<Term, Term> = new Map();
  /** The tree of each callee, if it is small enough to take in. */
  private readonly bodies: Map<Routine, Term | undefined> = new Map();
  /** The bulk of the callee that the latest step took in. */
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

  protected override stepTerm(step: Step, inputs: Term[]): Term {
    this.taken = 0;
    // Only making the closure tells which literal it is of, and whether it takes a callee in.
    const literal = String(super.stepTerm(step, inputs).code);
    const own = bulkOf(step) + this.taken;
    const parts = this.fitted(inputs, this.room - own);
    const distinct = parts.map((part) =>
      String(part.code) === literal ? { ...part, code: relay(part.code) } : part,
    );
    const term = super.stepTerm(step, distinct);
    this.bulks.set(term, own + this.bulk(parts));
    return term;
  }

  protected override primitive(step: Step, name: Primitive, inputs: Term[], site: Locate): Term {
    const compares = name === "!eq" || name === "!ne";
    const term = super.primitive(step, name, compares ? comparedFields(inputs) : inputs, site);
    const gaveScalars = this.routine.fields.get(step);
    if (gaveScalars !== undefined) return onFields(inputs, term, gaveScalars);
    return this.routine.fractional.has(step) ? onFractions(name, inputs, term) : term;
  }

  protected override call(callee: Routine, args: Read[], waiting: Waiting): Code {
    if (callee.cost === 0) return super.call(callee, args, waiting);
    if (!this.bodies.has(callee)) this.bodies.set(callee, this.bodyOf(callee));
    const body = this.bodies.get(callee);
    if (body) this.taken = this.bulk([body]);
    return calling(callee, fixedFramer(callee, args), waiting, body?.code);
  }

  /** Where one function has been met so far, calls it directly for as long as that holds. */
  protected override apply(
    step: Step,
    target: Term,
    args: Read[],
    site: Locate,
    waiting: Waiting,
  ): Code {
    const any = super.apply(step, target, args, site, waiting);
    const expected = this.routine.callees.get(step);
    if (!expected || target.slot === undefined) return any;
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

  private bulk(terms: readonly Term[]): number {
    return terms.reduce((sum, term) => sum + (this.bulks.get(term) ?? BULK.leaf), 0);
  }

  /** `inputs`, with the largest put under roots of their own until the rest fit in `room`. */
  private fitted(inputs: readonly Term[], room: number): Term[] {
    let excess = this.bulk(inputs) - room;
    const large = inputs.filter((input) => this.bulk([input]) >= this.room / 5);
    const chosen = new Set<Term>();
    for (const input of large.sort((a, b) => this.bulk([b]) - this.bulk([a]))) {
      if (excess > 0) chosen.add(input);
      excess -= this.bulk([input]);
    }
    return inputs.map((input) => (chosen.has(input) ? this.cut(input) : input));
  }

  private cut(term: Term): Term {
    const cut = this.cuts.get(term) ?? termOf(apart(rooted(term.code)), term.isTest);
    this.cuts.set(term, cut);
    return cut;
  }

  private bodyOf(callee: Routine): Term | undefined {
    if (this.nesting === MOST_NESTED || !(callee instanceof ProfiledRoutine) || !callee.isWarm)
      return undefined;
    const { procedure } = callee;
    if (procedure.size > this.room / 100 || planOf(procedure).loops) return undefined;
    const inner = new HotAssembler(callee, this.room, this.nesting + 1);
    const body = inner.tree();
    this.bulks.set(body, inner.bulk([body]));
    return inner.bulk([body]) <= this.room * 0.4 ? body : undefined;
  }
}

/** `inlining` is how many bytes of bytecode the engine inlines into one function. */
export function hotTree(routine: ProfiledRoutine, inlining: number): Code {
  return new HotAssembler(routine, 0.85 * inlining, 0).tree().code;
}
