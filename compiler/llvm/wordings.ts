// The faults that read otherwise at a site in shorthand, as a table for runtime/driver/errors.c. Code in
// `std/` is shared by all sites, so the wording is chosen only once it has failed.
import { FAULTS, type Fault } from "../../core/contract/faults.js";
import { type Origin, reword } from "../../core/contract/wording.js";
import { faultText } from "../runtime-header.js";
import type { TypedFunction } from "../typed/form.js";
import { eachInstruction } from "../typed/walk.js";

function faultsIn(functions: readonly TypedFunction[]): Fault[] {
  const faults = new Map<string, Fault>(Object.values(FAULTS).map((f) => [faultText(f), f]));
  for (const { body } of functions) {
    eachInstruction(body, (each) => {
      if ("fault" in each) faults.set(faultText(each.fault), each.fault);
    });
  }
  return [...faults.values()];
}

/** Rows of a style, a text and hint, the text and hint in their place, and that hint's kinds. */
export function wordingTable(
  sites: readonly Origin[],
  functions: readonly TypedFunction[],
): string[] {
  const styles = new Set(sites.map(({ style }) => style).filter((style) => style !== ""));
  const faults = styles.size > 0 ? faultsIn(functions) : [];
  const rows = [...styles].flatMap((style) =>
    faults.flatMap((fault) => {
      const worded = reword(fault, style);
      if (faultText(worded) === faultText(fault)) return [];
      const { text, hint = "", hintKinds } = worded;
      return [style, fault.text, fault.hint ?? "", text, hint, String(hintKinds)];
    }),
  );
  return [...rows, "", ""];
}
