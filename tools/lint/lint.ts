// Everything that can be said of a file without running it.

import type { Analysis, Scope } from "../../core/check/scope.js";
import { slipsIn, unboundNames } from "../../core/check/slips.js";
import { missingResult } from "../../core/resolve/program.js";
import type { Diagnostic } from "../../gg/diagnostic.js";
import { bySourceOrder } from "../../gg/diagnostic.js";
import { declaredHostNames } from "../../gg/star-slips.js";
import { sureFailures } from "./failures.js";
import { isExport, unusedBindings } from "./names.js";

/** A file with no `!out` is taken for a module, unless it would make no sense as one. */
function looksLikeModule(scope: Scope): boolean {
  if (scope.bindings.has("!out") || scope.dependsOnInput.size > 0) return false;
  return [...scope.bindings].some(([name, binding]) => name !== "out" && isExport(binding));
}

/**
 * The errors and warnings of the first file in source order, then the errors of its modules.
 * `imported` says that some file is known to import it, which makes it a module for certain.
 * `maxSteps` lowers the budget that its patterns are tried on.
 */
export function lint(
  analysis: Analysis,
  imported: boolean = false,
  maxSteps?: number,
): Diagnostic<string>[] {
  const { diagnostics: errors, files } = analysis;
  const { scope, source } = files[0];
  if (!scope) return [...errors];
  const isModule = imported || looksLikeModule(scope);
  const missing = isModule ? [] : missingResult(scope);
  const hostNames = new Set([...files[0].hostNames, ...declaredHostNames(source)]);
  const own: Diagnostic<string>[] = [
    ...missing,
    ...errors.filter(({ place }) => place?.source === source),
    ...files[0].warnings,
    ...slipsIn([files[0]], (name) => hostNames.has(name)),
    ...unboundNames(scope, hostNames),
    // After an error, what is used and what flows where are not known.
    ...(errors.length + missing.length === 0
      ? unusedBindings(scope, isModule, files[0].mentions.keys())
      : []),
    ...(errors.length === 0 ? sureFailures(scope, maxSteps) : []),
  ];
  return own.sort(bySourceOrder).concat(errors.filter(({ place }) => place?.source !== source));
}
