// A program's warnings, as a host sees them.
import { type Diagnostic, renderDiagnostic, type Warning } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";

/** It has its place as a `GingerError` does, and its `toString()` is the report. */
export interface ProgramWarning extends Warning {
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

export function located(warning: Warning): ProgramWarning {
  const { place } = warning;
  const position = place?.source.position(place.span.start);
  const whole = {
    ...warning,
    file: place?.source.name,
    line: position?.line,
    column: position?.column,
  };
  const report = { __proto__: null, value: (): string => renderDiagnostic(warning) };
  return Object.defineProperty(whole, "toString", report);
}

/** Throws them as errors, if there are any. */
export function refuseWarnings(warnings: readonly Warning[]): void {
  const errors = warnings.map(
    ({ code, message, hint, place }): Diagnostic => ({
      code: code === "comment" ? "syntax" : "name",
      message,
      hint,
      place,
    }),
  );
  if (errors.length > 0) throw new GingerError(errors);
}
