// The keys that records share.
import { LONGEST_RECORD_KEY } from "../../../core/contract/records.js";
import { pay } from "../control/budget.js";
import { textOf } from "../text/strings.js";
import { BoxedString, type RuntimeValue, type Text, type Tree } from "../values.js";
import { treeOfAscending } from "./tree.js";

/** All are forgotten at this many, so that endless distinct keys take bounded memory. */
const MOST_TRANSITIONS = 4096;

const transitions: Map<Shape, Map<string, Shape>> = new Map();
let transitionCount = 0;

/** The spelling of a key that a shape can hold. */
export function fieldName(key: RuntimeValue): string | undefined {
  if (typeof key === "string") return key.length <= LONGEST_RECORD_KEY ? key : undefined;
  return key instanceof BoxedString && key.size <= LONGEST_RECORD_KEY ? key.text : undefined;
}

/** By code point. It pays nothing, since a shape is sorted once for all the runs that use it. */
function compareNames(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

export class Shape {
  private sorted: readonly number[] | undefined = undefined;
  /** The latest transition, which is nearly always the next one too. */
  private latest: Shape | undefined = undefined;

  /** Both are in the order in which the keys came. */
  constructor(
    readonly names: readonly string[],
    readonly keys: readonly Text[],
  ) {}

  /** The slots, in ascending order of their keys. */
  get ascending(): readonly number[] {
    const { names } = this;
    this.sorted ??= [...names.keys()].sort((a, b) => compareNames(names[a], names[b]));
    return this.sorted;
  }

  /** The shape with `name` at its end; nothing if it has that key. */
  with(name: string): Shape | undefined {
    if (this.latest?.names[this.names.length] === name) return this.latest;
    if (this.names.includes(name)) return undefined;
    this.latest = transitions.get(this)?.get(name) ?? this.extend(name);
    return this.latest;
  }

  private extend(name: string): Shape {
    if (++transitionCount > MOST_TRANSITIONS) {
      transitions.clear();
      transitionCount = 1;
    }
    // A slice would keep alive all the text that it was cut from.
    const copy = Array.from(name).join("");
    const shape = new Shape([...this.names, copy], [...this.keys, textOf(copy)]);
    transitions.set(this, (transitions.get(this) ?? new Map()).set(copy, shape));
    return shape;
  }

  treeOf(row: readonly RuntimeValue[]): Tree {
    pay(row.length);
    return treeOfAscending(this.ascending, this.keys, row);
  }
}

export const NO_KEYS: Shape = new Shape([], []);

/** The names must differ. */
export function shapeOf(names: readonly string[]): Shape {
  return names.reduce((shape, name) => shape.with(name) as Shape, NO_KEYS);
}
