// The way in from JavaScript: switches to a run's budget, and reports its errors.

import {
  type Limits,
  meter,
  Run,
  stepsLeft,
  takeSlice,
  UNLIMITED,
} from "./runtime/control/budget.js";
import { drive, makeRoom, STACK_ROOM } from "./runtime/control/machine.js";
import { toGingerError } from "./runtime/control/report.js";
import type { Frame, RuntimeValue } from "./runtime/values.js";
import { callSlots } from "./terms/calls.js";

/** The stack that a run inside a host's function gets, however little the outer one has left. */
const LEAST_ROOM = 600;

/** Enough to show the start of any value, but not to convert a host's huge one for that. */
const FOR_MESSAGES: Limits = { ...UNLIMITED, maxSteps: 100_000 };

const IDLE: Run = meter.run;

function switchTo(run: Run): void {
  meter.run.reserve += meter.steps;
  meter.run = run;
  takeSlice();
}

/** The error that the host is to see. It leaves the meter on another run. */
export function reported(thrown: unknown): unknown {
  const left = stepsLeft();
  // Writing the message takes steps, which the run may not have.
  switchTo(new Run({ ...FOR_MESSAGES, convert: meter.run.limits.convert }));
  return toGingerError(thrown, left);
}

/** Calls `work` on the budget of `run`, which may be under way already. Throws `GingerError`s. */
export function within<A, T>(run: Run, work: (argument: A) => T, argument: A): T {
  const { run: outer, room, slack, depth } = meter;
  switchTo(run);
  meter.room = outer === IDLE ? STACK_ROOM : Math.max(room + slack, LEAST_ROOM);
  meter.slack = 0;
  if (outer !== run) meter.depth = 0;
  try {
    return work(argument);
  } catch (thrown) {
    throw reported(thrown);
  } finally {
    switchTo(outer);
    meter.room = room;
    meter.slack = slack;
    meter.depth = depth;
  }
}

export function isIdle(): boolean {
  return meter.run === IDLE;
}

/**
 * Gives a function that starts `run` with its whole budget, as `within` would, until `end`. It is
 * for when the meter `isIdle`, so it saves nothing, and what it sets is worked out ahead.
 */
export function starter(run: Run): () => void {
  const atStart = (): typeof meter => {
    makeRoom(STACK_ROOM, 0);
    return { ...meter };
  };
  const { steps, room, slack } = within(run, atStart, undefined);
  const reserve = run.limits.maxSteps - steps;
  return () => {
    run.reserve = reserve;
    meter.run = run;
    meter.steps = steps;
    meter.room = room;
    meter.slack = slack;
    meter.depth = 0;
  };
}

export function end(run: Run): void {
  run.ended++;
  meter.run = IDLE;
}

/** Calls `[closure, argument]`, inside `within`. The argument is let go when the call begins. */
export function callToEnd(call: Frame): RuntimeValue {
  return drive(callSlots, call, meter.room + meter.slack) as RuntimeValue;
}
