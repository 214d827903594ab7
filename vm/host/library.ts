// `compile` and `evaluate`: the evaluator as a host sees it.

import { joinPath, type Loader } from "../../core/modules.js";
import { resolveProgram } from "../../core/program.js";
import { GingerError } from "../../gg/error.js";
import { Source } from "../../gg/source.js";
import { macroEngine } from "../macros.js";
import { type Limits, Run, UNLIMITED } from "../runtime/budget.js";
import { Failure, isInstance, reasonFor } from "../runtime/failure.js";
import { within } from "../runtime/run.js";
import type { RuntimeValue } from "../runtime/values.js";
import { Linker } from "../tiers/linker.js";
import { hostThrew, importFunction, runner } from "./boundary.js";
import { convertWhole, fromHost } from "./from-host.js";
import { ignoreRejection } from "./host-read.js";
import { isMap, isSet } from "./host-types.js";

export interface Options {
  /** What errors call the source, and where its imports start from. */
  readonly filename?: string;
  /** Values and functions that the program sees by name. A `Map`, or an object's own properties. */
  readonly scope?: object;
  /** The text of a module, by its path joined to the importer's. Without it, `!import` is refused. */
  readonly load?: (path: string) => string | null | undefined;
  /** Bounds the time and memory of each run. There is no bound by default. */
  readonly maxSteps?: number;
  /** How many calls may wait for others at once. Tail calls do not count. */
  readonly maxDepth?: number;
  /** Gets the printed form of each `!trace`. By default it goes to `console.error`. */
  readonly trace?: (text: string) => void;
}

export interface Program {
  /** Runs the program. No argument is `()`, and several form a tuple. */
  run(...args: unknown[]): unknown;
}

function refuseOption(message: string): never {
  throw new GingerError({ code: "input", message });
}

const OPTION_TYPES: Readonly<Record<keyof Options, string>> = {
  filename: "string",
  scope: "object",
  load: "function",
  maxSteps: "number",
  maxDepth: "number",
  trace: "function",
};

/** A misspelt `maxSteps` must not leave a program without its bound. */
function checkOptions(options: Options): void {
  if (typeof options !== "object" || options === null)
    refuseOption("the options must be an object");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTION_TYPES, name)) {
      refuseOption(
        `there is no option ${name}; the options are ${Object.keys(OPTION_TYPES).join(", ")}`,
      );
    }
    const type = OPTION_TYPES[name as keyof Options];
    if (value !== undefined && typeof value !== type) {
      refuseOption(`the option ${name} must be of type ${type}, not ${typeof value}`);
    }
  }
}

function limit(options: Options, name: "maxSteps" | "maxDepth"): number {
  const value = options[name] ?? UNLIMITED[name];
  if (value >= 0) return Math.floor(value);
  return refuseOption(`${name} must be a number that is not negative, but it is ${value}`);
}

function loaderFor(load: NonNullable<Options["load"]>): Loader {
  return {
    locate: (path: string, importer: string): string => joinPath(importer, path),
    read(key: string): Source {
      const text = load(key);
      ignoreRejection(text);
      if (typeof text !== "string") throw new Error(`the host has no file ${key}`);
      return new Source(key, text);
    },
  };
}

/** The names of a scope, with their values. */
function entriesOf(scope: object): [unknown, unknown][] {
  try {
    if (isMap(scope)) return [...scope];
    if (!isSet(scope))
      return Object.getOwnPropertyNames(scope).map((name) => [name, Reflect.get(scope, name)]);
  } catch (cause) {
    const text = `reading the scope threw: ${reasonFor(cause)}`;
    throw new Failure({ code: "input", text }, [], { cause });
  }
  return refuseOption("the option scope must be an object or a Map, not a Set");
}

function convertScope(scope: object): Map<string, RuntimeValue> {
  return new Map(
    entriesOf(scope).map(([name, value]) => {
      if (typeof name !== "string") refuseOption("the keys of a scope must be strings");
      return [name, convertWhole(fromHost(value, name, importFunction))];
    }),
  );
}

/** What `trace` throws is reported as any host function's error is. */
function guardedTrace(trace: Limits["trace"]): Limits["trace"] {
  return (text) => {
    try {
      ignoreRejection(trace(text));
    } catch (cause) {
      throw hostThrew("trace", cause);
    }
  };
}

/** The options that the host gave, also by inheritance, but not those of `Object.prototype`. */
function givenOptions(options: Options): Options {
  const given: Record<string, unknown> = Object.create(null);
  for (const name of Object.keys(OPTION_TYPES)) {
    let holder: object | null = options;
    while (holder && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
    if (holder && holder !== Object.prototype) given[name] = Reflect.get(options, name);
  }
  return given;
}

function readOptions(options: Options): Options {
  try {
    checkOptions(options);
    return givenOptions(options);
  } catch (cause) {
    if (isInstance(cause, GingerError)) throw cause;
    const message = `reading the options threw: ${reasonFor(cause)}`;
    throw new GingerError({ code: "input", message }, { cause });
  }
}

/** Checks and prepares a program once, to be run any number of times. Throws a `GingerError`. */
export function compile(source: string, options: Options = {}): Program {
  if (typeof source !== "string") refuseOption(`the source must be a string, not ${typeof source}`);
  const given = readOptions(options);
  const { filename = "<source>", load, trace = UNLIMITED.trace } = given;
  const limits: Limits = {
    ...UNLIMITED,
    maxSteps: limit(given, "maxSteps"),
    maxDepth: limit(given, "maxDepth"),
    trace: guardedTrace(trace),
  };
  const scope = within(new Run(UNLIMITED), convertScope, given.scope ?? {});
  const program = resolveProgram(new Source(filename, source), {
    key: joinPath("", filename),
    loader: load && loaderFor(load),
    hostNames: [...scope.keys()],
    macros: macroEngine(limits),
  });
  return { run: runner(new Linker(program, scope).main(), limits) };
}

/** Compiles a program and runs it once. */
export function evaluate(source: string, input?: unknown, options?: Options): unknown {
  return compile(source, options).run(input);
}
