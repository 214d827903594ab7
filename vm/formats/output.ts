// The `--output` modes.
import type { OutputMode } from "../../core/contract/modes.js";
import type { RunOptions } from "../../core/contract/run-options.js";
import { own } from "../../gg/own.js";
import { show, showPlain } from "../runtime/print.js";
import { BoxedString, type RuntimeValue } from "../runtime/values.js";
import { CsvWriter } from "./csv-write.js";
import { QuickJsonWriter } from "./json-write-quick.js";
import { indented, type JsonPainter } from "./pretty.js";

/** `isFirst` says whether nothing has been written before the value. */
type Writing = (value: RuntimeValue, isFirst: boolean) => string;

export interface Writer {
  /** A value with its line end: an element if the mode `writesElements`, and else the result. */
  readonly line: Writing;
  /** One result of `--each`. It is a `line`, unless the mode `writesOneList`. */
  readonly element: Writing;
}

type Notation = (value: RuntimeValue) => string;

function inLines(notation: Notation): Writer {
  const line: Writing = (value) => `${notation(value)}\n`;
  return { line, element: line };
}

function inOneList(whole: Notation, part: Notation, separator: string): Writer {
  const element: Writing = (value, isFirst) => (isFirst ? "" : separator) + part(value);
  return { line: inLines(whole).line, element };
}

function inRows(separator: string, options: RunOptions): Writer {
  const rows = new CsvWriter(separator, !own(options, "noGuard"));
  const line: Writing = (row, isFirst) => rows.row(row, isFirst);
  return { line, element: line };
}

function jsonNotation(keepOrder: boolean): Notation {
  const writer = new QuickJsonWriter(keepOrder);
  return (value) => writer.write(value);
}

export function writerFor(mode: OutputMode, options: RunOptions, paint?: JsonPainter): Writer {
  const json = jsonNotation(own(options, "keepOrder") === true);
  const jsonInOrder = jsonNotation(true);
  switch (mode) {
    case "text":
      return inOneList(showPlain, show, ", ");
    case "gg":
      return inOneList(show, show, ", ");
    case "json":
      return inOneList(json, json, ",");
    case "lines":
      return inLines(showPlain);
    case "jsonl":
      return inLines(json);
    case "raw":
      return inLines((value) => {
        const isText = typeof value === "string" || value instanceof BoxedString;
        return isText ? showPlain(value) : jsonInOrder(value);
      });
    case "pretty":
      return inLines((value) => indented(jsonInOrder(value), paint));
    case "csv":
      return inRows(",", options);
    case "tsv":
      return inRows("\t", options);
  }
}
