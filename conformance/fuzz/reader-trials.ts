// Makes inputs for the readers: well-formed samples with random damage, under random options.
import fc from "fast-check";
import {
  hasRecords,
  type InputMode,
  OUTPUT_FORMATS,
  type OutputMode,
} from "../../core/contract/modes.js";
import type { RunOptions } from "../../core/contract/run-options.js";

/** One run of a formula, which both backends must answer alike. */
export interface Trial {
  readonly formula: string;
  readonly options: RunOptions;
  readonly bytes: Buffer;
  /** How many times the file is named. With none, it is stdin. */
  readonly operandCount: number;
  /** How many bytes each of the evaluator's reads gives at most. */
  readonly readSize: number;
}

export const WHOLE_INPUT = ".";

/** For this one, the readers pass over most fields of a record. */
const SOME_FIELDS = "{.a, b: ?.b?.a, c: map(x => x?.a, .c ?? [])}";

const DOCUMENTS: readonly string[] = [
  '{"a": [1, -0.5E+2, true, null, "\\ud83d\\ude00"], "a": {"": 18446744073709551616}}',
  '{"a": 0.30000000000000004, "b": {"a": "é", "z": 1e99}, "c": [{"a": 1, "x": [{}]}]}',
  '{\n "z": [NaN, -Infinity,], /* b */ "a": {}\n}\n',
  "7",
];
const JSON_LINES: readonly string[] = [
  ...DOCUMENTS,
  '1\n\n{"k": false}\n[]',
  '{"a":1,"z":"\\n"}\n{"a":2,"z":99999999999999999999}\n{"z":"=1","a":"😀"}\n',
  '{\n  "a": oops\n}\n{"a":1}[] 2 "x" // end\n',
  "x\n 5\n6\n",
  "7 // a\n/* b\n*/ 8\n",
  '{}\n[1, // {}\n{"a":[]}]\n{"a": /* [\n*/ 2}\n[\n3]',
];
const TABLES: readonly string[] = [
  'sep=;\na; b;;a\r\n1;"x;""y""\nz"\n;;\n2;3;4;5\n',
  'a;b;c,"d\ne",f,g,h\n1\n',
  'a,b\n"1\n2","3"\n4\n',
  "Title,\na,b\n1,2\n",
  "a\nRené,x\nAda\n",
  'a\tc\n=1\t"é"\n',
  '"a","b\nc"\n1,2\n\n"3",\n',
];

/** The empty text is a sample of every mode too. */
export const SAMPLES: Readonly<Record<Exclude<InputMode, "args">, readonly string[]>> = {
  gg: [
    '(1, -2.5e3, [red, \'é, !true,], "a\\u00e9\\n", ()) * note',
    '!toMap < [("a", !toSet < [9223372036854775807, 1.0]),\n(b, !toArray < [])]',
  ],
  text: ["né\n😀\n"],
  lines: ["a😀\r\n\nb"],
  json: DOCUMENTS,
  jsonl: JSON_LINES,
  jsons: JSON_LINES,
  csv: TABLES,
  tsv: TABLES,
};

/** What is put into a sample, with a character for each byte. */
const PIECES: readonly string[] = [
  ...'\n\n\n\n\r\r  \t\v\f\0""",,;:[]{}\\/*-+.07eax()<\'!',
  ...[
    "\r\n",
    "\n ",
    "\n}",
    "//",
    "/*",
    "*/",
    "sep=",
    "SEP=,\n",
    '"a":',
    "null",
    "NaN",
    "-Infinity",
  ],
  ...["\\u", "\\ud83d", "\\ude00", "1e999", "18446744073709551616"],
  ...["\xe9", "\xff", "\x80", "\xf0\x9f", "\xed\xa0\x80"],
  ...["é", "😀", "\u00a0", "\u0085", "\u2028", "\ufeff", "\ufffd"].map(bytesOf),
];

function bytesOf(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** Half of a surrogate pair stands for the bad bytes. */
function utf16(bytes: Buffer): Buffer {
  return Buffer.from(`\ufeff${bytes.toString().replaceAll("\ufffd", "\ud800")}`, "utf16le");
}

/** Mostly `usual`, and otherwise one of the `others`. */
function seldom<T>(usual: T, ...others: T[]): fc.Arbitrary<T> {
  return fc.oneof({ arbitrary: fc.constant(usual), weight: 3 }, fc.constantFrom(...others));
}

const savings: fc.Arbitrary<(bytes: Buffer) => Buffer> = seldom<(bytes: Buffer) => Buffer>(
  (bytes) => bytes,
  (bytes) => Buffer.concat([Buffer.from("\ufeff"), bytes]),
  utf16,
  (bytes) => utf16(bytes).swap16(),
  (bytes) => utf16(bytes).subarray(0, -1),
);

/** Each of `samples` has a character for each byte. */
function damaged(samples: readonly string[]): fc.Arbitrary<Buffer> {
  const edit = fc.tuple(fc.nat(), seldom(0, 1, 2, 9, 999), fc.constantFrom("", ...PIECES));
  const parts = fc.record({
    sample: fc.constantFrom("", ...samples),
    edits: fc.array(edit, { maxLength: 6 }),
    lineEnd: seldom("\n", "\r\n", "\r"),
    save: savings,
  });
  return parts.map(({ sample, edits, lineEnd, save }) => {
    let text = sample;
    for (const [place, removed, piece] of edits) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + piece + text.slice(at + removed);
    }
    return save(Buffer.from(text.replaceAll("\n", lineEnd), "latin1"));
  });
}

function trialsOfMode(input: InputMode, samples: readonly string[]): fc.Arbitrary<Trial> {
  const withRecords = hasRecords(input) ? fc.boolean() : fc.constant(false);
  const options = fc.record({
    output: fc.constantFrom(...(Object.keys(OUTPUT_FORMATS) as OutputMode[])),
    each: withRecords,
    flatten: seldom(false, true),
    skipErrors: withRecords,
    lenient: seldom(false, true),
    encoding: seldom<RunOptions["encoding"]>("utf-8", "windows-1252", "utf-8"),
    bigInts: seldom<RunOptions["bigInts"]>("float", "string"),
    skipLines: seldom(0, 1, 1, 2, 9),
    keepOrder: fc.boolean(),
    noGuard: fc.boolean(),
  });
  return options.chain((chosen) => {
    // Few inputs without records are seqs, and any other would end in the same error.
    const needsSeq = !hasRecords(input) && OUTPUT_FORMATS[chosen.output].writesElements;
    const output = needsSeq ? "gg" : chosen.output;
    const flatten = chosen.flatten && chosen.each;
    const isOneRecord = chosen.each || input === "json";
    return fc.record({
      formula: fc.constantFrom(WHOLE_INPUT, isOneRecord ? SOME_FIELDS : WHOLE_INPUT),
      options: fc.constant({ ...chosen, input, output, flatten }),
      bytes: damaged(samples),
      operandCount: seldom(0, 0, 1, 2),
      readSize: seldom(1 << 16, 1, 2, 5),
    });
  });
}

/** The same arguments give the same trials. `found` has more samples, with their modes. */
export function randomTrials(seed: number, count: number, found: readonly Trial[] = []): Trial[] {
  const modes = Object.entries(SAMPLES).map(([name, texts]) => {
    const mode = name as InputMode;
    const more = found.filter(({ options }) => options.input === mode);
    const samples = [...texts.map(bytesOf), ...more.map(({ bytes }) => bytes.toString("latin1"))];
    // A mode with more samples has more that can go wrong.
    return { arbitrary: trialsOfMode(mode, samples), weight: texts.length };
  });
  return fc.sample(fc.oneof(...modes), { seed, numRuns: count, unbiased: true });
}
