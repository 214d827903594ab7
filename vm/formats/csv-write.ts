// The output modes `csv` and `tsv`.
import { FAULTS } from "../../core/contract/faults.js";
import { MAP } from "../../core/contract/kinds.js";
import { payForText } from "../runtime/control/budget.js";
import { fail } from "../runtime/control/failure.js";
import { append, BYTES_PER_VALUE, inSlices, willAllocate } from "../runtime/control/memory-use.js";
import { Cursor } from "../runtime/lists.js";
import { entriesInOrder } from "../runtime/maps/maps.js";
import { find, put } from "../runtime/maps/tree.js";
import { showNumber } from "../runtime/print.js";
import {
  ArrayVersion,
  BoxedString,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  type Tree,
} from "../runtime/values.js";
import { QuickJsonWriter } from "./json-write-quick.js";

const FORMULA_START: RegExp = /^[=+\-@\t\r]/;
const NUMBER: RegExp = /^-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?$/;

function doubleQuotes(text: string): string {
  // This gives one flat string, where `replaceAll` would give a tree with nodes for each quote.
  return text.includes('"') ? text.split('"').join('""') : text;
}

export class CsvWriter {
  private readonly json: QuickJsonWriter = new QuickJsonWriter(true);
  private readonly needsQuotes: RegExp;
  /** From each of the header's keys to its column. Nothing if the rows are no maps. */
  private columns: Tree | undefined = undefined;
  /** The shape of a record whose row is in the header's order. */
  private shape: Keyed["order"] = undefined;

  constructor(
    private readonly separator: string,
    private readonly guards: boolean,
  ) {
    this.needsQuotes = new RegExp(`["\r\n${separator}]`);
  }

  /** The row's line. The first row has the header above it, if it is a map. */
  row(row: RuntimeValue, isFirst: boolean): string {
    const isMap = row instanceof Keyed && row.kind === MAP;
    if (isFirst) this.columns = undefined;
    else if (isMap !== (this.columns !== undefined)) fail(FAULTS.csvRow, row);
    if (!isMap) return this.line(cellsOf(row));
    return (isFirst ? this.header(row) : "") + this.line(this.inColumns(row));
  }

  private header(map: Keyed): string {
    const keys = entriesInOrder(map).map(([key]) => key);
    this.columns = keys.reduce<Tree>((tree, key, column) => put(tree, key, column), null);
    this.shape = map.row && map.order;
    return this.line(keys);
  }

  private inColumns(map: Keyed): readonly RuntimeValue[] {
    if (map.row && map.order === this.shape) return map.row;
    const columns = this.columns as Tree;
    const cells: RuntimeValue[] = new Array(columns?.size ?? 0).fill(null);
    for (const [key, value] of entriesInOrder(map)) {
      cells[(find(columns, key) ?? fail(FAULTS.csvKey, key)).value as number] = value;
    }
    return cells;
  }

  private line(cells: readonly RuntimeValue[]): string {
    let line = "";
    for (let at = 0; at < cells.length; at++) {
      willAllocate(BYTES_PER_VALUE);
      line += at > 0 ? this.separator + this.cell(cells[at]) : this.cell(cells[at]);
    }
    payForText(line.length);
    return `${line}\n`;
  }

  private cell(value: RuntimeValue): string {
    if (typeof value === "number") return showNumber(value);
    const text = this.textOf(value);
    return this.needsQuotes.test(text) ? `"${inSlices(text, doubleQuotes)}"` : text;
  }

  private textOf(value: RuntimeValue): string {
    if (typeof value === "string" || value instanceof BoxedString) {
      const text = typeof value === "string" ? value : value.text;
      return this.guards && FORMULA_START.test(text) && !NUMBER.test(text) ? `'${text}` : text;
    }
    if (value === null) return "";
    if (value instanceof InternedName) return value.text;
    const json = this.json.write(value);
    // The search for quotes will copy it, since it was made in pieces.
    willAllocate(json.length);
    return json;
  }
}

/** Anything but a tuple or a seq is a row of one cell. */
function cellsOf(row: RuntimeValue): readonly RuntimeValue[] {
  if (Array.isArray(row)) return row;
  if (!(row instanceof List || row instanceof Keyed || row instanceof ArrayVersion)) return [row];
  const cells: RuntimeValue[] = [];
  const cursor = new Cursor(row);
  for (let cell = cursor.next(); cell !== undefined; cell = cursor.next()) append(cells, cell);
  return cells;
}
