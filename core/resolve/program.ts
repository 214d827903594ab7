// Resolves checked files into the program that either backend runs.

import { type Diagnostic, quoted, type Warning } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import type { Place } from "../../gg/source.js";
import { standardLibrary } from "../builtins/std.js";
import { type ProgramParameter, parametersIn } from "../check/parameters.js";
import type { Analysis } from "../check/scope.js";
import { carriedName, likelyMeaning, type Scope, unboundHint } from "../check/scope.js";
import { slipsIn } from "../check/slips.js";
import { type Extern, externOf, signatureOf } from "../contract/externs.js";
import type { Origin } from "../contract/wording.js";
import { Builtins } from "./expand.js";
import { parameter, sequence, UNIT_NODE } from "./nodes.js";
import type { Lambda } from "./operations.js";
import { Body, type Resolving } from "./resolve.js";

export interface Program {
  /** Evaluates the modules' values, then applies the file's graph to its argument. */
  readonly main: Lambda;
  /** If there are modules: evaluates their values and gives the file's graph, to apply many times. */
  readonly prepare: Lambda | undefined;
  /** The edges that run-time errors point at. */
  readonly sites: readonly Origin[];
  /** The names of the host's that it can reach. */
  readonly hostNames: ReadonlySet<string>;
  /** Each `!param` of the file, and those of its modules that it reaches. */
  readonly parameters: readonly ProgramParameter[];
  /** Each `!extern` of the file and its modules. Whoever runs the program must find them first. */
  readonly externs: readonly Extern[];
  /** The names of the C functions that it can reach. */
  readonly called: ReadonlySet<string>;
  /** What is valid but is probably a slip. */
  readonly warnings: readonly Warning[];
  /** The hint for an error that involves this name, if the program has it unbound. */
  hintFor(name: string): string | undefined;
}

const builtins: Builtins = new Builtins(standardLibrary);

/** The error of a file that is run, not imported, and has no `!out`. */
export function missingResult(scope: Scope | undefined): Diagnostic[] {
  if (!scope || scope.bindings.has("!out")) return [];
  const { source, span } = scope.literal.place as Place;
  const message = "the program has no `!out`";
  const hint = scope.bindings.has("out")
    ? "write `!out`, with the `!`"
    : "bind its result: `!out = ...`";
  const place = { source, span: { start: span.start, end: span.start + 1 } };
  return [{ code: "name", message, hint, place }];
}

/** It is made apart, since a closure would keep the whole analysis alive for as long as the program. */
function hinter(unbound: Resolving["unbound"], hostNames: ReadonlySet<string>): Program["hintFor"] {
  return (name) => {
    const where = unbound.get(name);
    return where && unboundHint(name, likelyMeaning(name, where, hostNames));
  };
}

/** Throws a `form` error if a function has two signatures. */
function externsOf({ files }: Analysis): Extern[] {
  const externs = new Map<string, Extern>();
  const declarations = files.flatMap(({ scope }) =>
    (scope?.literal.value.entries ?? []).filter(({ edge }) => carriedName(edge) === "!extern"),
  );
  for (const { edge } of declarations) {
    const extern = externOf(edge) as Extern;
    const first = externs.get(extern.name) ?? extern;
    externs.set(extern.name, first);
    if (signatureOf(first) === signatureOf(extern)) continue;
    const message = `${quoted(extern.name)} is also declared as \`${signatureOf(first)}\``;
    throw new GingerError({ code: "form", message, place: extern.place });
  }
  return [...externs.values()];
}

/**
 * Throws a `GingerError` with every static error, if there are any. With `hostsC`, the host's
 * values stand in for the C functions of their names.
 */
export function resolveAnalysis(
  analysis: Analysis,
  names: Iterable<string> = [],
  resolved: Resolving["resolved"] = undefined,
  hostsC: boolean = false,
): Program {
  const hostNames = new Set(names);
  const { scope } = analysis.files[0];
  const reserved = [...hostNames].filter((name) => name.startsWith("!"));
  const diagnostics = reserved
    .map((name): Diagnostic => {
      const message = `${quoted(name)} is reserved, so the host cannot supply it`;
      return { code: "name", message };
    })
    .concat(missingResult(scope), analysis.diagnostics);
  if (!scope || diagnostics.length > 0) throw new GingerError(diagnostics);

  const parameters = [...new Map(parametersIn(scope).map((use) => [use.name, use])).values()];
  const resolving: Resolving = {
    parameters,
    builtins,
    hostNames,
    sites: [],
    unbound: new Map(),
    hosted: new Set(),
    resolved,
    called: new Set(),
    hostsC,
  };
  const start: Lambda = { name: "start", captures: 0, out: UNIT_NODE };
  const body = new Body(resolving, start, []);
  const modules = body.addModules(scope.captures);
  const [graph] = body.closuresOf([scope]);
  start.out = sequence([...modules, builtins.apply(graph, parameter(0), UNIT_NODE)]);
  const alone = modules.length === 0 && graph.op === "constant" && graph.constant;
  return {
    main: alone && alone.kind === "function" ? alone.lambda : start,
    prepare:
      modules.length > 0
        ? { name: "prepare", captures: 0, out: sequence([...modules, graph]) }
        : undefined,
    sites: resolving.sites,
    parameters,
    externs: externsOf(analysis),
    called: resolving.called,
    hostNames: resolving.hosted,
    warnings: slipsIn(analysis.files, (name) => hostNames.has(name)),
    hintFor: hinter(resolving.unbound, hostNames),
  };
}
