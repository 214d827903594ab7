// Makes the maps of records and of the readers, whose keys are strings.
import { MOST_RECORD_KEYS } from "../../../core/contract/records.js";
import { pay } from "../control/budget.js";
import { unitsOf } from "../text/strings.js";
import type { Keyed, RuntimeValue, Text } from "../values.js";
import { ascendingSlots } from "./ascending.js";
import { FIRST_RANK, rankedOf, recordOf } from "./maps.js";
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
    for (const slot of ascendingSlots(keys, values)) {
      const first = slots.at(-1);
      const isRepeat = first !== undefined && unitsOf(keys[first]) === unitsOf(keys[slot]);
      if (isRepeat) values[first] = values[slot];
      else slots.push(slot);
    }
    const ranks = keys.map((_, slot) => FIRST_RANK + slot);
    return rankedOf(trees.treeOfAscending(slots, keys, values, ranks), FIRST_RANK + keys.length);
  }
}
