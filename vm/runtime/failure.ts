import type { Fault } from "../../core/faults.js";
import type { Site, Value } from "./values.js";

/** A run-time error on its way to the host, where it becomes a `GingerError`. */
export class Failure {
  /** Set by the first edge that the failure passes. */
  site: Site | undefined;

  constructor(
    readonly fault: Fault,
    /** What the fault's text refers to. Without any, the text is taken as it is. */
    readonly values: readonly Value[] = [],
    readonly options?: { readonly cause: unknown },
  ) {}
}

export function fail(fault: Fault, ...values: Value[]): never {
  throw new Failure(fault, values);
}

/** `thrown`, pointing at `site` if it is a failure that points nowhere yet. */
export function placed(thrown: unknown, site: Site | undefined): unknown {
  // Input errors have no place in the program, whichever edge came upon them.
  if (thrown instanceof Failure && thrown.fault.code !== "input") thrown.site ??= site;
  return thrown;
}

export function failAt(site: Site | undefined, fault: Fault, ...values: Value[]): never {
  throw placed(new Failure(fault, values), site);
}

export function badInput(text: string, hint?: string): never {
  throw new Failure({ code: "input", text, hint });
}

/** What a host's code threw, in words. Not every object can be made a string. */
export function reasonFor(cause: unknown): string {
  if (cause instanceof Error) return cause.message;
  return typeof cause === "object" && cause !== null ? "an object that is no Error" : String(cause);
}
