import type { Diagnostic } from "../../gg/diagnostic.js";
import type { Place } from "../../gg/source.js";

export type Warning = Diagnostic<string> & { readonly severity: "warning" };

export function warning(
  code: string,
  place: Place | undefined,
  message: string,
  hint?: string,
): Warning {
  return { severity: "warning", code, message, hint, place };
}
