import { type Diagnostic, type ErrorCode, renderDiagnostic } from "./diagnostic.js";
import { own } from "./own.js";

/** Every failure of a Ginger program, static or at run time. */
export class GingerError extends Error {
  override readonly name: string = "GingerError";
  readonly code: ErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly hint: string | undefined;
  readonly #diagnostics: readonly Diagnostic[];

  /** The first of several diagnostics gives the error its code, message and place. */
  constructor(diagnostics: Diagnostic | readonly Diagnostic[], options?: { cause?: unknown }) {
    const all = [diagnostics].flat();
    const { code, message } = all[0];
    const [place, hint] = [own(all[0], "place"), own(all[0], "hint")];
    super(message, options && Object.hasOwn(options, "cause") ? options : undefined);
    const position = place?.source.position(place.span.start);
    this.code = code;
    this.file = place?.source.name;
    this.line = position?.line;
    this.column = position?.column;
    this.hint = hint;
    this.#diagnostics = all;
  }

  /** Every problem that was found, in source order. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#diagnostics;
  }

  /** The report that the command line prints, with source lines and hints. */
  override toString(): string {
    return this.#diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n");
  }
}
