import type { Diagnostic } from "../../gg/diagnostic.js";

/** A diagnostic as plain data. Lines and columns count from 1, and the end is not included. */
export interface Problem {
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly endLine: number | null;
  readonly endColumn: number | null;
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint: string | null;
}

export function problemOf({ severity, code, message, hint, place }: Diagnostic<string>): Problem {
  const start = place?.source.position(place.span.start);
  const end = place?.source.position(place.span.end);
  return {
    file: place?.source.name ?? null,
    line: start?.line ?? null,
    column: start?.column ?? null,
    endLine: end?.line ?? null,
    endColumn: end?.column ?? null,
    severity: severity ?? "error",
    code,
    message,
    hint: hint ?? null,
  };
}
