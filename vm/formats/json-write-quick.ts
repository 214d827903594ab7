// The quick JSON writer, for the values that a filter usually writes. It makes the text of each
// shape's keys only once. It leaves all else to json-write-exact.ts, which raises the errors.
import { MAP } from "../../core/contract/kinds.js";
import { pay, payForText } from "../runtime/control/budget.js";
import { inQuotes, joined } from "../runtime/control/memory-use.js";
import { Cursor } from "../runtime/lists.js";
import { entriesInOrder, nodesOf } from "../runtime/maps/maps.js";
import type { Shape } from "../runtime/maps/shapes.js";
import { showNumber } from "../runtime/print.js";
import { BoxedString, Keyed, List, type RuntimeValue, WholeFloat } from "../runtime/values.js";
import { writeJson } from "./json-write-exact.js";

/** In brackets. This writer recurses, on whatever stack the running program has left. */
const DEEPEST = 50;

/** Elements are joined in batches, because a string grown one piece at a time is a large tree. */
const BATCH = 256;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON escapes
const ESCAPED: RegExp = /["\\\0-\x1f]/;

function quotedText(text: string): string {
  payForText(text.length);
  if (!ESCAPED.test(text)) return `"${text}"`;
  return inQuotes(text);
}

/** The slots of a shape in the order of writing, and what stands before each one's value. */
interface Template {
  readonly slots: readonly number[];
  readonly before: readonly string[];
}

export class QuickJsonWriter {
  private readonly templates: WeakMap<Shape, Template> = new WeakMap();

  constructor(private readonly keepOrder: boolean) {}

  write(value: RuntimeValue, depth: number = 0): string {
    if (typeof value === "string") return quotedText(value);
    // Only a whole float is spelt otherwise than in JavaScript.
    if (typeof value === "number") return value % 1 === 0 ? showNumber(value) : `${value}`;
    if (value instanceof WholeFloat) return showNumber(value);
    if (typeof value === "boolean" || value === null) return String(value);
    if (depth < DEEPEST) {
      if (value instanceof Keyed && value.row) return this.record(value, value.row, depth + 1);
      if (value instanceof Keyed && value.kind === MAP) return this.map(value, depth + 1);
      if (value instanceof List || Array.isArray(value)) return this.list(value, depth + 1);
    }
    return value instanceof BoxedString ? quotedText(value.text) : writeJson(value, this.keepOrder);
  }

  private templateOf(shape: Shape): Template {
    let template = this.templates.get(shape);
    if (!template) {
      const slots = this.keepOrder ? [...shape.names.keys()] : shape.ascending;
      const before = slots.map((slot, at) =>
        [at > 0 ? "," : "{", JSON.stringify(shape.names[slot]), ":"].join(""),
      );
      template = { slots, before };
      this.templates.set(shape, template);
    }
    return template;
  }

  private record(record: Keyed, row: readonly RuntimeValue[], depth: number): string {
    const { slots, before } = this.templateOf(record.order as Shape);
    pay(row.length);
    let text = row.length > 0 ? "" : "{";
    for (let at = 0; at < slots.length; at++)
      text += before[at] + this.write(row[slots[at]], depth);
    return `${text}}`;
  }

  private map(map: Keyed, depth: number): string {
    const entries = this.keepOrder
      ? entriesInOrder(map)
      : nodesOf(map.tree).map(({ key, value }) => [key, value]);
    if (!entries.every(([key]) => typeof key === "string" || key instanceof BoxedString)) {
      return writeJson(map, this.keepOrder);
    }
    const batches: string[] = [];
    for (let at = 0; at < entries.length; at += BATCH) {
      const batch = entries.slice(at, at + BATCH);
      const members = batch.map(([key, x]) => `${this.write(key)}:${this.write(x, depth)}`);
      batches.push(joined(members, ","));
    }
    return `{${joined(batches, ",")}}`;
  }

  private list(list: List | RuntimeValue[], depth: number): string {
    if (list instanceof List && list.tail === null) return "[]";
    const cursor = new Cursor(list);
    let text = "[";
    let batch: string[] = [];
    for (let element = cursor.next(); element !== undefined; element = cursor.next()) {
      if (batch.length === BATCH) {
        text += `${joined(batch, ",")},`;
        batch = [];
      }
      batch.push(this.write(element, depth));
    }
    return `${text}${joined(batch, ",")}]`;
  }
}
