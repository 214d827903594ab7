// The formats in which a program's input is read and its result written, for both backends.
//
// Code that depends on a mode either asks for one of the traits below, or switches over all modes
// with no default arm. So a new row fails the type checker and the C compiler until it is handled.
// The C has a function for each trait that is a bool: `hasRecords` is `input_has_records(mode)`.

interface InputFormat {
  readonly help: string;
  /** `ginger query` picks the mode for a file whose name has one of these endings. */
  readonly endings: readonly string[];
  /** Whether the operands are files, and not the input itself. */
  readonly readsFiles: boolean;
  /** Whether it reads its files in turn, as one list of records. */
  readonly hasRecords: boolean;
  /** Whether a record may start in the middle of a line, where another has ended. */
  readonly sharesLines: boolean;
  /** Whether each file starts with a row that names the columns. */
  readonly hasHeader: boolean;
  /** Whether it is JSON, of which the readers build only the fields that the program reads. */
  readonly isJson: boolean;
}

// biome-ignore format: a table reads best with one row to a line
export const INPUT_FORMATS = {
  args:  { readsFiles: false, hasRecords: false, sharesLines: false, hasHeader: false, isJson: false, endings: [], help: "a list of the VALUEs as strings" },
  gg:    { readsFiles: true,  hasRecords: false, sharesLines: false, hasHeader: false, isJson: false, endings: [], help: "the one value in the input" },
  text:  { readsFiles: true,  hasRecords: false, sharesLines: false, hasHeader: false, isJson: false, endings: [], help: "all of the input as a string" },
  lines: { readsFiles: true,  hasRecords: true,  sharesLines: false, hasHeader: false, isJson: false, endings: ["log", "txt"], help: "a lazy list of the input's lines" },
  json:  { readsFiles: true,  hasRecords: false, sharesLines: false, hasHeader: false, isJson: true,  endings: [], help: "the one JSON document in the input" },
  jsonl: { readsFiles: true,  hasRecords: true,  sharesLines: false, hasHeader: false, isJson: true,  endings: ["jsonl", "ndjson"], help: "a lazy list with one JSON document per line" },
  jsons: { readsFiles: true,  hasRecords: true,  sharesLines: true,  hasHeader: false, isJson: true,  endings: [], help: "a lazy list of JSON documents, laid out in any way" },
  csv:   { readsFiles: true,  hasRecords: true,  sharesLines: false, hasHeader: true,  isJson: false, endings: ["csv"], help: "a lazy list of records, keyed by the header" },
  tsv:   { readsFiles: true,  hasRecords: true,  sharesLines: false, hasHeader: true,  isJson: false, endings: ["tsv"], help: "the same, with tabs between the cells" },
} as const;

interface OutputFormat {
  readonly help: string;
  /** Whether it writes each element of a seq on its own, and not the result as one value. */
  readonly writesElements: boolean;
  /** Whether the results of `--each` stand in one list, which is written whole or not at all. */
  readonly writesOneList: boolean;
  /** Whether the first element decides the columns of all that follow. */
  readonly writesTable: boolean;
}

// biome-ignore format: a table reads best with one row to a line
export const OUTPUT_FORMATS = {
  text:   { writesElements: false, writesOneList: true,  writesTable: false, help: "the result, with a string unquoted" },
  gg:     { writesElements: false, writesOneList: true,  writesTable: false, help: "the printed form of the result" },
  json:   { writesElements: false, writesOneList: true,  writesTable: false, help: "compact JSON" },
  lines:  { writesElements: true,  writesOneList: false, writesTable: false, help: "each element as text, streamed" },
  jsonl:  { writesElements: true,  writesOneList: false, writesTable: false, help: "each element as JSON, streamed" },
  pretty: { writesElements: false, writesOneList: false, writesTable: false, help: "indented JSON; with --each, of each result" },
  raw:    { writesElements: true,  writesOneList: false, writesTable: false, help: "each element on a line: a string as it is, else JSON" },
  csv:    { writesElements: true,  writesOneList: false, writesTable: true,  help: "each element as a row; maps go under a header" },
  tsv:    { writesElements: true,  writesOneList: false, writesTable: true,  help: "the same, with tabs between the cells" },
} as const;

export type InputMode = keyof typeof INPUT_FORMATS;
export type OutputMode = keyof typeof OUTPUT_FORMATS;

type InputModeWith<Traits> = {
  [Mode in InputMode]: (typeof INPUT_FORMATS)[Mode] extends Traits ? Mode : never;
}[InputMode];

export type RecordMode = InputModeWith<{ hasRecords: true }>;

/** A mode that reads one file as one value. */
export type WholeMode = InputModeWith<{ readsFiles: true; hasRecords: false }>;

export function hasRecords(mode: InputMode): mode is RecordMode {
  return INPUT_FORMATS[mode].hasRecords;
}

function helpByMode<Mode extends string, Format extends { readonly help: string }>(
  formats: Readonly<Record<Mode, Format>>,
): Readonly<Record<Mode, string>> {
  const rows = Object.entries<Format>(formats).map(([mode, { help }]) => [mode, help]);
  return Object.fromEntries(rows);
}

// The type arguments also hold each row of the tables to its interface.
export const INPUT_MODES: Readonly<Record<InputMode, string>> = helpByMode<InputMode, InputFormat>(
  INPUT_FORMATS,
);
export const OUTPUT_MODES: Readonly<Record<OutputMode, string>> = helpByMode<
  OutputMode,
  OutputFormat
>(OUTPUT_FORMATS);

const ALL_INPUT_MODES = Object.keys(INPUT_FORMATS) as InputMode[];

export const RECORD_MODES: readonly InputMode[] = ALL_INPUT_MODES.filter(hasRecords);

/** The record modes, with `conjunction` before the last. */
export function recordModesInWords(conjunction: "and" | "or"): string {
  return `${RECORD_MODES.slice(0, -1).join(", ")} ${conjunction} ${RECORD_MODES.at(-1)}`;
}

export const MODES_BY_ENDING: ReadonlyMap<string, InputMode> = new Map(
  ALL_INPUT_MODES.flatMap((mode) =>
    INPUT_FORMATS[mode].endings.map((ending) => [ending, mode] as const),
  ),
);
