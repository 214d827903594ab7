// The options of a run. `eval`, `query`, `build` and executables all take theirs from this table.
import { GingerError } from "../../gg/error.js";
import { own } from "../../gg/own.js";
import { INPUT_MESSAGES, worded } from "./input-messages.js";
import {
  INPUT_MODES,
  type InputMode,
  OUTPUT_MODES,
  type OutputMode,
  RECORD_MODES,
  recordModesInWords,
} from "./modes.js";

export const ENCODINGS = {
  "utf-8": "the default; UTF-16 is known by its byte-order mark",
  "windows-1252": "what older Windows programs write",
  latin1: "another name for windows-1252",
} as const;

const BIG_INTS = {
  float: "the nearest float, with a warning (the default)",
  string: "its digits, as a string",
} as const;

export interface RunOptions {
  readonly input?: InputMode;
  /** By default `raw` with `each`, and else `text`. */
  readonly output?: OutputMode;
  readonly each?: boolean;
  readonly flatten?: boolean;
  readonly jobs?: number;
  readonly skipErrors?: boolean;
  readonly lenient?: boolean;
  readonly encoding?: keyof typeof ENCODINGS;
  readonly bigInts?: keyof typeof BIG_INTS;
  readonly skipLines?: number;
  readonly keepOrder?: boolean;
  readonly noGuard?: boolean;
  /** Each is `NAME=TEXT`. The last of a name counts. */
  readonly param?: readonly string[];
}

export type RunOptionName = keyof RunOptions;

export interface RunOption {
  readonly flag: string;
  /** A `switch` has no operand, and a `pair` may be given many times. */
  readonly takes: "switch" | "choice" | "count" | "pair";
  readonly operand: string;
  readonly help: string;
  /** Of a `choice`: each with its help. */
  readonly choices: Readonly<Record<string, string>>;
  /** Of a `count`. */
  readonly least: number;
}

function toggle(flag: string, help: string): RunOption {
  return { flag, takes: "switch", operand: "", help, choices: {}, least: 0 };
}

function choice(
  flag: string,
  operand: string,
  help: string,
  choices: RunOption["choices"],
): RunOption {
  return { ...toggle(flag, help), takes: "choice", operand, choices };
}

function count(flag: string, help: string, least: number): RunOption {
  return { ...toggle(flag, help), takes: "count", operand: "count", least };
}

function pairs(flag: string, operand: string, help: string): RunOption {
  return { ...toggle(flag, help), takes: "pair", operand };
}

// biome-ignore format: a table reads best with one row to a line
export const RUN_OPTIONS: Readonly<Record<RunOptionName, RunOption>> = {
  input: choice("--input", "mode", "what !in is; all modes but args read the FILEs, or stdin:", INPUT_MODES),
  output: choice("--output", "mode", "what is written (default: text, or raw with --each):", OUTPUT_MODES),
  each: toggle("--each", "apply the program to each record, and write the results other than ()"),
  flatten: toggle("--flatten", "with --each, a result that is a list stands for its elements"),
  jobs: count("--jobs", "how many cores may work; it changes no result", 1),
  skipErrors: toggle("--skip-errors", "leave out a record that cannot be read or, with --each, on which the program fails"),
  lenient: toggle("--lenient", "let JSON have comments, trailing commas, NaN and Infinity, and repair bad text"),
  encoding: choice("--encoding", "name", "how the input is encoded:", ENCODINGS),
  bigInts: choice("--big-ints", "kind", "what a JSON integer past 64 bits is:", BIG_INTS),
  skipLines: count("--skip-lines", "pass over the first lines of each file", 0),
  keepOrder: toggle("--keep-order", "write the keys of json and jsonl in the order in which they came"),
  noGuard: toggle("--no-guard", "in csv and tsv, put no ' before a cell that a spreadsheet would compute"),
  param: pairs("--param", "name=text", "give a value to one of the program's !params"),
};

export const RUN_OPTION_NAMES: readonly RunOptionName[] = Object.keys(
  RUN_OPTIONS,
) as RunOptionName[];

/** An option that is an error without another, or without one of some input modes. */
export interface OptionRule {
  readonly option: RunOptionName;
  readonly needs: RunOptionName | readonly InputMode[];
  readonly text: string;
}

const RECORDS = `an input mode that has records: --input ${recordModesInWords("or")}`;

/** Any other option does nothing where it does not apply, so that a default can stay on. */
export const OPTION_RULES: readonly OptionRule[] = [
  { option: "each", needs: RECORD_MODES, text: `--each needs ${RECORDS}` },
  { option: "flatten", needs: "each", text: "--flatten needs --each" },
  { option: "skipErrors", needs: RECORD_MODES, text: `--skip-errors needs ${RECORDS}` },
];

/** A count is exact as a JavaScript number and as a C `int64_t`. */
const COUNT: RegExp = /^[0-9]{1,15}$/;

function refuse({ text, hint }: { text: string; hint: string | undefined }): never {
  throw new GingerError({ code: "input", message: text, hint });
}

/** The value of an option's operand. Throws an `input` error. */
export function readOptionOperand(option: RunOption, text: string): string | number {
  const { flag, takes, operand, choices, least } = option;
  const { badChoice, badCount, badPair } = INPUT_MESSAGES;
  switch (takes) {
    case "switch":
      return text;
    case "choice":
      if (Object.hasOwn(choices, text)) return text;
      return refuse(worded(badChoice, flag, text, Object.keys(choices).join(", ")));
    case "count":
      if (COUNT.test(text) && Number(text) >= least) return Number(text);
      return refuse(worded(badCount, flag, least, text));
    case "pair":
      if (text.indexOf("=") > 0) return text;
      return refuse(worded(badPair, flag, operand.toUpperCase(), text));
  }
}

/** An option's value once it is given `text`. Pairs add up, and of any other the last counts. */
export function withOperand(option: RunOption, text: string, before: unknown): unknown {
  const value = readOptionOperand(option, text);
  return option.takes === "pair" ? [before ?? [], value].flat() : value;
}

/** Throws an `input` error if the options do not go together. */
export function checkRunOptions(options: RunOptions): void {
  for (const { option, needs, text } of OPTION_RULES) {
    if (!own(options, option)) continue;
    const input = own(options, "input");
    const isMet = typeof needs === "string" ? own(options, needs) : input && needs.includes(input);
    if (!isMet) refuse({ text, hint: undefined });
  }
}

/** The run options among `options`, as a command line spells them. */
export function runArguments(options: RunOptions): string[] {
  return RUN_OPTION_NAMES.flatMap((name) => {
    const [{ flag }, value] = [RUN_OPTIONS[name], own(options, name)];
    if (value === undefined || value === false) return [];
    return value === true ? [flag] : [value].flat().map((operand) => `${flag}=${operand}`);
  });
}
