// Terms that make a record, and that read a field whose key is written in place.
import { keysAndValues } from "../../core/records.js";
import { recordOf, slotOf, withField } from "../runtime/maps.js";
import { fieldName, shapeOf } from "../runtime/shapes.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { type General, type Read, readAll, readsOf, type Term } from "./term.js";

export function recordLiteral(inputs: readonly Term[]): Read {
  const [keys, values] = keysAndValues(inputs);
  const shape = shapeOf(keys.map(({ value }) => fieldName(value as RuntimeValue) as string));
  const reads = readsOf(values);
  return (f) => recordOf(shape, readAll(f, reads));
}

/** Gives the slot of `key` in a record, or else -1. It remembers that of the last shape. */
function slotFinder(key: string): (holder: RuntimeValue) => number {
  let shape: Keyed["order"];
  let slot = -1;
  return (holder) => {
    if (!(holder instanceof Keyed) || holder.row === undefined) return -1;
    if (holder.order !== shape) {
      shape = holder.order;
      slot = slotOf(holder, key);
    }
    return slot;
  };
}

/** Gives the field, if the holder is a record with it. */
export function fieldReader(key: string): (holder: RuntimeValue) => RuntimeValue | undefined {
  const find = slotFinder(key);
  return (holder) => {
    const slot = find(holder);
    return slot < 0 ? undefined : (holder as Keyed).row?.[slot];
  };
}

/** A `!put` whose key is written in place. */
export function fieldUpdate(holder: Read, key: string, value: Read, general: General): Read {
  const find = slotFinder(key);
  return (f) => {
    const map = holder(f);
    const field = value(f);
    const slot = find(map);
    return slot < 0 ? general(f, map, key, field) : withField(map as Keyed, slot, field);
  };
}
