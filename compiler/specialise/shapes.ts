// The static cells that hold the keys of records. compiler/runtime/values/map.h describes them.
import { intWord } from "../layout.js";
import { type Atom, wordAtom } from "../typed/form.js";

export function shapeCell(keys: readonly string[]): Atom {
  const bytes = keys.map((key) => Buffer.from(key));
  const ascending = [...keys.keys()].sort((a, b) => Buffer.compare(bytes[a], bytes[b]));
  const fields = [
    ...keys.map((value): Atom => ({ kind: "string", value })),
    ...ascending.map((slot) => wordAtom(intWord(BigInt(slot)) as bigint)),
  ];
  return { kind: "cell", tag: "TUPLE", fields };
}
