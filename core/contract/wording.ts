// Faults in the words of the shorthand that was written. It goes by the kind of shorthand and by
// the builtins' declarations, so a new builtin needs nothing here.
import { OPERATORS } from "../../gg/grammar/operators.js";
import { own } from "../../gg/own.js";
import type { Place } from "../../gg/source.js";
import type { Value } from "../../gg/value.js";
import { argumentKinds, type BuiltinName } from "../builtins/builtins.js";
import { argumentFault, FAULTS, type Fault } from "./faults.js";
import { ANY, describeKinds, type Kinds, LIST, STRING, UNIT } from "./kinds.js";

/** How an edge was written: an operator goes by its builtin. Plain edges have the empty style. */
export type Style = "" | "word" | "key" | "index" | "spread" | BuiltinName;

/** What a run-time error needs to know of the edge that it blames. */
export interface Origin {
  readonly place: Place;
  readonly style: Style;
}

/** In its text, `@2` is the step as it was written. */
export interface WordedFault extends Fault {
  /** The hint is given only if the first value has one of these. */
  readonly hintKinds: Kinds;
}

export function originOf({ place, shorthand, value }: Value): Origin {
  const isStyle = shorthand !== undefined && Object.hasOwn(REWORDINGS, shorthand);
  const style = shorthand === "operator" ? value : isStyle ? shorthand : "";
  return { place: place as Place, style: style as Style };
}

const LONGEST_STEP = 40;

/** What `@2` stands for: on one line, and cut short. */
export function stepText({ place: { source, span }, style }: Origin): string {
  if (style !== "key" && style !== "index") return "";
  const start = source.text.slice(span.start, Math.min(span.end, span.start + 4 * LONGEST_STEP));
  const letters = [...start.replace(/\s*\n\s*/g, " ")];
  return letters.slice(0, LONGEST_STEP).join("") + (letters.length > LONGEST_STEP ? "..." : "");
}

/** `!sum` becomes `sum`, and `!map < (f, seq)` becomes `map(f, seq)`. */
function inFormula(text: string): string {
  return text
    .replace(/`!(\w+) < \(?([^`)]*)\)?`/g, "`$1($2)`")
    .replace(/`!(\w+)`/g, "`$1`")
    .replace(/(^| )!(?!out\b)(\w+)/g, "$1`$2`")
    .replace(/([(,] ?)!(?=\w)/g, "$1")
    .replace(/(its \w+|a third) element/, "$1 argument")
    .replace(/its element (?=\d)/, "its argument ")
    .replace(/` needs a tuple of (\d+(?: or \d+)?) elements/, "` needs $1 arguments");
}

type Changes = Partial<WordedFault>;

/** The code of `std/` holds copies of the faults, so they are told apart by their text. */
function is(fault: Fault, ...others: Fault[]): boolean {
  return others.some(({ text }) => text === fault.text);
}

function refusesContainer(fault: Fault): boolean {
  const readers = ["!get", "!at", "!lookup"] as const;
  return is(fault, ...readers.map((name) => argumentFault(name, 0, 2)));
}

const DEFAULT_HINT = "in a formula, `?? default` after the path gives a default";

// biome-ignore format: a table reads best with one row to a line
const REWORDINGS: Readonly<Record<"word" | "key" | "index" | "spread", (fault: Fault) => Changes>> = {
  word(fault) {
    if (is(fault, FAULTS.numberCalled) && own(fault, "hint")) return { hint: "to multiply, write the `*`: `2 * (a + b)`" };
    if (is(fault, argumentFault("!tupEl", 0, 2))) return { hint: "`a[i]` takes a list or a string too" };
    return {};
  },
  key(fault) {
    if (is(fault, FAULTS.missingKey)) return { hint: `\`?.\` gives \`()\` for a missing key; ${DEFAULT_HINT}` };
    if (!refusesContainer(fault) && !is(fault, FAULTS.indexKind)) return {};
    return { text: "`@2` needs a map, but got $1", hint: "a step with `?.` gives `()` for `()`", hintKinds: UNIT };
  },
  index(fault) {
    if (is(fault, FAULTS.missingKey, FAULTS.missingIndex)) return { hint: DEFAULT_HINT };
    if (is(fault, FAULTS.indexKind)) return { hint: DEFAULT_HINT, hintKinds: UNIT };
    if (!refusesContainer(fault)) return {};
    return { text: `\`@2\` needs ${describeKinds(argumentKinds("!at", 2)[0])}, but got $1` };
  },
  spread: ({ text }) => (text.startsWith("!merge ") ? { text: "`...` needs a map, but got $1" } : {}),
};

function ofOperator(fault: Fault, name: BuiltinName): Changes {
  const infix = [...OPERATORS].find(([, operator]) => own(operator, "applies") === name)?.[0];
  const sign = `\`${infix ?? (name === "!neg" ? "-" : "not")}\``;
  const sides = !infix ? [] : infix === "in" ? ["right", "left"] : ["left", "right"];
  const at = sides.findIndex((_, index) => is(fault, argumentFault(name, index, 2)));
  if (at < 0) return { text: fault.text.replace(`${name} `, `${sign} `) };
  const wanted = describeKinds(argumentKinds(name, 2)[at]);
  const text = `${sign} needs ${wanted} on its ${sides[at]} side, but got $1`;
  if (name !== "!add") return { text };
  return { text, hint: "`++` joins strings or lists", hintKinds: STRING | LIST };
}

export function reword(fault: Fault, style: Style): WordedFault {
  const { code } = fault;
  const plain = { code, text: fault.text, hint: own(fault, "hint"), hintKinds: ANY };
  // The text of any other error may be a program's or a host's own.
  if (style === "" || !["type", "range", "arithmetic"].includes(code)) return plain;
  const changes = Object.hasOwn(REWORDINGS, style)
    ? REWORDINGS[style as keyof typeof REWORDINGS](fault)
    : ofOperator(fault, style as BuiltinName);
  const { text, hint, hintKinds } = { ...plain, ...changes };
  return { code, text: inFormula(text), hint: hint && inFormula(hint), hintKinds };
}
