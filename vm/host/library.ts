// `compile`, `formula` and `evaluate`: the evaluator as a host sees it.

import type { Analysis } from "../../core/check/scope.js";
import { slipsAndUnboundNames } from "../../core/check/slips.js";
import { unavailable } from "../../core/contract/externs.js";
import { type AnalyseOptions, analyse, joinPath, type Loader } from "../../core/modules/modules.js";
import { type Program as Resolved, resolveAnalysis } from "../../core/resolve/program.js";
import { Source } from "../../gg/source.js";
import { macroEngine } from "../macros.js";
import { within } from "../run.js";
import { type Limits, Run, UNLIMITED } from "../runtime/control/budget.js";
import { Closure, type RuntimeValue } from "../runtime/values.js";
import { Linker } from "../tiers/linker.js";
import { callAsync } from "./async-run.js";
import { callAfresh, hostThrew, importFunction, inputOf, runner } from "./boundary.js";
import { convertWhole, fromHost } from "./from-host.js";
import { ignoreRejection } from "./host-read.js";
import {
  ASYNC_RUN_OPTIONS,
  type AsyncRunOptions,
  entriesOf,
  OPTIONS,
  type Options,
  RUN_OPTIONS,
  type RunOptions,
  readOptions,
  refuseOption,
} from "./options.js";
import { convertParams, missingParameter, requireParams } from "./params.js";
import { located, type ProgramWarning, refuseWarnings } from "./warnings.js";

export type { Options };

/** An input may be left out where its type admits `undefined`. */
type Arguments<Input, Rest extends unknown[]> = undefined extends Input
  ? [input?: Input, ...Rest]
  : [input: Input, ...Rest];

/** The types are the host's word: nothing checks a result against `Output`. */
export interface Program<Input = unknown, Output = unknown> {
  /** Runs the program. No argument is `()`, and several form a tuple. */
  run(...args: unknown extends Input ? unknown[] : Arguments<Input, []>): Output;
  /** Runs it with options that replace those given to `compile`. */
  runWith(...args: Arguments<Input, [options?: RunOptions]>): Output;
  /** As `runWith`, but it awaits the host's functions, and lets the event loop take turns. */
  runAsync(...args: Arguments<Input, [options?: AsyncRunOptions]>): Promise<Output>;
  /** What is valid but is probably a slip. */
  readonly warnings: readonly ProgramWarning[];
  /** The names of the scope that it needs, in ascending order. */
  readonly names: readonly string[];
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

function convertScope(scope: object): Map<string, RuntimeValue> {
  return new Map(
    entriesOf("scope", scope).map(([name, value]) => [
      name,
      convertWhole(fromHost(value, name, importFunction)),
    ]),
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

/** What a host's text and options come to. The tools start from it too. */
export interface Setting {
  readonly source: Source;
  readonly frontEnd: AnalyseOptions;
  readonly scope: ReadonlyMap<string, RuntimeValue>;
  readonly limits: Limits;
}

interface Linked {
  readonly analysis: Analysis;
  readonly program: Resolved;
  readonly linker: Linker;
}

/** The options must have been checked. */
export function setUp(text: string, notation: Source["notation"], given: Options): Setting {
  if (typeof text !== "string") refuseOption(`the source must be a string, not ${typeof text}`);
  const {
    filename = "<source>",
    load,
    trace = UNLIMITED.trace,
    convert,
    keepOrder = false,
  } = given;
  const { maxSteps = UNLIMITED.maxSteps, maxDepth = UNLIMITED.maxDepth } = given;
  const untimed: Limits = {
    ...UNLIMITED,
    maxSteps: Math.floor(maxSteps),
    maxDepth: Math.floor(maxDepth),
    trace: guardedTrace(trace),
    convert,
    keepOrder,
  };
  const scope = within(new Run({ ...UNLIMITED, convert }), convertScope, given.scope ?? {});
  const frontEnd = {
    key: joinPath("", filename),
    loader: load && loaderFor(load),
    hostNames: [...scope.keys()],
    macros: macroEngine(untimed),
  };
  return { source: new Source(filename, text, notation), frontEnd, scope, limits: untimed };
}

function link({ source, frontEnd, scope }: Setting): Linked {
  const analysis = analyse(source, frontEnd);
  const program = resolveAnalysis(analysis, scope.keys(), undefined, true);
  return { analysis, program, linker: new Linker(program, scope) };
}

export function prepare(setting: Setting, given: Options, linked: Linked = link(setting)): Program {
  const { scope, limits: untimed } = setting;
  const { analysis, program, linker } = linked;
  for (const extern of program.externs) {
    if (!(scope.get(extern.name) instanceof Closure))
      throw unavailable(extern, "is not among the functions of the host's `scope`");
  }
  const warnings = slipsAndUnboundNames(analysis.files, scope).map(located);
  if (given.strict) refuseWarnings(warnings);

  const { parameters } = program;
  const main = linker.main();
  const overridden = (limits: Limits, { maxSteps, timeoutMs, params }: RunOptions): Limits => ({
    ...limits,
    maxSteps: Math.floor(maxSteps ?? limits.maxSteps),
    timeoutMs: timeoutMs ?? limits.timeoutMs,
    params: params ? convertParams(parameters, params, limits.params) : limits.params,
  });
  const usual = overridden(untimed, given);
  const limitsFor = (chosen: RunOptions): Limits => {
    const limits = overridden(usual, chosen);
    requireParams(parameters, limits.params);
    return limits;
  };
  const runWith = (input?: unknown, chosen: RunOptions = {}): unknown =>
    callAfresh(limitsFor(readOptions(chosen, RUN_OPTIONS)), main, input);
  const isPlain = given.timeoutMs === undefined && !missingParameter(parameters, usual.params);
  return {
    run: isPlain ? runner(main, usual) : (...args: unknown[]): unknown => runWith(inputOf(args)),
    runWith,
    async runAsync(input?: unknown, chosen: AsyncRunOptions = {}): Promise<unknown> {
      const read = readOptions(chosen, ASYNC_RUN_OPTIONS);
      return callAsync(limitsFor(read), main, input, read.signal);
    },
    names: [...program.hostNames].sort(),
    warnings,
  };
}

function prepareText(text: string, notation: Source["notation"], options: Options): Program {
  const given = readOptions(options, OPTIONS);
  return prepare(setUp(text, notation, given), given);
}

/** Checks and prepares a program once, to be run any number of times. Throws a `GingerError`. */
export function compile<Input = unknown, Output = unknown>(
  source: string,
  options: Options = {},
): Program<Input, Output> {
  return prepareText(source, "graph", options) as Program<Input, Output>;
}

/** As `compile`, for a bare formula such as `.total > 100`. */
export function formula<Input = unknown, Output = unknown>(
  text: string,
  options: Options = {},
): Program<Input, Output> {
  return prepareText(text, "formula", options) as Program<Input, Output>;
}

/** Compiles a program and runs it once. */
export function evaluate(source: string, input?: unknown, options?: Options): unknown {
  return compile(source, options).run(input);
}
