// Terms that make a record, and that read a field whose key is written in place.
import { keysAndValues } from "../../core/contract/records.js";
import { recordOf, setField, slotOf, withField } from "../runtime/maps/maps.js";
import { fieldName, shapeOf } from "../runtime/maps/shapes.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { type General, type Read, readsOf, type Term } from "./term.js";
import { gathering } from "./tuples.js";

export function recordLiteral(inputs: readonly Term[]): Read {
  const [keys, values] = keysAndValues(inputs);
  const shape = shapeOf(keys.map(({ value }) => fieldName(value as RuntimeValue) as string));
  const row = gathering(readsOf(values));
  return (f) => recordOf(shape, row(f));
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
export function fieldUpdate(holder: Term, key: string, value: Read, general: General): Read {
  const find = slotFinder(key);
  const read = holder.code as Read;
  // In `{...r, a: 1, b: 2}` only the first field copies the row.
  const update = holder.isFresh ? setField : withField;
  return (f) => {
    const map = read(f);
    const field = value(f);
    const slot = find(map);
    return slot < 0 ? general(f, map, key, field) : update(map as Keyed, slot, field);
  };
}
