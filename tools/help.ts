// What the REPL and the editor server say about reserved names.

import { BUILTINS, FORMS, isBuiltin, isForm, usageOf } from "../core/builtins/builtins.js";
import { BUILTIN_HELP, FORM_HELP } from "../core/builtins/help.js";
import { OPERATORS } from "../gg/grammar/operators.js";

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
  if (isForm(name)) return { ...FORMS[name], help: FORM_HELP[name] };
  if (isBuiltin(name)) return { usage: usageOf(name), help: BUILTIN_HELP[name] };
  const help = ENDS.get(name);
  return help === undefined ? undefined : { usage: name, help };
}

/** The builtins and forms as a formula spells them, and `null`. */
export const FORMULA_WORDS: readonly string[] = [
  ...RESERVED_NAMES.filter((name) => !ENDS.has(name)).map((name) => name.slice(1)),
  "null",
];

const CONDITIONAL: Help = { usage: "c ? a : b", help: "`a` if `c` is true, else `b`: `!if`." };

/** What stands for no one builtin. */
// biome-ignore format: a table reads best with one row to a line
const NOTATION: ReadonlyMap<string, Help> = new Map([
  ["?", CONDITIONAL],
  [":", CONDITIONAL],
  ["??", { usage: "a ?? b", help: "`b` if `a` is `null`, or ends in a key or an index that is missing; else `a`." }],
  ["|>", { usage: "x |> f(a)", help: "`f(a, x)`: `x` becomes the last argument." }],
  ["=>", { usage: "pattern => edge", help: "A function of the pattern, or an arm of `!match`." }],
  ["null", { usage: "null", help: "The empty tuple, `()`." }],
]);

function standingFor(usage: string, name: string, call: string = name): Help {
  return { usage, help: `Stands for \`${call}\`. ${helpFor(name)?.help}` };
}

/** Of an operator of formulas, `=>` or `null`. */
export function helpForNotation(spelling: string, isPrefix: boolean = false): Help | undefined {
  if (spelling === "not") return standingFor("not a", "!not");
  if (isPrefix) return standingFor("-a", "!neg");
  if (spelling === "in") return standingFor("x in c", "!contains", "!contains < (c, x)");
  const applies = OPERATORS.get(spelling)?.applies;
  return applies ? standingFor(`a ${spelling} b`, applies) : NOTATION.get(spelling);
}
