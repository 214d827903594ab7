// The options of the library, and the checking of them.
import { GingerError } from "../../gg/error.js";
import { isInstance, reasonFor } from "../runtime/control/failure.js";
import { isMap, isSet } from "./host-types.js";

export interface RunOptions {
  /** The values of the program's `!param`s. A `Map`, or an object's own properties. */
  readonly params?: object;
  /** Bounds the time and memory of a run. There is no bound by default. */
  readonly maxSteps?: number;
  /** Bounds the time of a run by the clock, waiting included. There is no bound by default. */
  readonly timeoutMs?: number;
}

/** What a run needs of an `AbortSignal`. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

export interface AsyncRunOptions extends RunOptions {
  /** Ends the run when it is aborted. */
  readonly signal?: Signal;
}

export interface Options extends RunOptions {
  /** What errors call the source, and where its imports start from. */
  readonly filename?: string;
  /** Values and functions that the program sees by name. A `Map`, or an object's own properties. */
  readonly scope?: object;
  /** The text of a module, by its path joined to the importer's. Without it, `!import` is refused. */
  readonly load?: (path: string) => string | null | undefined;
  /** How many calls may wait for others at once. Tail calls do not count. */
  readonly maxDepth?: number;
  /** Gets the printed form of each `!trace`. By default it goes to `console.error`. */
  readonly trace?: (text: string) => void;
  /** Whether warnings are errors. */
  readonly strict?: boolean;
  /** Gives what stands for an instance of a class, or `undefined` to refuse it. */
  convert?(instance: object): unknown;
  /** Whether objects get their keys in the order that their maps remember, rather than ascending. */
  readonly keepOrder?: boolean;
}

type Types<Given> = Readonly<Record<keyof Given, string>>;

export const RUN_OPTIONS: Types<RunOptions> = {
  params: "object",
  maxSteps: "number",
  timeoutMs: "number",
};

export const ASYNC_RUN_OPTIONS: Types<AsyncRunOptions> = { ...RUN_OPTIONS, signal: "object" };

export const OPTIONS: Types<Options> = {
  filename: "string",
  scope: "object",
  load: "function",
  ...RUN_OPTIONS,
  maxDepth: "number",
  trace: "function",
  strict: "boolean",
  convert: "function",
  keepOrder: "boolean",
};

export function refuseOption(message: string, hint?: string): never {
  throw new GingerError({ code: "input", message, hint });
}

function checked(name: string, value: unknown, type: string): unknown {
  if (value === undefined) return value;
  if (typeof value !== type)
    refuseOption(`the option ${name} must be of type ${type}, not ${typeof value}`);
  if (typeof value === "number" && !(value >= 0))
    refuseOption(`${name} must be a number that is not negative, but it is ${value}`);
  if (name === "signal" && value && !(value as Partial<Signal>).addEventListener)
    refuseOption("the option signal must be an AbortSignal");
  return value;
}

/** The options that the host gave, also by inheritance, but not those of `Object.prototype`. */
export function readOptions<Given>(options: Given, types: Types<Given>): Given {
  if (typeof options !== "object" || options === null)
    refuseOption("the options must be an object");
  try {
    const names = Object.keys(types);
    // A misspelt `maxSteps` must not leave a program without its bound.
    for (const name of Object.keys(options)) {
      if (!names.includes(name))
        refuseOption(`there is no option ${name}; the options are ${names.join(", ")}`);
    }
    const given = Object.create(null);
    for (const name of names) {
      let holder: object | null = options;
      while (holder && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
      if (holder && holder !== Object.prototype)
        given[name] = checked(name, Reflect.get(options, name), types[name as keyof Given]);
    }
    return given;
  } catch (cause) {
    throw readingThrew("options", cause);
  }
}

function readingThrew(what: string, cause: unknown): GingerError {
  if (isInstance(cause, GingerError)) return cause;
  const message = `reading the ${what} threw: ${reasonFor(cause)}`;
  return new GingerError({ code: "input", message }, { cause });
}

/** The names in an option, with their values. */
export function entriesOf(option: "scope" | "params", holder: object): [string, unknown][] {
  try {
    if (isSet(holder)) refuseOption(`the option ${option} must be an object or a Map, not a Set`);
    if (!isMap(holder))
      return Object.getOwnPropertyNames(holder).map((name) => [name, Reflect.get(holder, name)]);
    return Array.from(holder, ([name, value]) =>
      typeof name === "string"
        ? [name, value]
        : refuseOption(`the keys of ${option === "scope" ? "a scope" : option} must be strings`),
    );
  } catch (cause) {
    throw readingThrew(option, cause);
  }
}
