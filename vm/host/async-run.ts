// A run that pauses, for a promise or to give the event loop a turn. To pause, it unwinds the
// stack as deep recursion does, and keeps the saved calls until it goes on.
import { own } from "../../gg/own.js";
import { within } from "../run.js";
import {
  checkDeadline,
  type Limits,
  meter,
  Run,
  type Scheduler,
  stepsLeft,
} from "../runtime/control/budget.js";
import { Failure, fail } from "../runtime/control/failure.js";
import { retryLater } from "../runtime/control/force.js";
import {
  abandon,
  postpone,
  type Resumption,
  resume,
  type Saved,
  setAside,
  suspend,
} from "../runtime/control/machine.js";
import {
  type Closure,
  type Code,
  computed,
  type Frame,
  type List,
  Producer,
  type RuntimeValue,
} from "../runtime/values.js";
import { callSlots } from "../terms/calls.js";
import { exportFunction, importFunction } from "./boundary.js";
import { fromHost } from "./from-host.js";
import type { Signal } from "./options.js";
import { converter } from "./to-host.js";

/** How long a run keeps the thread: a quarter of a frame at 60 Hz. */
const TURN_MS = 4;

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER: number = 2 ** 31 - 1;

/** Where there is one, it comes sooner than a timer. Taken once, so that fake timers miss it. */
const immediately: ((callback: () => void) => unknown) | undefined = own(
  globalThis,
  "setImmediate",
);

/** Unlike a promise's callback, it lets timers and input come first. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => (immediately ?? setTimeout)(resolve));
}

/** Holds a computed cell's place, to tell when a builtin has got there. */
class Bookmark extends Producer {
  constructor(readonly fill: (cell: List) => List) {
    super();
  }

  get harmless(): boolean {
    return true;
  }
}

class AsyncRun implements Scheduler {
  readonly run: Run;
  private readonly saved: Saved = { waiting: [], slots: 0 };
  private turnEnds: number = performance.now() + TURN_MS;
  private isReplaying: boolean = false;
  private awaited: Promise<void> | undefined = undefined;
  /** Postpones the code that is to run next. */
  private putBack: () => undefined;
  result: unknown = undefined;

  constructor(
    limits: Limits,
    main: Closure,
    input: unknown,
    private readonly signal: Signal | undefined,
  ) {
    this.run = new Run(limits);
    this.run.scheduler = this;
    this.putBack = (): undefined => {
      postpone(callSlots, [main, fromHost(input, "input", importFunction)]);
      return suspend(this.conversion(), [null]);
    };
  }

  isDue(): boolean {
    return !this.isReplaying && (this.signal?.aborted || performance.now() >= this.turnEnds);
  }

  waitFor(promise: Promise<void>): void {
    this.awaited = promise;
    this.run.pausing = true;
  }

  /** The way back to `cell` has been paid for, so that pauses do not change the count of steps. */
  replaying(cell: List, retry: Code): Code {
    return (frame) => {
      const { run } = this;
      const { head, tail } = cell;
      const [left, start] = [stepsLeft(), performance.now()];
      const arrive = (): List => {
        const now = performance.now();
        // A long way back earns as long a turn, or the builtin would never get further.
        this.turnEnds = Math.max(this.turnEnds, 2 * now - start);
        this.isReplaying = false;
        run.reserve = left;
        meter.steps = 0;
        return computed(cell, head, tail);
      };
      if (tail === undefined) return retry(frame);
      computed(cell, new Bookmark(arrive) as unknown as RuntimeValue, undefined);
      this.isReplaying = true;
      run.pausing = false;
      run.reserve = run.limits.maxSteps;
      return retry(frame);
    };
  }

  /** Runs until the next pause. Gives whether the run has its result. */
  advance(): boolean {
    try {
      this.check();
      this.run.pausing = false;
      this.putBack();
      const isDone = resume(this.saved, meter.room, 0) !== undefined;
      if (isDone) this.check();
      else this.putBack = setAside();
      return isDone;
    } catch (thrown) {
      abandon();
      throw thrown;
    }
  }

  /** Waits until the run can go on, or has to end. */
  async pause(): Promise<void> {
    if (this.awaited) await this.interruptibly(this.awaited);
    this.awaited = undefined;
    // Promises that settle at once give the event loop no turn.
    if (performance.now() < this.turnEnds) return;
    await nextTurn();
    this.turnEnds = performance.now() + TURN_MS;
  }

  private async interruptibly(promise: Promise<void>): Promise<void> {
    const { signal } = this;
    const { deadline } = this.run;
    if (signal?.aborted) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wake!: () => void;
    await new Promise<void>((resolve) => {
      wake = (): void => resolve();
      // A timer may fire a little early.
      const wakeIfLate = (): void => {
        const left = (deadline as number) - performance.now();
        if (left > 0) timer = setTimeout(wakeIfLate, Math.min(left, LONGEST_TIMER));
        else wake();
      };
      if (deadline !== undefined) wakeIfLate();
      signal?.addEventListener("abort", wake);
      promise.then(wake);
    });
    clearTimeout(timer);
    signal?.removeEventListener("abort", wake);
  }

  private check(): void {
    if (this.signal?.aborted) {
      const cause = this.signal.reason;
      throw new Failure({ code: "limit", text: "the run was aborted" }, [], { cause });
    }
    checkDeadline(this.run);
  }

  /** The last thing that the run does, since the result's lazy cells may pause it too. */
  private conversion(): Resumption {
    let convert: (() => unknown) | undefined;
    const code = (frame: Frame): null | undefined => {
      convert ??= converter(frame[0] as RuntimeValue, exportFunction);
      try {
        this.result = convert();
      } catch (thrown) {
        return retryLater(thrown, conversion, frame);
      }
      if (this.result === undefined) return postpone(code, frame);
      // A promise would call it, and then wait for as long as the program liked.
      if (typeof own(Object(this.result), "then") === "function")
        fail({
          code: "type",
          text: "the result of runAsync cannot have a function for its key `then`",
        });
      return null;
    };
    const conversion: Resumption = { slot: 0, code, caller: undefined };
    return conversion;
  }
}

export async function callAsync(
  limits: Limits,
  main: Closure,
  input: unknown,
  signal: Signal | undefined,
): Promise<unknown> {
  const task = new AsyncRun(limits, main, input, signal);
  try {
    while (!within(task.run, () => task.advance(), undefined)) await task.pause();
    return task.result;
  } finally {
    task.run.ended++;
  }
}
