// Numbers keys as they come. The engine's own `Map` calls into C++ to hash each new string.
import { mix } from "../../../graph/hash.js";

export type Key = string | number;

const FNV_PRIME = 0x1000193;

const FLOAT: Float64Array = new Float64Array(1);
const HALVES: Int32Array = new Int32Array(FLOAT.buffer);

function hashOfKey(key: Key): number {
  if (typeof key === "number") {
    FLOAT[0] = key;
    return mix(mix(0, HALVES[0]), HALVES[1]);
  }
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), FNV_PRIME);
  return mix(hash, key.length);
}

export class KeySlots {
  /** By slot. */
  readonly keys: Key[] = [];
  /** Open addressing, at most half full. Each entry is a hash, and then its slot plus one. */
  private table: Int32Array = new Int32Array(256);
  /** As a rule a key is read and then written, and so is looked for once. */
  private lastKey: Key | undefined = undefined;
  private lastEntry: number = 0;

  /** The key's slot, or -1. */
  find(key: Key): number {
    const { table, keys } = this;
    if (key !== this.lastKey) {
      const hash = hashOfKey(key);
      let at = (hash << 1) & (table.length - 1);
      while (table[at + 1] !== 0 && (table[at] !== hash || keys[table[at + 1] - 1] !== key))
        at = (at + 2) & (table.length - 1);
      table[at] = hash;
      this.lastKey = key;
      this.lastEntry = at;
    }
    return table[this.lastEntry + 1] - 1;
  }

  /** The key's slot, which is the next one if the key is new. */
  add(key: Key): number {
    const slot = this.find(key);
    if (slot >= 0) return slot;
    this.table[this.lastEntry + 1] = this.keys.push(key);
    if (4 * this.keys.length > this.table.length) this.grow();
    return this.keys.length - 1;
  }

  private grow(): void {
    const old = this.table;
    const table = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & (table.length - 1);
      while (table[at + 1] !== 0) at = (at + 2) & (table.length - 1);
      table[at] = old[from];
      table[at + 1] = old[from + 1];
    }
    this.table = table;
    this.lastKey = undefined;
  }
}
