// Functions that cross between a host and Ginger, in both directions.
import { GingerError } from "../../gg/error.js";
import { callToEnd, end, isIdle, reported, starter, within } from "../run.js";
import {
  checkDeadline,
  type Limits,
  meter,
  pay,
  Run,
  watchTime,
} from "../runtime/control/budget.js";
import { Failure, isInstance, placed, reasonFor } from "../runtime/control/failure.js";
import { retryLater } from "../runtime/control/force.js";
import { frameWith } from "../runtime/control/frames.js";
import {
  abandon,
  postpone,
  type Resumption,
  resumeAll,
  STACK_ROOM,
} from "../runtime/control/machine.js";
import { isStackOverflow } from "../runtime/control/report.js";
import {
  Closure,
  type Code,
  type Routine,
  type RuntimeValue,
  type Site,
} from "../runtime/values.js";
import { fromHost, type HostFunction } from "./from-host.js";
import { Tuple } from "./host-types.js";
import { toHost } from "./to-host.js";

/** The errors of Ginger functions that a host called. They pass through the host's unchanged. */
const callbackErrors: WeakSet<object> = new WeakSet();

export function hostThrew(name: string, cause: unknown): unknown {
  const isLimit = isInstance(cause, GingerError) && cause.code === "limit";
  if (isLimit || isStackOverflow(cause) || callbackErrors.has(cause as object)) return cause;
  const reason = reasonFor(cause);
  const text = `the host's function ${name} threw: ${reason}`;
  return new Failure({ code: "fail", text }, [], { cause });
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** `name` is asked for only by an error, since spelling a long path takes time. */
export function importFunction(host: HostFunction, name: () => string): Closure {
  const resultName = (): string => `${name()}()`;
  const pauseFor = (promise: PromiseLike<unknown>, site: Site): undefined => {
    let outcome: () => RuntimeValue;
    const settled = Promise.resolve(promise).then(
      (value) => {
        outcome = (): RuntimeValue => fromHost(value, resultName, importFunction);
      },
      (cause) => {
        outcome = (): never => {
          throw placed(hostThrew(name(), cause), site);
        };
      },
    );
    meter.run.scheduler?.waitFor(settled);
    return postpone(() => outcome(), []);
  };
  const call = (argument: RuntimeValue, site: Site): RuntimeValue | undefined => {
    const converted = toHost(argument, exportFunction);
    const args =
      converted instanceof Tuple ? converted.elements : converted === null ? [] : [converted];
    let result: unknown;
    try {
      result = host(...args);
      if (meter.run.scheduler && isThenable(result)) return pauseFor(result, site);
    } catch (cause) {
      throw hostThrew(name(), cause);
    }
    const value = fromHost(result, resultName, importFunction);
    // The call took one step, but any amount of time.
    watchTime();
    return value;
  };
  // The frame holds the site and the argument. Only converting the argument can be blocked, so
  // starting again never calls the host twice.
  const code: Code = (frame) => {
    try {
      return call(frame[1] as RuntimeValue, frame[0] as Site);
    } catch (thrown) {
      return retryLater(placed(thrown, frame[0] as Site), retry, frame);
    }
  };
  const retry: Resumption = { slot: 2, code, caller: undefined };
  const routine: Routine = { code, size: 3, cost: 1 };
  return new Closure(
    { takesSite: true, captures: 1, whole: routine, spread: routine, arity: 1 },
    [],
  );
}

export function inputOf(args: unknown[]): unknown {
  return args.length > 1 ? new Tuple(args) : args[0];
}

function callWithin(run: Run, closure: Closure, input: unknown): unknown {
  const call = (): unknown => {
    const result = callToEnd([closure, fromHost(input, "input", importFunction)]);
    const converted = toHost(result, exportFunction);
    checkDeadline(run);
    return converted;
  };
  // The host's own code is on the stack, and cannot be saved.
  const { scheduler, pausing } = run;
  run.scheduler = undefined;
  run.pausing = false;
  try {
    return within(run, call, undefined);
  } finally {
    run.scheduler = scheduler;
    run.pausing = pausing;
  }
}

/** A run of its own, with the whole budget. */
export function callAfresh(limits: Limits, closure: Closure, input: unknown): unknown {
  const run = new Run(limits);
  try {
    return callWithin(run, closure, input);
  } finally {
    run.ended++;
  }
}

/**
 * The host's function for a program, which captures nothing. A small rule takes less time than
 * `callAfresh` does, so a call from outside any run goes straight to the code.
 */
export function runner(main: Closure, limits: Limits): HostFunction {
  const run = new Run(limits);
  const start = starter(run);
  const routine = main.callable.whole;
  return (...args) => {
    const input = inputOf(args);
    if (!isIdle()) return callAfresh(limits, main, input);
    start();
    try {
      const argument = fromHost(input, "input", importFunction);
      const frame = frameWith(argument, routine.size);
      pay(routine.cost);
      const result = routine.code(frame);
      return toHost(
        result !== undefined ? result : (resumeAll(STACK_ROOM, 0) as RuntimeValue),
        exportFunction,
      );
    } catch (thrown) {
      abandon();
      throw reported(thrown);
    } finally {
      end(run);
    }
  };
}

/** Until the run that made it ends, the function draws on that run's budget. */
export function exportFunction(closure: Closure): HostFunction {
  const { run } = meter;
  const { ended } = run;
  return (...args) => {
    const input = inputOf(args);
    try {
      return run.ended > ended
        ? callAfresh(run.limits, closure, input)
        : callWithin(run, closure, input);
    } catch (thrown) {
      if (thrown instanceof GingerError) callbackErrors.add(thrown);
      throw thrown;
    }
  };
}
