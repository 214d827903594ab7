// Gives a counted loop a second version, without its tests of bounds. An index that changes by the same
// amount in each round is within bounds throughout if it is in the first round and the last, which
// is tested once, ahead of the loop. Where that fails the loop runs as written, and fails as written.
//
//   loop(a, i, n):              loop(a, i, n):
//     if i < n                    if i and n - 1 are below size(a)
//       test i below size(a)        loop.quick(a, i, n)
//       use a[i]                  else
//       loop(a, i + 1, n)           loop.careful(a, i, n)
import {
  type Atom,
  type Block,
  boolAtom,
  type Instruction,
  intAtom,
  register,
  representationOf,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import {
  calleesOf,
  copyBlock,
  copyFunction,
  eachBlock,
  isDoomed,
  isSizeOfArray,
} from "../../typed/walk.js";
import { pruneBlock } from "../prune.js";
import { simplifyBlock } from "../simplify.js";
import { type Counting, Induction, type Linear } from "./induction.js";
import { instructionsOf, shortLoops, spineOf } from "./loops.js";
import { findDeferral, replayOnFailure } from "./replay.js";

/** With no more rounds and no longer strides than this, their product cannot wrap around. */
const MOST: bigint = 2n ** 31n;

class Bounds {
  /** What must hold ahead of the loop for the tests in `proved` to hold in every round. */
  readonly conditions: Atom[] = [];
  readonly proved: Set<Atom> = new Set();
  private readonly lastRound: Atom;
  private readonly everyRound: ReadonlySet<Instruction>;

  constructor(
    self: TypedFunction,
    private readonly induction: Induction,
    private readonly counting: Counting,
  ) {
    this.lastRound = induction.int("sub", counting.rounds, intAtom(1));
    this.everyRound = new Set(spineOf(counting.round, self));
    this.require(this.lastRound, intAtom(MOST));
    this.visit(counting.round);
  }

  private require(index: Atom, size: Atom): void {
    this.conditions.push(this.induction.emit("below", "bool", index, size));
  }

  private visit(block: Block): void {
    if (isDoomed(block)) return;
    for (const each of block.statements) {
      const { args, results, arms } = each;
      if (each.op === "pure" && each.name === "below") this.prove(each);
      if (!arms) continue;
      if (!this.proved.has(args[0])) for (const arm of arms) this.visit(arm);
      else if (arms[0].statements.length === 0)
        for (const [at, given] of arms[0].results.entries())
          this.induction.equate(results[at], given);
    }
  }

  private prove(test: Instruction): void {
    const { induction } = this;
    const [given, bound] = test.args;
    // A branch around `a[i - 1]` is likely there because the index is outside in some round.
    const isCounter = !induction.definitions.has(given) && !induction.fixed.has(given);
    const index = (this.everyRound.has(test) || isCounter) && induction.linear(given);
    const size = index && (induction.linear(bound) ?? this.narrowestRow(bound));
    if (!size || size.stride) return;
    const { start, stride } = index;
    // An unsigned bound beyond any size would let the index wrap around below it.
    this.require(size.start, intAtom(MOST * MOST));
    this.require(start, size.start);
    if (stride) {
      this.require(induction.int("add", stride, intAtom(MOST)), intAtom(2n * MOST));
      this.require(
        induction.int("add", start, induction.int("mul", this.lastRound, stride)),
        size.start,
      );
    }
    this.proved.add(test.results[0]);
  }

  /** If `size` is that of some row of an array whose rows keep theirs, a size that all its rows have. */
  private narrowestRow(size: Atom): Linear | undefined {
    const { definitions, steadyRows, prelude } = this.induction;
    const measure = definitions.get(size);
    const load = measure && isSizeOfArray(measure) ? definitions.get(measure.args[0]) : undefined;
    // A field of a tuple is at a constant index.
    if (load?.op !== "load" || load.args[1].kind !== "variable") return undefined;
    const [rows] = load.args;
    if (!steadyRows.has(rows) || representationOf(rows) !== "cell") return undefined;
    const start = register("int");
    prelude.push({
      op: "runtime",
      name: "array_narrowest",
      args: [rows, this.counting.rounds],
      results: [start],
    });
    return { start };
  }
}

/** A copy of the loop in which each of `tests` is true. */
function assuming(self: TypedFunction, tests: readonly Atom[]): TypedFunction {
  const renamed = new Map<Atom, Atom>();
  const quick = copyFunction(self, "quick", renamed);
  const truths = new Map(tests.map((each) => [renamed.get(each) as Atom, boolAtom(true)]));
  eachBlock(quick.body, (block) => {
    block.statements = block.statements.filter(({ results }) => !truths.has(results[0]));
  });
  quick.body = copyBlock(quick.body, truths, true);
  simplifyBlock(quick.body);
  pruneBlock(quick.body, new Set());
  return quick;
}

function versionLoop(self: TypedFunction): void {
  // Beside an inner loop, a test costs nothing.
  if (calleesOf(self).some((callee) => callee !== self && calleesOf(callee).length > 0)) return;
  const reads = (each: Instruction): boolean =>
    each.op === "pure" && /^(below|floatAt)$/.test(each.name);
  if (!instructionsOf(self.body).some(reads)) return;
  const induction = new Induction(self);
  const counting = induction.counting();
  if (!counting) return;
  const { conditions, proved } = new Bounds(self, induction, counting);
  const deferral = findDeferral(self, counting, induction.fixed);
  const needless = [...proved, ...[...(deferral?.needless ?? [])].map(({ results }) => results[0])];
  if (needless.length === 0) return;

  const [quick, careful] = [assuming(self, needless), copyFunction(self, "careful")];
  if (deferral) replayOnFailure(quick, careful, deferral, counting);
  const enter = (target: TypedFunction, args: readonly Atom[]): Block => {
    const results = self.results.map(register);
    return {
      statements: [{ op: "call", target, tail: true, args, results }],
      results,
      diverges: false,
    };
  };
  const { parameters } = self;
  const isSafe = conditions.reduce((all, each) => induction.emit("and", "bool", all, each));
  const results = self.results.map(register);
  const choice: Instruction = {
    op: "if",
    args: [isSafe],
    results,
    arms: [
      enter(quick, deferral ? [...parameters, ...parameters] : parameters),
      enter(careful, parameters),
    ],
  };
  self.body = { statements: [...induction.prelude, choice], results, diverges: false };
  simplifyBlock(self.body);
  pruneBlock(self.body, new Set());
}

export function version(program: TypedProgram): void {
  shortLoops(program).forEach(versionLoop);
}
