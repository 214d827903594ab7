// Runs instructions ahead of their turn, in code that cannot fail. Where the original would fail, that
// code only notes that its results do not hold. The caller keeps the original for that case, so every
// error is the one that it was. It can also *retire* values: their reads all run early, so that the
// later code needs them only if the results do not hold.
import { RUNTIME_FUNCTIONS } from "../runtime-functions.js";
import { blockOf, branch, emit, layoutOf, pure } from "../typed/emit.js";
import {
  type Atom,
  type Block,
  boolAtom,
  type Call,
  emptyBlock,
  type Instruction,
  intAtom,
  isReference,
  type PureOperation,
  placeholderFor,
  type Register,
  register,
  type TypedFunction,
} from "../typed/form.js";
import { atomsIn, eachInstruction, isHarmless, isSure } from "../typed/walk.js";
import { FUEL } from "./calls/attempts.js";
import { overwriteOf } from "./ownership/holdings.js";

/** These are defined for any operands, and so need no test to have passed. */
// biome-ignore format: one row for each family
const UNGUARDED: ReadonlySet<PureOperation> = new Set([
  "add", "sub", "mul", "and", "or", "xor",
  "eq", "lt", "le", "below", "not", "select",
]);

const YES: Atom = boolAtom(true);

export interface Retirement {
  /** These are worth keeping on just the paths that need them. */
  readonly holders: ReadonlySet<Atom>;
  /** These, and the parts of either, are retired only if no path needs them. */
  readonly siblings: readonly Atom[];
  /** Those that have been found to be needed. */
  readonly kept: ReadonlySet<Atom>;
  /** The copy of its function that can make the call early, if the call only reads. */
  readonly attemptOf: (call: Call) => TypedFunction | undefined;
}

const NOTHING_RETIRES: Retirement = {
  holders: new Set(),
  siblings: [],
  kept: new Set(),
  attemptOf: () => undefined,
};

/** Thrown for a register whose value the later code cannot do without. */
export class Needed {
  constructor(readonly register: Atom) {}
}

/**
 * What becomes of an arm. The early results do not hold if a `barred` one is taken, as far as that can
 * be told early. An `ignored` one may be taken, but nothing in it runs early.
 */
export type Course = "followed" | "barred" | "ignored";

export class Speculation {
  /** The code to run ahead. */
  readonly early: Block = emptyBlock();
  /** Whether the early results hold, and the later code needs none of the `retired` values. */
  holds: Atom = YES;
  /** The instructions that read retired values. */
  readonly reads: Set<Instruction> = new Set();
  /** For each register of the later code, its early twin, or nothing if it has none. */
  readonly twins: Map<Atom, Atom | undefined> = new Map();
  /** The registers whose lives are to end early. Parts that are read from those are added. */
  readonly retired: Set<Atom>;
  /** Whether every test so far has passed. */
  passed: Atom = YES;
  /** For each `if` with a barred arm, what its condition is if they have. */
  readonly taken: Map<Instruction, Atom> = new Map();
  /** Conditions with no twin, that still vouch for a value which has one. */
  private readonly mixed: Set<Atom> = new Set();
  private isBlind: boolean = false;
  /** How many arms are open whose conditions cannot be told early. */
  private doubts: number = 0;

  constructor(private readonly retirement: Retirement = NOTHING_RETIRES) {
    const { holders, siblings, kept } = retirement;
    this.retired = new Set([...holders, ...siblings].filter((each) => !kept.has(each)));
  }

  /** Notes an instruction whose results cannot be had early. */
  skip({ results }: Instruction): void {
    for (const result of results) this.twins.set(result, undefined);
  }

  /** `path` says whether the later code reaches the instruction, as far as can be told early. */
  visit(instruction: Instruction, path: Atom = YES): void {
    const retired = instruction.args.filter((arg) => this.retired.has(arg));
    const args = instruction.args.map((arg) => this.twinOf(arg));
    this.skip(instruction);
    if (this.isBlind || (instruction.arms && this.mixed.has(instruction.args[0]))) {
      this.passOver(instruction, path);
    } else if (instruction.op === "if") {
      this.visitArms(instruction, args[0], path);
    } else if (!args.includes(undefined) && this.canRunEarly(instruction, retired.length > 0)) {
      this.copy(instruction, args as Atom[], path);
      if (retired.length > 0) this.noteRead(instruction);
    } else {
      const isTest = (arg: Atom, at: number): boolean =>
        this.mixed.has(arg) ||
        (args[at]?.kind === "variable" && args[at].representation === "bool");
      if (instruction.op === "pure" && instruction.args.some(isTest))
        this.mixed.add(instruction.results[0]);
      // A new version of a container does not keep the old one's parts: see vacate.ts.
      const holder = overwriteOf(instruction)?.holder;
      if (holder && this.retirement.holders.has(holder) && retired[0] === holder) retired.shift();
      this.need(retired, path);
    }
  }

  /** The later code uses these as they are, if it comes along `path`. */
  need(atoms: readonly Atom[], path: Atom = YES): void {
    for (const atom of atoms.filter((each) => this.retired.has(each))) {
      if (path === YES || !this.retirement.holders.has(atom)) throw new Needed(atom);
      this.failIf(path);
      this.holds = this.passed;
    }
  }

  /** What takes more than constant time runs early only to read a retired value. */
  private canRunEarly(instruction: Instruction, isRead: boolean): boolean {
    switch (instruction.op) {
      case "pure":
        // A list may have been computed by the time of the original test.
        return instruction.name !== "isLazy";
      case "make":
        return !isRead && instruction.tag === "TUPLE";
      case "runtime": {
        const onlyLooks = !RUNTIME_FUNCTIONS[instruction.name].parameters.includes("owned");
        return isRead && onlyLooks && (isSure(instruction) || instruction.name === "lookup");
      }
      case "call":
        return isRead && this.doubts === 0 && this.retirement.attemptOf(instruction) !== undefined;
      default:
        return isHarmless(instruction);
    }
  }

  private twinOf(atom: Atom): Atom | undefined {
    return this.twins.has(atom) ? this.twins.get(atom) : atom;
  }

  private both(left: Atom, right: Atom): Atom {
    if (left === YES || right === YES) return left === YES ? right : left;
    return pure(this.early, "and", "bool", left, right);
  }

  private not(condition: Atom): Atom {
    return pure(this.early, "not", "bool", condition);
  }

  private failIf(condition: Atom): void {
    this.passed = this.both(this.passed, this.not(condition));
  }

  private noteRead(instruction: Instruction): void {
    this.reads.add(instruction);
    this.holds = this.passed;
    for (const result of instruction.results)
      if (isReference(result) && !this.retirement.kept.has(result)) this.retired.add(result);
  }

  protected courseOf({ arms }: Instruction & { op: "if" }, side: number): Course {
    return arms[side].diverges ? "barred" : "followed";
  }

  protected copy(instruction: Instruction, args: readonly Atom[], path: Atom = YES): void {
    const { early } = this;
    const target = instruction.op === "call" && this.retirement.attemptOf(instruction);
    const layout = target ? target.results : layoutOf(instruction.results);
    if (instruction.op === "runtime" && !isSure(instruction) && args[2].kind !== "string") {
      // Comparing the key of this lookup might fail, or compute a lazy list.
      const [isInert] = emit(
        early,
        { op: "runtime", name: "is_inert", isSure: true },
        [args[2]],
        ["int"],
      );
      this.failIf(this.both(path, pure(early, "eq", "bool", isInert, intAtom(0))));
    }
    const run = (block: Block): Register[] =>
      target
        ? emit(block, { ...instruction, target }, [...args, FUEL], layout)
        : emit(block, instruction, args, layout);
    const isUnguarded = instruction.op === "pure" && UNGUARDED.has(instruction.name);
    const gate = isUnguarded ? YES : this.both(this.passed, path);
    const otherwise = blockOf(() => layout.map(placeholderFor));
    const twins =
      gate === YES
        ? run(early)
        : branch(early, gate, layout.map(register), blockOf(run), otherwise);
    for (const [at, result] of instruction.results.entries()) this.twins.set(result, twins[at]);
    if (target) this.failIf(pure(early, "lt", "bool", twins[layout.length - 1], intAtom(0)));
  }

  /** What follows a mixed test may rely on it, and so cannot run early. */
  private passOver(instruction: Instruction, path: Atom): void {
    this.need(atomsIn(instruction), path);
    if (instruction.arms?.some(({ diverges }) => diverges)) this.isBlind = true;
  }

  private visitArms(
    instruction: Instruction & { op: "if" },
    condition: Atom | undefined,
    path: Atom,
  ): void {
    const { arms, results } = instruction;
    const open: { arm: Block; way: Atom; course: Course }[] = [];
    for (const [side, arm] of arms.entries()) {
      const course = this.courseOf(instruction, side);
      const way = condition ? this.both(path, side ? this.not(condition) : condition) : path;
      const isBarred = course === "barred" && condition !== undefined;
      if (isBarred) {
        this.failIf(way);
        this.taken.set(instruction, boolAtom(side === 1));
      }
      if (!isBarred && !arm.diverges) open.push({ arm, way, course });
      const shown = arm.diverges ? arm.statements.flatMap(atomsIn) : [];
      if (!isBarred) this.need(shown, path);
      else if (shown.some((each) => this.retired.has(each))) this.holds = this.passed;
    }
    // An arm that goes on alone is taken whenever the tests pass.
    if (open.length === 1) open[0].way = path;
    const doubt = Number(!condition && open.length > 1);
    this.doubts += doubt;
    for (const { arm, way, course } of open) {
      if (course === "followed") for (const each of arm.statements) this.visit(each, way);
      else eachInstruction(arm, (each) => this.skip(each));
    }
    this.doubts -= doubt;

    for (const [at, result] of results.entries()) {
      const given = open.map(({ arm }) => arm.results[at]);
      const twins = given.map((each) => this.twinOf(each));
      const isKnown =
        open.length > 0 && (condition || open.length === 1) && !twins.includes(undefined);
      if (isKnown) this.twins.set(result, this.chosen(condition, twins as Atom[], result));
      if (!given.some((each) => this.retired.has(each))) continue;
      if (isKnown && !this.retirement.kept.has(result)) this.retired.add(result);
      else for (const [side, { way }] of open.entries()) this.need([given[side]], way);
    }
  }

  private chosen(condition: Atom | undefined, twins: readonly Atom[], like: Register): Atom {
    if (!condition || twins.length === 1) return twins[0];
    const [yes, no] = twins.map((twin) => blockOf(() => [twin]));
    return branch(this.early, condition, [register(like.representation)], yes, no)[0];
  }
}
