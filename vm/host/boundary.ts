// Functions that cross between a host and Ginger, in both directions.
import { GingerError } from "../../gg/error.js";
import { type Limits, meter, pay, Run } from "../runtime/budget.js";
import { Failure, isInstance, placed, reasonFor } from "../runtime/failure.js";
import { retryLater } from "../runtime/force.js";
import { abandon, type Resumption, resumeAll, STACK_ROOM } from "../runtime/machine.js";
import { isStackOverflow } from "../runtime/report.js";
import { callToEnd, end, isIdle, reported, starter, within } from "../runtime/run.js";
import {
  Closure,
  type Code,
  type Routine,
  type RuntimeValue,
  type Site,
} from "../runtime/values.js";
import { newFrame } from "../terms/frames.js";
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

/** `name` is asked for only by an error, since spelling a long path takes time. */
export function importFunction(host: HostFunction, name: () => string): Closure {
  const resultName = (): string => `${name()}()`;
  const call = (argument: RuntimeValue): RuntimeValue => {
    const converted = toHost(argument, exportFunction);
    const args =
      converted instanceof Tuple ? converted.elements : converted === null ? [] : [converted];
    let result: unknown;
    try {
      result = host(...args);
    } catch (cause) {
      throw hostThrew(name(), cause);
    }
    return fromHost(result, resultName, importFunction);
  };
  // The frame holds the site and the argument. Only converting the argument can be blocked, so
  // starting again never calls the host twice.
  const code: Code = (frame) => {
    try {
      return call(frame[1] as RuntimeValue);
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

function inputOf(args: unknown[]): unknown {
  return args.length > 1 ? new Tuple(args) : args[0];
}

function callWithin(run: Run, closure: Closure, input: unknown): unknown {
  const call = (): unknown =>
    toHost(callToEnd([closure, fromHost(input, "input", importFunction)]), exportFunction);
  return within(run, call, undefined);
}

/** A run of its own, with the whole budget. */
function callAfresh(limits: Limits, closure: Closure, input: unknown): unknown {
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
      const frame = newFrame(routine.size);
      frame[0] = argument;
      pay(routine.cost);
      const result = routine.code(frame);
      return toHost(result !== undefined ? result : resumeAll(STACK_ROOM, 0), exportFunction);
    } catch (thrown) {
      abandon();
      throw reported(thrown);
    } finally {
      end(run);
    }
  };
}

/** Until the run that made it ends, the function draws on that run's budget. */
function exportFunction(closure: Closure): HostFunction {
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
