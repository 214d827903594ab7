// Terms that make a record, and that read a field whose key is written in place.
import { keysAndValues } from "../../core/records.js";
import { recordOf, slotOf } from "../runtime/maps.js";
import { fieldName, shapeOf } from "../runtime/shapes.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { type Read, readAll, readsOf, type Term } from "./term.js";

export function recordLiteral(inputs: readonly Term[]): Read {
  const [keys, values] = keysAndValues(inputs);
  const shape = shapeOf(keys.map(({ value }) => fieldName(value as RuntimeValue) as string));
  const reads = readsOf(values);
  return (f) => recordOf(shape, readAll(f, reads));
}

/** Gives the field, if the holder is a record with it. It remembers the last shape's slot. */
export function fieldReader(key: string): (holder: RuntimeValue) => RuntimeValue | undefined {
  let shape: Keyed["order"];
  let slot = -1;
  return (holder) => {
    if (!(holder instanceof Keyed) || holder.row === undefined) return undefined;
    if (holder.order !== shape) {
      shape = holder.order;
      slot = slotOf(holder, key);
    }
    return slot < 0 ? undefined : holder.row[slot];
  };
}
