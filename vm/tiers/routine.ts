// A procedure's life: it gets a tree when it is first called, and a better one once it is hot.

import type { Lambda } from "../../core/resolve/operations.js";
import type { Procedure } from "../../core/schedule/code.js";
import { procedureOf } from "../../core/schedule/schedule.js";
import { kernelOf } from "../kernels/kernel.js";
import { planOf } from "../plan/plan.js";
import { meter, pay } from "../runtime/control/budget.js";
import { type Code, type Frame, NEXT_ROUND, type RuntimeValue } from "../runtime/values.js";
import { Assembler } from "./assembler.js";
import { coldTree } from "./cold-tree.js";
import { hotTree } from "./hot-tree.js";
import { type Links, ProfiledRoutine } from "./profile.js";
import { rooted, rootedLoop } from "./roots.js";

/** How much code one step pays for, in statements and operands. */
const CODE_PER_STEP = 32;

/** A larger procedure would use up the pool of roots. */
const LARGEST_HOT = 2000;

/** A kernel that is retired may have met a new phase of the program, so another is tried. */
const MOST_KERNELS = 4;

/**
 * When a kernel is retired, each of its routines notes types for this many times as long as at first. That takes about a
 * millisecond, and compiling another kernel that misses a type takes tens.
 */
const COOLING = 4;

export class LinkedRoutine extends ProfiledRoutine {
  code: Code = (frame: Frame): RuntimeValue | undefined => this.firstCall(frame);
  /** Is 0 until it is called. */
  cost: number = 0;
  /** The calls and rounds of its cold tree. */
  private rounds: number = 0;
  private warming: Code = this.code;
  /** The hot tree, which stays as it is first made: for one round, and for a whole call. */
  private round: Code | undefined = undefined;
  private whole: Code | undefined = undefined;
  private kernelsLeft: number = MOST_KERNELS;

  /** Until it is called, `size` counts only the parameters. */
  constructor(
    readonly linker: Links,
    readonly lambda: Lambda,
    private readonly spread: boolean,
    public size: number,
  ) {
    super();
  }

  get procedure(): Procedure {
    return procedureOf(this.lambda, this.spread);
  }

  private firstCall(frame: Frame): RuntimeValue | undefined {
    // Another call may have come first, while this one waited for the stack to unwind.
    if (this.cost === 0) this.prepare();
    while (frame.length < this.size) frame.push(null);
    pay(this.cost);
    return this.code(frame);
  }

  protected prepare(): void {
    const { procedure } = this;
    const hotAfter =
      procedure.size > LARGEST_HOT ? Number.POSITIVE_INFINITY : meter.run.limits.hotAfter;
    const body = procedure.size > LARGEST_HOT ? new Assembler(this).tree().code : coldTree(this);
    const warming: Code = (frame) => {
      while (this.rounds < hotAfter) {
        this.rounds++;
        const result = body(frame);
        if (result !== NEXT_ROUND) return result;
      }
      if (this.code === warming) this.promote(frame);
      return this.code(frame);
    };
    this.size = planOf(procedure).frameSize;
    this.cost = 1 + Math.floor(procedure.size / CODE_PER_STEP);
    this.code = this.warming = warming;
  }

  cool(): void {
    this.rounds = meter.run.limits.hotAfter * (1 - COOLING);
    this.code = this.warming;
  }

  private promote(frame: Frame): void {
    const inlining = meter.run.limits.inlining();
    this.round ??= hotTree(this);
    const { round } = this;
    const retire = (routines: Iterable<ProfiledRoutine>): void => {
      this.kernelsLeft--;
      for (const routine of routines) routine.cool();
    };
    const kernel = this.kernelsLeft > 0 && kernelOf(this, frame, { hot: round, inlining, retire });
    if (!kernel) this.whole ??= planOf(this.procedure).loops ? rootedLoop(round) : rooted(round);
    this.code = kernel || (this.whole as Code);
  }
}
