// Ends the life of a value's old version before it is updated, so that the update runs in place. In
// `put(put(a, i, a[j]), j, a[i])` the last read of `a` comes after the first `put`, which would have
// to copy it. The same holds for any container that `a` was taken from.
//
// An update that cannot fail simply waits for the reads. Any other, such as a call, stays where it
// is, and the reads are made ahead of it:
//
//                                      + fits = below i, size a
//                                      + early = if fits { a[i] } else { 0 }
//                                      + old = if fits { placeholder } else { a }
//   b = sort a                           b = sort a
//   unless (below i, size a) fail a      unless fits fail old
//   x = a[i]                             x = if fits { early } else { old[i] }
import { blockOf, branch } from "../../typed/emit.js";
import {
  type Atom,
  type Block,
  type Instruction,
  isReference,
  placeholderFor,
  type Register,
  register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { atomsIn, eachInstruction, functionsOf, isDoomed, isSure } from "../../typed/walk.js";
import { Attempts } from "../calls/attempts.js";
import { pruneBlock } from "../prune.js";
import { simplifyBlock } from "../simplify.js";
import { Needed, type Retirement, Speculation } from "../speculate.js";
import { type Holdings, overwriteOf, Updates } from "./holdings.js";
import { Lifetimes } from "./lifetimes.js";

/** Whether no statement can come after it. */
function endsBlock(block: Block, instruction: Instruction): boolean {
  if (instruction !== block.statements.at(-1)) return false;
  let jumps = false;
  eachInstruction({ ...block, statements: [instruction] }, (each) => {
    jumps ||= each.op === "call" && each.tail;
  });
  return jumps || block.diverges;
}

/** Moves the update at `start`, and what needs it, past the later uses of `old`, if it can. */
function postpone(block: Block, start: number, end: number, old: Set<Atom>): boolean {
  const { statements } = block;
  const updated = new Set<Atom>();
  const waiting = new Set<Instruction>();
  let lastUse = start;
  for (let at = start; at < end && !endsBlock(block, statements[at]); at++) {
    const each = statements[at];
    const atoms = atomsIn(each);
    if (at === start || atoms.some((atom) => updated.has(atom))) {
      if (!isSure(each)) break;
      waiting.add(each);
      for (const result of each.results) updated.add(result);
    } else if (atoms.some((atom) => old.has(atom))) {
      lastUse = at;
      for (const result of each.results.filter(isReference)) old.add(result);
    }
  }
  const passed = statements.slice(start, lastUse + 1);
  const [now, later] = [false, true].map((waits) =>
    passed.filter((each) => waiting.has(each) === waits),
  );
  statements.splice(start, passed.length, ...now, ...later);
  return lastUse > start;
}

/** Makes each read give its early twin, and turns the uses that remain to `standIns`. */
function redirected(
  instruction: Instruction,
  speculation: Speculation,
  standIns: ReadonlyMap<Atom, Atom>,
): Instruction {
  const { holds, reads, retired, twins } = speculation;
  const use = (atom: Atom): Atom => standIns.get(atom) ?? atom;
  for (const arm of instruction.arms ?? []) {
    arm.statements = arm.statements.map((each) => redirected(each, speculation, standIns));
    arm.results = arm.results.map(use);
  }
  const holderAt = instruction.args.indexOf(overwriteOf(instruction)?.holder as Atom);
  const args = instruction.args.map((arg, at) => (at === holderAt ? arg : use(arg)));
  if (!reads.has(instruction)) return { ...instruction, args };
  const { results } = instruction;
  const early = blockOf(() =>
    results.map((each) =>
      retired.has(each) ? placeholderFor(each.representation) : (twins.get(each) as Atom),
    ),
  );
  const original = blockOf((arm) => {
    const own = results.map(({ representation }) => register(representation));
    arm.statements.push({ ...instruction, args, results: own });
    return own;
  });
  return { op: "if", args: [holds], results, arms: [early, original], likely: true };
}

class Reordering {
  hasChanged: boolean = false;
  private readonly holdings: Holdings;
  private readonly attemptOf: Retirement["attemptOf"];
  private readonly postponed: Set<Instruction> = new Set();

  constructor(
    private readonly updates: Updates,
    attempts: Attempts,
    self: TypedFunction,
  ) {
    this.holdings = updates.holdingsIn(self);
    this.attemptOf = (call) =>
      call.tail || updates.wantedBy(call).length > 0 ? undefined : attempts.of(call.target);
  }

  block(block: Block): void {
    if (isDoomed(block)) return;
    const lifetimes = new Lifetimes(block);
    for (let at = 0; at < block.statements.length; at++) {
      at = this.statement(block, at, lifetimes);
    }
    for (const { arms } of block.statements) for (const arm of arms ?? []) this.block(arm);
  }

  /** Gives the index of the last statement that has been dealt with. */
  private statement(block: Block, at: number, lifetimes: Lifetimes): number {
    const update = block.statements[at];
    const depths = this.holdings.holdersOf(this.updates.wantedBy(update));
    const outlive = (all: Iterable<Register>): Register[] =>
      [...all].filter((each) => lifetimes.spans(each, at));
    const [holders, siblings] = [depths.keys(), this.holdings.siblingsIn(depths)].map(outlive);
    if (holders.length + siblings.length === 0) return at;

    if (!this.postponed.has(update)) {
      this.postponed.add(update);
      const old = new Set<Atom>([...holders, ...siblings]);
      if (postpone(block, at, lifetimes.horizonFrom(at), old)) {
        lifetimes.forget();
        return at - 1;
      }
    }
    // In `put(m, k, found ? push(m[k], x) : …)`, the container is read in the update's own arms.
    const containers = holders.filter((each) => update.arms && depths.get(each));
    const isOpened = containers.some((each) => atomsIn(update).includes(each));
    const next = at + (isOpened ? this.readAhead(block, at, at, containers, [], lifetimes) : 0);
    const left = (all: Register[]): Register[] => all.filter((each) => lifetimes.spans(each, next));
    return next + this.readAhead(block, next, next + 1, left(holders), left(siblings), lifetimes);
  }

  /** Puts the reads from `start` on ahead of the statement `at`. Gives how many statements that adds. */
  private readAhead(
    block: Block,
    at: number,
    start: number,
    holders: readonly Register[],
    siblings: readonly Register[],
    lifetimes: Lifetimes,
  ): number {
    const { statements } = block;
    const kept = new Set<Atom>();
    for (;;) {
      const speculation = new Speculation({
        holders: new Set(holders),
        siblings,
        kept,
        attemptOf: this.attemptOf,
      });
      const { early, retired, reads } = speculation;
      const isLive = (atom: Atom, from: number): boolean => lifetimes.lastUseOf(atom) >= from;
      let end = start;
      try {
        if (start > at) speculation.skip(statements[at]);
        while (end < lifetimes.horizonFrom(at) && [...retired].some((each) => isLive(each, end)))
          speculation.visit(statements[end++]);
        speculation.need([...retired].filter((each) => isLive(each, end)));
      } catch (thrown) {
        if (!(thrown instanceof Needed)) throw thrown;
        kept.add(thrown.register);
        continue;
      }
      if (reads.size === 0 && speculation.holds.kind === "bool") return 0;

      const old = [...holders, ...siblings].filter((each) => retired.has(each));
      const standIns = branch(
        early,
        speculation.holds,
        old.map(({ representation }) => register(representation)),
        blockOf(() => old.map(({ representation }) => placeholderFor(representation))),
        blockOf(() => old),
        true,
      );
      const renamed = new Map(old.map((each, index) => [each, standIns[index]]));
      for (let each = start; each < end; each++)
        statements[each] = redirected(statements[each], speculation, renamed);
      statements.splice(at, 0, ...early.statements);
      lifetimes.forget();
      this.hasChanged = true;
      return early.statements.length;
    }
  }
}

export function readsFirst(program: TypedProgram): void {
  const updates = new Updates(program);
  const attempts = new Attempts();
  for (const self of functionsOf(program)) {
    const reordering = new Reordering(updates, attempts, self);
    reordering.block(self.body);
    if (!reordering.hasChanged) continue;
    simplifyBlock(self.body);
    pruneBlock(self.body, new Set());
  }
}
