// A kernel's reads and updates of records, where the cold tree has met only one shape. With the
// shape `{x, y}`, `r.y` is a test that `r` has that shape, and then a read of `r.row[1]`.
import { setField, withField } from "../runtime/maps/maps.js";
import type { Shape } from "../runtime/maps/shapes.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { GIVE_UP, type Part, part } from "./parts.js";
import { asAny, typed, type Value } from "./typed.js";

/** The holder as a record. It gives up at any other shape. */
export function shaped(holder: Value, shape: Shape): Part<Keyed> {
  return part(
    (x) => (f) => {
      const record = x(f) as Keyed | null;
      if (record?.constructor === Keyed && record.order === shape) return record;
      throw GIVE_UP;
    },
    asAny(holder),
  );
}

export function field(holder: Value, shape: Shape, slot: number): Value {
  const read = part((x) => (f) => (x(f).row as RuntimeValue[])[slot], shaped(holder, shape));
  return typed("any", read);
}

/** In `{...r, a: 1, b: 2}` only the first field copies the row. The copy is then fresh. */
export function fieldUpdated(holder: Value, shape: Shape, slot: number, value: Value): Value {
  const update = holder.isFresh ? setField : withField;
  const record = shaped(holder, shape);
  const updated = part((x, y) => (f) => update(x(f), slot, y(f)), record, asAny(value));
  return { ...typed("any", updated), isFresh: true };
}
