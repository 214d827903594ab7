// The `--output` modes.
import type { OutputMode } from "../../core/contract/modes.js";
import type { RunOptions } from "../../core/contract/run-options.js";
import { own } from "../../gg/own.js";
import { show, showPlain } from "../runtime/print.js";
import { BoxedString, type RuntimeValue } from "../runtime/values.js";
import { CsvWriter } from "./csv-write.js";
import { QuickJsonWriter } from "./json-write-quick.js";
import { indented, type JsonPainter } from "./pretty.js";

export interface Format {
  /** The text of a whole result; nothing if the mode writes a seq's elements. */
  readonly whole: ((result: RuntimeValue) => string) | undefined;
  readonly element: (element: RuntimeValue, isFirst: boolean) => string;
  /** Whether the elements stand in one list, which is written whole or not at all. */
  readonly inBrackets: boolean;
}

type Notation = (value: RuntimeValue) => string;

function lineOf(notation: Notation): Notation {
  return (value) => `${notation(value)}\n`;
}

function streamed(element: Format["element"]): Format {
  return { whole: undefined, element, inBrackets: false };
}

function bracketed(whole: Notation, part: Notation, separator: string): Format {
  const element: Format["element"] = (value, isFirst) => (isFirst ? "" : separator) + part(value);
  return { whole: lineOf(whole), element, inBrackets: true };
}

export function formatOf(mode: OutputMode, options: RunOptions, paint?: JsonPainter): Format {
  const writer = new QuickJsonWriter(own(options, "keepOrder") || mode === "raw" || mode === "pretty");
  const json: Notation = (value) => writer.write(value);
  switch (mode) {
    case "text":
      return bracketed(showPlain, show, ", ");
    case "gg":
      return bracketed(show, show, ", ");
    case "json":
      return bracketed(json, json, ",");
    case "lines":
      return streamed(lineOf(showPlain));
    case "jsonl":
      return streamed(lineOf(json));
    case "raw":
      return streamed((value) => {
        const isText = typeof value === "string" || value instanceof BoxedString;
        return `${isText ? showPlain(value) : json(value)}\n`;
      });
    case "pretty": {
      const pretty = lineOf((value) => indented(json(value), paint));
      return { whole: pretty, element: pretty, inBrackets: false };
    }
    case "csv":
    case "tsv": {
      const rows = new CsvWriter(mode === "csv" ? "," : "\t", !own(options, "noGuard"));
      return streamed((row, isFirst) => rows.row(row, isFirst));
    }
  }
}
