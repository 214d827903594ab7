// A kernel's reads and updates of records, where one shape has been met.
import { setField, withField } from "../runtime/maps/maps.js";
import type { Shape } from "../runtime/maps/shapes.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { GIVE_UP, type Part, part } from "./parts.js";
import { asAny, typed, type Value } from "./typed.js";

export function shaped(holder: Value, shape: Shape): Part<Keyed> {
  return part(
    45,
    (x) => (f) => {
      const record = x(f) as Keyed | null;
      if (record?.constructor === Keyed && record.order === shape) return record;
      throw GIVE_UP;
    },
    asAny(holder),
  );
}

export function field(holder: Value, shape: Shape, slot: number): Value {
  const read = part(20, (x) => (f) => (x(f).row as RuntimeValue[])[slot], shaped(holder, shape));
  return typed("any", read);
}

export function fieldUpdated(holder: Value, shape: Shape, slot: number, value: Value): Value {
  const update = holder.isFresh ? setField : withField;
  const record = shaped(holder, shape);
  const updated = part(
    holder.isFresh ? 130 : 250,
    (x, y) => (f) => update(x(f), slot, y(f)),
    record,
    asAny(value),
  );
  return { ...typed("any", updated), isFresh: true };
}
