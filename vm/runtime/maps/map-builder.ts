// Makes the maps of records and of the readers, whose keys are strings.
import { LONGEST_RECORD_KEY, MOST_RECORD_KEYS } from "../../../core/contract/records.js";
import { pay } from "../control/budget.js";
import { compareTexts, unitsOf } from "../text/strings.js";
import type { Keyed, Ranks, RuntimeValue, Text, Tree } from "../values.js";
import { rankedOf, recordOf } from "./maps.js";
import { fieldName, NO_KEYS, type Shape } from "./shapes.js";
import * as trees from "./tree.js";

/** Makes a map of strings that remembers its order, without copying a row or a path for each key. */
export class MapBuilder {
  /** Nothing once the keys have outgrown a record. */
  private shape: Shape | undefined = NO_KEYS;
  private keys: Text[] = [];
  private readonly values: RuntimeValue[] = [];

  add(key: Text, value: RuntimeValue): void {
    pay(1);
    if (this.shape) {
      if (this.addToRow(this.shape, key, value)) return;
      this.keys = [...this.shape.keys];
      this.shape = undefined;
    }
    this.keys.push(key);
    this.values.push(value);
  }

  private addToRow(shape: Shape, key: Text, value: RuntimeValue): boolean {
    const row = this.values;
    const name = fieldName(key);
    if (name === undefined) return false;
    const longer = row.length < MOST_RECORD_KEYS ? shape.with(name) : undefined;
    const slot = longer ? row.length : shape.names.indexOf(name);
    if (slot < 0) return false;
    this.shape = longer ?? shape;
    row[slot] = value;
    return true;
  }

  finish(): Keyed {
    const { shape, keys, values } = this;
    if (shape) return recordOf(shape, values);
    const slots: number[] = [];
    // The sort is stable. Of equal keys, the first stays and takes the last one's value.
    for (const slot of ascendingSlots(keys)) {
      const first = slots.at(-1);
      const isRepeat = first !== undefined && unitsOf(keys[first]) === unitsOf(keys[slot]);
      if (isRepeat) values[first] = values[slot];
      else slots.push(slot);
    }
    return rankedOf(trees.treeOfAscending(slots, keys, values), new SlotRanks(slots, keys));
  }
}

/** Ranks whose tree is made only if the map gains or loses a key, or is written in order. */
class SlotRanks implements Ranks {
  readonly next: number;
  private made: Tree = null;

  constructor(
    private readonly ascending: readonly number[],
    private readonly keys: readonly Text[],
  ) {
    this.next = keys.length;
  }

  get tree(): Tree {
    this.made ??= trees.treeOfAscending(this.ascending, this.keys, [...this.keys.keys()]);
    return this.made;
  }
}

/** Seven characters of seven bits, in a float. It ends at one that needs more, as the highest. */
function sortPrefix(units: string, start: number): number {
  let [prefix, isOver] = [0, false];
  for (let at = start; at < start + 7; at++) {
    const unit: number = isOver || at >= units.length ? 0 : Math.min(units.charCodeAt(at), 127);
    prefix = prefix * 128 + unit;
    isOver ||= unit === 127;
  }
  return prefix;
}

/** Most comparisons are of numbers in one array, where the keys lie all over the heap. */
function ascendingSlots(keys: readonly Text[]): number[] {
  pay(keys.length * Math.ceil(Math.log2(keys.length + 1)));
  let common = unitsOf(keys[0]);
  for (const key of keys)
    while (!unitsOf(key).startsWith(common))
      common = common.slice(0, Math.min(common.length - 1, LONGEST_RECORD_KEY));
  const prefixes = Float64Array.from(keys, (key) => sortPrefix(unitsOf(key), common.length));
  return [...keys.keys()].sort((a, b) =>
    prefixes[a] === prefixes[b]
      ? compareTexts(keys[a], keys[b])
      : prefixes[a] < prefixes[b]
        ? -1
        : 1,
  );
}
