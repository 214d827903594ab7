// Writes a declared type as the table that runtime/verify.c reads. The table is text: numbers of
// eight hex digits each, in one row for each type, with the outermost first.
//
//   kinds, deep, packing, element, field count, key count, fields…, (key, its type)…
//
// A type is given as the position of its row, where 0 means that it is not known. So is a key,
// whose row is the number of its bytes and then those. `packing` is that of the type's arrays, or 0
// if they may have any.
import { PACKINGS } from "../layout.js";
import { packingOf } from "../specialise/arrays.js";
import { flatOf } from "../specialise/flat.js";
import type { Type } from "../specialise/type.js";
import type { DeclaredType } from "../typed/form.js";

const FIXED_COLUMNS = 6;

function packingFor(element: Type): number {
  return flatOf(element)?.packing ?? PACKINGS.indexOf(packingOf(element));
}

export function typeTable(outermost: DeclaredType): string {
  const table: number[] = [];
  const rows = new Map<DeclaredType, number>();
  const addKey = (key: string): number => {
    const [start, bytes] = [table.length, Buffer.from(key)];
    table.push(bytes.length, ...bytes);
    return start;
  };
  const add = (type: DeclaredType): number => {
    if (rows.has(type)) return rows.get(type) as number;
    const { kinds, deep, element, fields = [], record = { keys: [], fields: [] } } = type;
    const start = table.length;
    rows.set(type, start);
    // The rows of its parts come after its own, so room is kept for that first.
    table.length += FIXED_COLUMNS + fields.length + 2 * record.keys.length;
    const row = [
      ...[kinds, deep, element ? packingFor(element as Type) : 0, element ? add(element) : 0],
      ...[fields.length, record.keys.length, ...fields.map(add)],
      ...record.keys.flatMap((key, at) => [addKey(key), add(record.fields[at])]),
    ];
    table.splice(start, row.length, ...row);
    return start;
  };
  add(outermost);
  return table.map((number) => number.toString(16).padStart(8, "0")).join("");
}
