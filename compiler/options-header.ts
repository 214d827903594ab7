// The C for an executable's command line, from the tables that `eval` uses too.
import { MOST_SKIPS_REPORTED, PARAMETER_TEXTS } from "../core/contract/input-messages.js";
import { INPUT_MODES, type InputMode, RECORD_MODES } from "../core/contract/modes.js";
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

/** A bit for each. */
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

/** The types of the rows are in runtime/driver/options.c. */
export function optionsHeader(): string[] {
  const options = RUN_OPTION_NAMES.map((name) => {
    const { flag, takes, least, choices } = RUN_OPTIONS[name];
    const names = literal(Object.keys(choices).join(", "));
    return `{${literal(flag)}, TAKES_${shouted(takes)}, &gg_options.${field(name)}, ${least}, ${names}}`;
  });
  const rules = OPTION_RULES.map(({ option, needs, text }) => {
    const needed =
      typeof needs === "string" ? `&gg_options.${field(needs)}, 0` : `NULL, ${modeSet(needs)}`;
    return `{&gg_options.${field(option)}, ${needed}, ${literal(text)}}`;
  });
  const reasons = Object.entries(REASONS)
    .filter(([code]) => !code.startsWith("ERR_"))
    .map(([code, text]) => `{${code}, ${literal(text)}}`);
  return [
    `typedef struct { int64_t ${RUN_OPTION_NAMES.map(field).join(", ")}; } Options;`,
    ...RUN_OPTION_NAMES.filter((name) => RUN_OPTIONS[name].takes === "choice").map(
      (name) => `${enumeration(`${shouted(name)}_`, Object.keys(RUN_OPTIONS[name].choices))};`,
    ),
    `#define INPUT_MODES ${Object.keys(INPUT_MODES).map(literal).join(", ")}`,
    `#define RECORD_MODES ${modeSet(RECORD_MODES)}`,
    `#define RUN_OPTIONS ${options.join(", ")}`,
    `#define OPTION_RULES ${rules.join(", ")}`,
    `#define OPTIONS_HELP ${literal(help())}`,
    `#define FILE_REASONS ${reasons.join(", ")}`,
    `#define MOST_SKIPS_REPORTED ${MOST_SKIPS_REPORTED}`,
    ...Object.entries(PARAMETER_TEXTS).map(
      ([kind, text]) => `#define NEEDS_${shouted(kind)} ${literal(text)}`,
    ),
  ];
}
