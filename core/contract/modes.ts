// How a program's input is read and its result written: the same in `eval` and in an executable.

export const INPUT_MODES = {
  args: "a list of the VALUEs as strings",
  gg: "the one value in the input",
  text: "all of the input as a string",
  lines: "a lazy list of the input's lines",
  json: "the one JSON document in the input",
  jsonl: "a lazy list with one JSON document per line",
  jsons: "a lazy list of JSON documents, laid out in any way",
  csv: "a lazy list of records, keyed by the header",
  tsv: "the same, with tabs between the cells",
} as const;

export const OUTPUT_MODES = {
  text: "the result, with a string unquoted",
  gg: "the printed form of the result",
  json: "compact JSON",
  lines: "each element as text, streamed",
  jsonl: "each element as JSON, streamed",
  pretty: "indented JSON; with --each, of each result",
  raw: "each element on a line: a string as it is, else JSON",
  csv: "each element as a row; maps go under a header",
  tsv: "the same, with tabs between the cells",
} as const;

export type InputMode = keyof typeof INPUT_MODES;
export type OutputMode = keyof typeof OUTPUT_MODES;

/** The modes that read their files in turn, as one list. */
export const RECORD_MODES: readonly InputMode[] = ["lines", "jsonl", "jsons", "csv", "tsv"];

/** How many arrays and objects may stand inside each other in JSON input. */
export const MAX_JSON_NESTING = 2000;
