// What the REPL and the editor server say about reserved names.
import { BUILTIN_HELP } from "../core/builtin-help.js";
import { BUILTINS, FORMS, isBuiltin, isForm, usageOf } from "../core/builtins.js";

export interface Help {
  readonly usage: string;
  readonly help: string;
}

const ENDS: ReadonlyMap<string, string> = new Map([
  ["!in", "The argument of the innermost graph."],
  ["!out", "The result of the graph."],
]);

export const RESERVED_NAMES: readonly string[] = [
  ...ENDS.keys(),
  ...Object.keys(FORMS),
  ...Object.keys(BUILTINS),
];

export function helpFor(name: string): Help | undefined {
  if (isForm(name)) return FORMS[name];
  if (isBuiltin(name)) return { usage: usageOf(name), help: BUILTIN_HELP[name] };
  const help = ENDS.get(name);
  return help === undefined ? undefined : { usage: name, help };
}
