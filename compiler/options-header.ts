// The C for an executable's command line, from the tables that `eval` uses too.
import { MOST_SKIPS_REPORTED, PARAMETER_TEXTS } from "../core/contract/input-messages.js";
import {
  INPUT_FORMATS,
  INPUT_MODES,
  type InputMode,
  OUTPUT_FORMATS,
  recordModesInWords,
} from "../core/contract/modes.js";
import {
  OPTION_RULES,
  RUN_OPTION_NAMES,
  RUN_OPTIONS,
  type RunOptionName,
} from "../core/contract/run-options.js";
import { REASONS } from "../system/file-errors.js";
import { enumeration, literal, shouted } from "./c-text.js";

const FLAG_WIDTH = 22;

function field(name: RunOptionName): string {
  return shouted(name).toLowerCase();
}

/** A set of modes in C has a bit for each. */
function modeSet(modes: readonly InputMode[]): number {
  return modes.reduce((set, mode) => set | (1 << Object.keys(INPUT_MODES).indexOf(mode)), 0);
}

function help(): string {
  const row = (flag: string, text: string): string => `  ${flag.padEnd(FLAG_WIDTH)}${text}\n`;
  const rows = Object.values(RUN_OPTIONS).flatMap(({ flag, operand, help, choices }) => [
    row(operand ? `${flag} <${operand}>` : flag, help),
    ...Object.entries(choices).map(([choice, text]) => row("", `  ${choice}: ${text}`)),
  ]);
  return [...rows, row("-h, --help", "show this help")].join("");
}

/** A C function for each trait that is a bool, such as `input_has_records(mode)`. */
function traitFunctions(option: "input" | "output", formats: object): string[] {
  const rows: Record<string, unknown>[] = Object.values(formats);
  const traits = Object.keys(rows[0]).filter((trait) => typeof rows[0][trait] === "boolean");
  return traits.map((trait) => {
    const set = rows.reduce((bits, row, mode) => bits | (Number(row[trait]) << mode), 0);
    const name = `${option}_${shouted(trait).toLowerCase()}`;
    return `static inline _Bool ${name}(${choiceType(option)} mode) { return ${set} >> mode & 1; }`;
  });
}

/** As in `InputChoice`. A switch over such a type must have an arm for each choice. */
function choiceType(name: RunOptionName): string {
  return `${name[0].toUpperCase()}${name.slice(1)}Choice`;
}

/**
 * A row of the `Option`s in runtime/driver/options.c. Pairs have no field in `Options`. They go to
 * a function that is named after the option, so the C does not compile until that is written.
 */
function optionRow(name: RunOptionName): string {
  const { flag, takes, operand, least, choices } = RUN_OPTIONS[name];
  const value = `.value = &gg_options.${field(name)}`;
  const details = {
    switch: value,
    choice: `${value}, .choices = ${literal(Object.keys(choices).join(", "))}`,
    count: `${value}, .least = ${least}`,
    pair: `.give = gg_give_${field(name)}, .form = ${literal(operand.toUpperCase())}`,
  };
  return `{${literal(flag)}, TAKES_${shouted(takes)}, ${details[takes]}}`;
}

export function optionsHeader(): string[] {
  const stored = RUN_OPTION_NAMES.filter((name) => RUN_OPTIONS[name].takes !== "pair");
  const rules = OPTION_RULES.map(({ option, needs, text }) => {
    const needed =
      typeof needs === "string" ? `&gg_options.${field(needs)}, 0` : `NULL, ${modeSet(needs)}`;
    return `{&gg_options.${field(option)}, ${needed}, ${literal(text)}}`;
  });
  const reasons = Object.entries(REASONS)
    .filter(([code]) => !code.startsWith("ERR_"))
    .map(([code, text]) => `{${code}, ${literal(text)}}`);
  return [
    `typedef struct { int64_t ${stored.map(field).join(", ")}; } Options;`,
    ...RUN_OPTION_NAMES.filter((name) => RUN_OPTIONS[name].takes === "choice").map(
      (name) =>
        `typedef ${enumeration(`${shouted(name)}_`, Object.keys(RUN_OPTIONS[name].choices))} ${choiceType(name)};`,
    ),
    `#define INPUT_MODES ${Object.keys(INPUT_MODES).map(literal).join(", ")}`,
    `#define RECORD_MODES_IN_WORDS ${literal(recordModesInWords("and"))}`,
    ...traitFunctions("input", INPUT_FORMATS),
    ...traitFunctions("output", OUTPUT_FORMATS),
    `#define RUN_OPTIONS ${RUN_OPTION_NAMES.map(optionRow).join(", ")}`,
    `#define OPTION_RULES ${rules.join(", ")}`,
    `#define OPTIONS_HELP ${literal(help())}`,
    `#define FILE_REASONS ${reasons.join(", ")}`,
    `#define MOST_SKIPS_REPORTED ${MOST_SKIPS_REPORTED}`,
    ...Object.entries(PARAMETER_TEXTS).map(
      ([kind, text]) => `#define NEEDS_${shouted(kind)} ${literal(text)}`,
    ),
  ];
}
