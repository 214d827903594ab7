// `ginger check`

import type { Analysis } from "../core/check/scope.js";
import { analyse } from "../core/modules/modules.js";
import type { Diagnostic } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import { importsFrom } from "../system/source-files.js";
import { lint } from "../tools/lint/lint.js";
import { problemOf } from "../tools/lint/problems.js";
import { quietMacros } from "../vm/macros.js";
import { findGingerFiles } from "./io/find-files.js";
import { readOperand, STANDARD_STREAM } from "./io/operands.js";
import { printDiagnostics } from "./io/report.js";
import { print, printError } from "./io/stdio.js";

export interface CheckOptions {
  readonly format?: "text" | "json";
  readonly denyWarnings?: boolean;
}

function analyseFile(path: string): Analysis {
  try {
    return analyse(readOperand(path), {
      ...importsFrom(path),
      trustsScopeComments: true,
      macros: quietMacros,
    });
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    return { files: [], diagnostics: thrown.diagnostics };
  }
}

/** Each problem once, although several of the files may import the module that has it. */
function checkFiles(paths: readonly string[]): Diagnostic<string>[] {
  const analyses = paths.map(analyseFile);
  const imported = new Set(analyses.flatMap(({ files }) => files.slice(1).map(({ key }) => key)));
  const found = new Map<string, Diagnostic<string>>();
  for (const analysis of analyses) {
    const { files, diagnostics } = analysis;
    const keys = new Map(files.map(({ source, key }) => [source, key]));
    const all = files.length > 0 ? lint(analysis, imported.has(files[0].key)) : diagnostics;
    for (const diagnostic of all) {
      const { place, message } = diagnostic;
      const file = place && (keys.get(place.source) ?? place.source.name);
      const identity = `${file}:${place?.span.start}:${message}`;
      if (!found.has(identity)) found.set(identity, diagnostic);
    }
  }
  return [...found.values()];
}

function counted(count: number, noun: string): string[] {
  return count === 0 ? [] : [`${count} ${noun}${count === 1 ? "" : "s"}`];
}

export function checkCommand(paths: readonly string[], options: CheckOptions): number {
  const named = paths.filter((path) => path !== STANDARD_STREAM);
  const stdin = named.length < paths.length ? [STANDARD_STREAM] : [];
  const files = named.length === 0 && stdin.length > 0 ? [] : findGingerFiles(named);
  const diagnostics = checkFiles([...stdin, ...files]);
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const errors = diagnostics.length - warnings;
  if (options.format === "json") {
    print(`${JSON.stringify(diagnostics.map(problemOf))}\n`);
  } else if (diagnostics.length > 0) {
    printDiagnostics(diagnostics);
    printError([...counted(errors, "error"), ...counted(warnings, "warning")].join(", "));
  }
  if (diagnostics.some(({ code }) => code === "input")) return 2;
  return Number(errors > 0 || (warnings > 0 && options.denyWarnings === true));
}
