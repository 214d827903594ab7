// What a run may use, and the counters that the running code ticks.
import { fail } from "./failure.js";
import type { RuntimeValue } from "./values.js";

export interface Limits {
  readonly maxSteps: number;
  readonly maxDepth: number;
  /** Gets the printed form of each `!trace`. */
  readonly trace: (text: string) => void;
  /** The values that were given for the program's `!param`s. */
  readonly params: ReadonlyMap<string, RuntimeValue>;
  /** Called every so many steps, and before a builtin takes `coming` at once. It may throw. */
  readonly watch: ((coming: number) => void) | undefined;
  /** After this many calls and rounds, a routine is worth the engine's time to compile. */
  readonly hotAfter: number;
  /** Called when a routine has become hot. Gives the bytes of bytecode that the engine inlines. */
  readonly inlining: () => number;
}

/** Room for a million calls that each pass through several functions of `std/`. */
const DEFAULT_MAX_DEPTH = 8_000_000;

/** Steps are handed out in slices, which keeps the hot counter a small integer. */
const LARGEST_SLICE: number = 1 << 18;

/** It starts small, or the engine would compile hot code that has never seen a slice end. */
let sliceSize: number = 1 << 10;

/** One call from the host, or several in turn. */
export class Run {
  /** The steps that are not in `meter.steps`. */
  declare reserve: number;
  /** How many of those calls have ended. */
  declare ended: number;
  declare readonly limits: Limits;

  constructor(limits: Limits) {
    this.limits = limits;
    this.reserve = limits.maxSteps;
    this.ended = 0;
  }
}

interface Meter {
  run: Run;
  /** What is left of the current slice. */
  steps: number;
  /** JavaScript frames that calls may still take before the stack must be unwound. */
  room: number;
  /** More such frames, held back so that a call past `maxDepth` is sure to unwind. */
  slack: number;
  /** How many calls wait on the heap. */
  depth: number;
}

export const UNLIMITED: Limits = {
  maxSteps: Number.POSITIVE_INFINITY,
  maxDepth: DEFAULT_MAX_DEPTH,
  params: new Map(),
  watch: undefined,
  hotAfter: 1000,
  // The default of V8's `--max-inlined-bytecode-size-cumulative`.
  inlining: (): number => 920,
  trace: (text: string): void => console.error(`trace: ${text}`),
};

export const meter: Meter = { run: new Run(UNLIMITED), steps: 0, room: 0, slack: 0, depth: 0 };

/** Takes the next slice out of the current run's reserve. */
export function takeSlice(): void {
  const slice = meter.run.reserve < sliceSize ? meter.run.reserve | 0 : sliceSize;
  meter.run.reserve -= slice;
  meter.steps = slice;
}

export function stepsLeft(): number {
  return meter.run.reserve + meter.steps;
}

function settle(owed: number): void {
  const { run } = meter;
  run.reserve += meter.steps - owed;
  meter.steps = 0;
  if (run.reserve < 0) {
    run.reserve = 0;
    fail({ code: "limit", text: `the program needs more than ${run.limits.maxSteps} steps` });
  }
  run.limits.watch?.(owed);
  sliceSize = Math.min(2 * sliceSize, LARGEST_SLICE);
  takeSlice();
}

/** Pays for work before it is done. One step buys a small, fixed amount of time and memory. */
export function pay(steps: number): void {
  if (steps <= meter.steps) meter.steps -= steps;
  else settle(steps);
}

export const TEXT_PER_STEP = 16;

export function payForText(length: number): void {
  if (length >= TEXT_PER_STEP) pay(Math.floor(length / TEXT_PER_STEP));
}
