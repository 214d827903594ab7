// Writes out for the C runtime what it must agree on with the compiler and the evaluator.

import { LONGEST_WORD, MOST_CANDIDATES } from "../core/check/suggest.js";
import { BRIEF_LENGTH, FAULTS, type Fault } from "../core/contract/faults.js";
import {
  INPUT_MESSAGES,
  type InputMessage,
  JSON_PROBLEMS,
  MAX_JSON_NESTING,
  worded,
} from "../core/contract/input-messages.js";
import { KIND_NAMES, UNIT } from "../core/contract/kinds.js";
import { PROFILE_LIMITS, PROFILE_TEXTS, ROW_KINDS } from "../core/contract/profile.js";
import { LONGEST_RECORD_KEY, MOST_RECORD_KEYS } from "../core/contract/records.js";
import { REGEX_CACHE_SIZE, REGEX_OPERATIONS } from "../core/contract/regex-code.js";
import { MAX_NESTING } from "../gg/limits.js";
import { enumeration, literal, shouted } from "./c-text.js";
import {
  FLOAT_BIAS,
  IMMEDIATES,
  LONGEST_SHORT_STRING,
  MOST_FLAT,
  MOST_POOLED,
  NAN_INT_BITS,
  NAN_ZERO,
  PACKINGS,
  TAGS,
} from "./layout.js";
import { optionsHeader } from "./options-header.js";
import {
  FLOAT_OPERATIONS,
  HOLDS,
  RUNTIME_FUNCTIONS,
  SPLIT_LIMITS,
  STAGES,
} from "./runtime-functions.js";

/** The exit status of an executable that was built to check for leaks, and found one. */
export const LEAK_STATUS = 70;

/** The words of `gg_settings`, in order, which the compiled program gives the runtime. */
export const SETTINGS = [
  "nameCount",
  "recursionCount",
  "staticWords",
  "parameterCount",
  "hasModules",
  "defersTraces",
  "callsC",
  "checkLeaks",
  "alwaysSplits",
] as const;

export type Settings = Readonly<Record<(typeof SETTINGS)[number], number>>;

/** The empty tuple is a tuple to `!kind`, but has a bit of its own. */
const KINDS: readonly string[] = KIND_NAMES.map((name, bit) => (1 << bit === UNIT ? "unit" : name));

/** A fault as the runtime takes it: code, text and hint, one after the other. */
export function faultText({ code, text, hint = "" }: Fault): string {
  return `${code}\0${text}\0${hint}`;
}

/** Two macros for each message: its text and hint with a zero between, and `…_TEXT` for `printf`. */
function messages(prefix: string, table: Readonly<Record<string, InputMessage>>): string[] {
  return Object.entries(table).flatMap(([name, { text, hint = "" }]) => [
    `#define ${prefix}${shouted(name)} ${literal(`${text}\0${hint}`)}`,
    `#define ${prefix}${shouted(name)}_TEXT ${literal(text)}`,
  ]);
}

const C_TYPES = { site: "Site", int: "int64_t", float: "double", value: "Value", owned: "Value" };

export function runtimeHeader(): string {
  const constants = {
    MOST_POOLED,
    LONGEST_SHORT_STRING,
    FLOAT_BIAS: `${FLOAT_BIAS}ull`,
    BRIEF_LENGTH,
    LONGEST_WORD,
    MOST_CANDIDATES,
    MAX_NESTING,
    MAX_JSON_NESTING,
    MOST_RECORD_KEYS,
    LONGEST_RECORD_KEY,
    REGEX_CACHE_SIZE,
    LEAK_STATUS,
    ...SPLIT_LIMITS,
    KIND_NAMES: KIND_NAMES.map(literal).join(", "),
  };
  const defines = (prefix: string, table: object): string[] =>
    Object.entries(table).map(([name, value]) => `#define ${prefix}${name} ${value}`);
  return [
    "#pragma once",
    "#include <stdint.h>",
    "typedef uint64_t Value;",
    "typedef int64_t Site;",
    ...defines("", constants),
    ...defines("GG_", IMMEDIATES),
    ...defines("TAG_", TAGS),
    `typedef ${enumeration("KIND_", KINDS)} Kind;`,
    `typedef struct { int64_t ${SETTINGS.map((name) => shouted(name).toLowerCase()).join(", ")}; } Settings;`,
    `${enumeration("OP_", FLOAT_OPERATIONS)};`,
    `${enumeration("PACKING_", PACKINGS)};`,
    ...defines("", { MOST_FLAT, NAN_INT_BITS }),
    `#define NAN_ZERO ${NAN_ZERO}ull`,
    `${enumeration("REGEX_", REGEX_OPERATIONS)};`,
    ...messages("MESSAGE_", INPUT_MESSAGES),
    ...messages("JSON_", {
      ...JSON_PROBLEMS,
      nesting: worded(JSON_PROBLEMS.nesting, MAX_JSON_NESTING),
    }),
    `${enumeration("STAGE_", STAGES)};`,
    `${enumeration("HOLD_", HOLDS)};`,
    ...optionsHeader(),
    `${enumeration("ROW_KIND_", ROW_KINDS)};`,
    ...defines("", PROFILE_LIMITS),
    ...Object.entries(PROFILE_TEXTS).map(
      ([name, text]) => `#define PROFILE_${shouted(name)} ${literal(text)}`,
    ),
    ...Object.entries(FAULTS).map(
      ([name, fault]) => `#define FAULT_${shouted(name)} ${literal(faultText(fault))}`,
    ),
    ...Object.entries(RUNTIME_FUNCTIONS).map(
      ([name, { parameters, result }]) =>
        `${C_TYPES[result]} gg_${name}(${parameters.map((each) => C_TYPES[each]).join(", ") || "void"});`,
    ),
    "",
  ].join("\n");
}
