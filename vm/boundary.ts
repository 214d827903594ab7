// Functions that cross between a host and Ginger, in both directions.
import { GingerError } from "../gg/error.js";
import { type Limits, meter, Run } from "./budget.js";
import { Failure, placed, reasonFor } from "./failure.js";
import { retryLater } from "./force.js";
import { fromHost, type HostFunction } from "./from-host.js";
import { Tuple } from "./host-types.js";
import type { Resumption } from "./machine.js";
import { isStackOverflow } from "./report.js";
import { callToEnd, within } from "./run.js";
import { toHost } from "./to-host.js";
import { Closure, type Code, type Routine, type Site, type Value } from "./values.js";

/** The errors of Ginger functions that a host called. They pass through the host's unchanged. */
const callbackErrors: WeakSet<object> = new WeakSet();

function hostThrew(name: string, cause: unknown): unknown {
  const isLimit = cause instanceof GingerError && cause.code === "limit";
  if (isLimit || isStackOverflow(cause) || callbackErrors.has(cause as object)) return cause;
  const reason = reasonFor(cause);
  const text = `the host's function ${name} threw: ${reason}`;
  return new Failure({ code: "fail", text }, [], { cause });
}

export function importFunction(host: HostFunction, name: string): Closure {
  const call = (argument: Value): Value => {
    const converted = toHost(argument, exportFunction);
    const args =
      converted instanceof Tuple ? converted.elements : converted === null ? [] : [converted];
    let result: unknown;
    try {
      result = host(...args);
    } catch (cause) {
      throw hostThrew(name, cause);
    }
    return fromHost(result, `${name}()`, importFunction);
  };
  // The frame holds the site and the argument. Only converting the argument can be blocked, so
  // starting again never calls the host twice.
  const code: Code = (frame) => {
    try {
      return call(frame[1] as Value);
    } catch (thrown) {
      return retryLater(placed(thrown, frame[0] as Site), again, frame);
    }
  };
  const again: Resumption = { slot: 2, code };
  const routine: Routine = { code, size: 3, cost: 1 };
  return new Closure(
    { takesSite: true, captures: 1, whole: routine, spread: routine, arity: 1 },
    [],
  );
}

function caller(closure: Closure): (args: unknown[]) => unknown {
  return (args) => {
    const input = args.length > 1 ? new Tuple(args) : args[0];
    return toHost(callToEnd([closure, fromHost(input, "input", importFunction)]), exportFunction);
  };
}

/** The host's function for `closure`. Each call is a run of its own, with the whole budget. */
export function runner(closure: Closure, limits: Limits): HostFunction {
  const call = caller(closure);
  return (...args) => {
    const run = new Run(limits);
    try {
      return within(run, call, args);
    } finally {
      run.finished = true;
    }
  };
}

/** Until the run that made it ends, the function draws on that run's budget. */
function exportFunction(closure: Closure): HostFunction {
  const { run } = meter;
  return (...args) => {
    try {
      return run.finished
        ? runner(closure, run.limits)(...args)
        : within(run, caller(closure), args);
    } catch (thrown) {
      if (thrown instanceof GingerError) callbackErrors.add(thrown);
      throw thrown;
    }
  };
}
