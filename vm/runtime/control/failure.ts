import { FAULTS, type Fault } from "../../../core/contract/faults.js";
import type { Place } from "../../../gg/source.js";
import type { RuntimeValue, Site } from "../values.js";

/** A call of Ginger code that waits for another, or for a lazy cell. */
export interface Caller {
  /** The name and the place of its function. Those of `std/` have no place. */
  readonly name: string;
  readonly graph: Place | undefined;
  /** For one of `std/`, the function that called it, which a tail call has taken off the stack. */
  readonly user: Place | undefined;
  /** Where the call that it waits for is written. */
  readonly call: Place | undefined;
  /** The graph whose captures made it make that call. */
  readonly capturedBy: Place | undefined;
}

/** Enough of the innermost callers to find some that differ. */
const MOST_CALLERS = 500;

/** Enough to see past a deep but finite recursion to the endless one that called it. */
const MOST_CALLERS_TOO_DEEP = 100_000;

/** A run-time error on its way to the host, where it becomes a `GingerError`. */
export class Failure {
  /** Set by the first edge that the failure passes. */
  site: Site | undefined;
  /** The calls that it has ended, innermost first. */
  readonly callers: Caller[] = [];

  constructor(
    readonly fault: Fault,
    /** What the fault's text refers to. Without any, the text is taken as it is. */
    readonly values: readonly RuntimeValue[] = [],
    readonly options?: { readonly cause: unknown },
  ) {}
}

export function fail(fault: Fault, ...values: RuntimeValue[]): never {
  throw new Failure(fault, values);
}

/** `thrown`, pointing at `site` if it is a failure that points nowhere yet. */
export function placed(thrown: unknown, site: Site | undefined): unknown {
  // Input errors have no place in the program, whichever edge came upon them.
  if (thrown instanceof Failure && thrown.fault.code !== "input") thrown.site ??= site;
  return thrown;
}

/** Notes that `thrown` ends the wait of `caller`. Gives whether further callers are of use. */
export function noteCaller(thrown: unknown, caller: Caller | undefined): boolean {
  if (!(thrown instanceof Failure)) return false;
  const most = thrown.fault === FAULTS.tooDeep ? MOST_CALLERS_TOO_DEEP : MOST_CALLERS;
  if (thrown.callers.length >= most) return false;
  if (caller) thrown.callers.push(caller);
  return true;
}

export function failAt(site: Site | undefined, fault: Fault, ...values: RuntimeValue[]): never {
  throw placed(new Failure(fault, values), site);
}

export function badInput(text: string, hint?: string): never {
  throw new Failure({ code: "input", text, hint });
}

/** What a host's code threw, in words. Not every object can be made a string. */
export function reasonFor(cause: unknown): string {
  try {
    if (cause instanceof Error) return String(cause.message);
    if (typeof cause !== "object" || cause === null) return String(cause);
  } catch {
    // A revoked proxy cannot even be asked what it is.
  }
  return "an object that is no Error";
}

/** As `instanceof`, for what a host threw, which may be a proxy that throws in turn. */
export function isInstance<T>(thrown: unknown, type: new (...args: never[]) => T): thrown is T {
  try {
    return thrown instanceof type;
  } catch {
    return false;
  }
}

export function isFailure(thrown: unknown): thrown is Failure {
  return isInstance(thrown, Failure);
}
