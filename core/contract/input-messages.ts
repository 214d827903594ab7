// What both backends say of options and input, worded once.

/**
 * Each `%s` is filled in turn, first in the text and then in the hint, so that C can use both as
 * formats. A row's comment names them. A file is called by its operand, and `-` is `stdin`.
 */
export interface InputMessage {
  readonly text: string;
  readonly hint: string | undefined;
}

/* @__NO_SIDE_EFFECTS__ */
function message(text: string, hint?: string): InputMessage {
  return { text, hint };
}

/** The library uses this one alone. It is not in the table, so that a bundle can leave that out. */
export const MISSING_PARAMETER: InputMessage = message(
  "the parameter `%s` must be given",
  "write --param %s=TEXT",
);

/** How many arrays and objects may stand inside each other in JSON input. */
export const MAX_JSON_NESTING = 2000;

/** How many skipped records are reported one by one. */
export const MOST_SKIPS_REPORTED = 10;

// biome-ignore format: a table reads best with one row to a line
export const INPUT_MESSAGES = {
  /** flag, operand, the choices */
  badChoice: message("option '%s' cannot be '%s'", "the choices are %s"),
  /** flag, least, operand */
  badCount: message("option '%s' needs a whole number of %s or more, but got '%s'"),
  /** flag, the form of its operand, operand */
  badPair: message("option '%s' needs %s, but got '%s'"),
  /** name, name */
  missingParameter: MISSING_PARAMETER,
  /** name, all names with `, ` between them */
  unknownParameter: message("the program has no parameter `%s`", "its parameters are: %s"),
  noParameters: message("the program has no parameter `%s`", 'a program declares one with `!param < ("name", default)`'),
  /** name, one of `PARAMETER_TEXTS`, text */
  badParameter: message("the parameter `%s` needs %s, but got '%s'"),
  /** mode, count, `RECORD_MODES` in words */
  oneFile: message("the input mode %s reads one file, but got %s", "--input %s read several"),
  /** file, reason */
  unreadable: message("cannot read %s: %s"),
  /** line, file */
  notUtf8: message("line %s of %s is not UTF-8 text: it looks like Windows-1252, another legacy encoding or binary data", "--encoding windows-1252 reads that encoding, and --lenient replaces bad bytes"),
  notUtf16: message("line %s of %s is not UTF-16 text", "--lenient replaces what is damaged"),
  /** file, line, column, and one of `JSON_PROBLEMS`, which has the hint */
  notJson: message("%s is not valid JSON at line %s, column %s: %s"),
  /** line, file, the last filled cell's number, the header's cells */
  longRow: message("line %s of %s has %s cells, but the header has %s", "a cell that holds the separator needs double quotes; --skip-errors leaves such rows out, and --skip-lines passes over notes above the header"),
  /** line, file, the number of lines before the row below it */
  title: message("line %s of %s looks like a title, since the row below it has more cells", "--skip-lines %s passes over it"),
  /** the row's line, file */
  openQuote: message("the row on line %s of %s has a quote that is never closed", 'inside a quoted cell, a quote is written twice: ""'),
  afterQuote: message("the row on line %s of %s has text after a cell's closing quote", 'inside a quoted cell, a quote is written twice: ""; --skip-errors leaves such rows out'),
  /** A `warning[input]`: line, file */
  bigInt: message("an integer on line %s of %s does not fit in 64 bits, so it is rounded to a float", "--big-ints string keeps its digits"),
  /** The last note of an error under `--each`: line, file */
  inRecord: message("in the record on line %s of %s"),
  /** the text of an input error, which has the file and line */
  skippedInput: message("skipped: %s"),
  /** line, file, the error's text */
  skippedRecord: message("skipped: line %s of %s: %s"),
  /** The last line, after any skip: count, `record was` or `records were` */
  skippedCount: message("%s %s skipped"),
} as const;

// biome-ignore format: a table reads best with one row to a line
export const JSON_PROBLEMS = {
  value: message("expected a value"),
  key: message("expected a key in double quotes"),
  colon: message("expected `:`"),
  inArray: message("expected `,` or `]`"),
  inObject: message("expected `,` or `}`"),
  end: message("expected the end"),
  openString: message("the string has a control character, or no closing quote"),
  escape: message("the string has an unknown escape"),
  surrogate: message("the string has half of a surrogate pair", "--lenient reads it as U+FFFD"),
  hugeNumber: message("the number is too large for a float"),
  /** the limit */
  nesting: message("more than %s brackets stand inside each other"),
  notFinite: message("JSON has no NaN or Infinity", "--lenient reads them as null"),
  comment: message("JSON has no comments", "--lenient passes over them"),
  openComment: message("the comment is never closed"),
  /** At the closing bracket. */
  trailingComma: message("JSON allows no trailing comma", "--lenient allows it"),
  /** Under `json`: nothing but white space. */
  empty: message("the input is empty", "--input jsons reads any number of documents, even none"),
  /** Under `json` and `jsonl`: what follows the document can start a value. */
  severalDocuments: message("a second document starts here", "--input jsons reads several documents, laid out in any way"),
  /** Under `jsonl`: the line ends inside brackets, and outside a string. */
  severalLines: message("the line ends before the document does", "for a document over several lines, use --input json, or --input jsons if there are several"),
} as const;

/** What the text of each kind of parameter must be. Numbers are spelt as for `!toNumber`. */
export const PARAMETER_TEXTS = {
  int: "an int",
  float: "a number",
  string: "a string",
  bool: "true or false",
} as const;

export function worded({ text, hint }: InputMessage, ...values: (string | number)[]): InputMessage {
  let next = 0;
  const filled = (format: string): string => format.replace(/%s/g, () => String(values[next++]));
  return { text: filled(text), hint: hint && filled(hint) };
}
