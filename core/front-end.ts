// The front end in one call: source text to the program that either backend runs.
import { quoted } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import { own } from "../gg/own.js";
import type { Source } from "../gg/source.js";
import type { Analysis, Binding } from "./check/scope.js";
import { type AnalyseOptions, analyse } from "./modules/modules.js";
import { type Program, resolveAnalysis } from "./resolve/program.js";

/** Throws a `GingerError` with every static error, if there are any. */
export function resolveProgram(source: Source, options: AnalyseOptions = {}): Program {
  return resolveAnalysis(analyse(source, options), own(options, "hostNames"));
}

/** A macro runs before the program does, so it can need nothing of a run, but for `provided` names. */
export function resolveMacro(analysis: Analysis, provided: ReadonlyMap<string, unknown>): Program {
  const [{ scope, hostNames }] = analysis.files;
  const program = resolveAnalysis(analysis, hostNames);
  const hosted = [...program.hostNames].find((name) => !provided.has(name));
  let needed = hosted && `the host's ${quoted(hosted)}`;
  for (const { name } of program.parameters) needed = `the parameter ${quoted(name)}`;
  for (const name of program.called) needed = `the C function ${quoted(name)}`;
  if (scope?.dependsOnInput.has(scope.bindings.get("!out") as Binding)) needed = "the file's `!in`";
  if (!needed) return program;
  const message = `a macro runs before the program, so it cannot need ${needed}`;
  throw new GingerError({ code: "form", message, hint: "write what needs it inside `!code`" });
}
