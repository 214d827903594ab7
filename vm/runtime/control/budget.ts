// What a run may use, and the counters that the running code ticks.
import type { Extern } from "../../../core/contract/externs.js";
import type { Code, List, RuntimeValue } from "../values.js";
import { fail } from "./failure.js";

/** The functions of the libraries that `--link` names. */
export interface CFunctions {
  /** Throws an `import` error unless it is among them. */
  require(extern: Extern): void;
  call(name: string, signature: string, argument: RuntimeValue): RuntimeValue;
}

export interface Limits {
  readonly maxSteps: number;
  readonly maxDepth: number;
  readonly timeoutMs: number;
  /** Gives what stands for a host's instance of a class, if anything does. */
  readonly convert: ((instance: object) => unknown) | undefined;
  /** Whether a host gets the keys of a map in the order that it remembers. */
  readonly keepOrder: boolean;
  /** Gets the printed form of each `!trace`. */
  readonly trace: (text: string) => void;
  /** The values that were given for the program's `!param`s. */
  readonly params: ReadonlyMap<string, RuntimeValue>;
  readonly linked: CFunctions | undefined;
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

/** A run that watches the time does so this often: every 30 µs as a rule, and 15 ms at worst. */
const TIMED_SLICE = 1000;

/** What a run that can pause needs of whoever resumes it. */
export interface Scheduler {
  /** Whether the run has had its share of time. */
  isDue(): boolean;
  /** Holds the run, once it has paused, until `promise` settles. */
  waitFor(promise: Promise<void>): void;
  /** Wraps the code that starts a builtin afresh after `cell` has blocked it. */
  replaying(cell: List, retry: Code): Code;
}

/** One call from the host, or several in turn. */
export class Run {
  /** The steps that are not in `meter.steps`. */
  declare reserve: number;
  /** How many of those calls have ended. */
  declare ended: number;
  declare readonly limits: Limits;
  /** By `performance.now`. */
  declare readonly deadline: number | undefined;
  /** It has one only while all that is on the stack can be saved. */
  declare scheduler: Scheduler | undefined;
  /** Whether the stack is to unwind all the way to the scheduler. */
  declare pausing: boolean;

  constructor(limits: Limits) {
    this.limits = limits;
    this.reserve = limits.maxSteps;
    this.ended = 0;
    this.deadline = limits.timeoutMs < Infinity ? performance.now() + limits.timeoutMs : undefined;
    this.scheduler = undefined;
    this.pausing = false;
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
  timeoutMs: Number.POSITIVE_INFINITY,
  convert: undefined,
  keepOrder: false,
  params: new Map(),
  linked: undefined,
  watch: undefined,
  hotAfter: 1000,
  // The default of V8's `--max-inlined-bytecode-size-cumulative`.
  inlining: (): number => 920,
  trace: (text: string): void => console.error(`trace: ${text}`),
};

export const meter: Meter = { run: new Run(UNLIMITED), steps: 0, room: 0, slack: 0, depth: 0 };

/** Takes the next slice out of the current run's reserve. */
export function takeSlice(): void {
  const { run } = meter;
  const size = run.scheduler || run.deadline !== undefined ? TIMED_SLICE : sliceSize;
  const slice = run.reserve < size ? run.reserve | 0 : size;
  run.reserve -= slice;
  meter.steps = slice;
}

export function checkDeadline({ deadline, limits }: Run): void {
  if (deadline !== undefined && performance.now() >= deadline)
    fail({ code: "limit", text: `the program needs more than ${limits.timeoutMs} ms` });
}

/**
 * Ends a run that is late, and starts to pause one that is due. With no steps in hand, each call
 * comes here to pay, and then finds no room. So no other run's calls need a test of their own.
 */
export function watchTime(): void {
  const { run } = meter;
  checkDeadline(run);
  if (!run.pausing && !run.scheduler?.isDue()) return;
  run.pausing = true;
  run.reserve += meter.steps;
  meter.steps = 0;
  meter.room = 0;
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
  watchTime();
}

/** Pays for work before it is done. One step buys a small, fixed amount of time and memory. */
export function pay(steps: number): void {
  if (steps <= meter.steps) meter.steps -= steps;
  else settle(steps);
}

/**
 * Gives whether a loop may go on, and need not pause. It has no path of its own for the end of a
 * slice: the engine would seldom have seen that, and would compile the whole loop again when it came.
 */
export function payForRound(steps: number): boolean {
  pay(steps);
  return meter.room !== 0 || !meter.run.pausing;
}

export const TEXT_PER_STEP = 16;

export function payForText(length: number): void {
  if (length >= TEXT_PER_STEP) pay(Math.floor(length / TEXT_PER_STEP));
}
