// How a program's input is read and its result written: the same in `eval` and in an executable.

export const INPUT_MODES = {
  args: "a list of the VALUEs as strings",
  gg: "the one value on stdin",
  text: "all of stdin as a string",
  lines: "a lazy list of stdin's lines",
  json: "the JSON document on stdin",
  jsonl: "a lazy list with one JSON document per line",
} as const;

export const OUTPUT_MODES = {
  text: "the result, with a string unquoted",
  gg: "the printed form of the result",
  json: "compact JSON",
  lines: "each element as text, streamed",
  jsonl: "each element as JSON, streamed",
} as const;

export type InputMode = keyof typeof INPUT_MODES;
export type OutputMode = keyof typeof OUTPUT_MODES;

/** How many arrays and objects may stand inside each other in JSON input. */
export const MAX_JSON_NESTING = 2000;
