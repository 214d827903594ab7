// A hash table of inert keys: those that hold no collection or function, so that comparing them can
// neither compute nor fail. The engine's own `Map` cannot take tuples, and calls into C++ to hash
// each new string.
import { mix } from "../../../graph/hash.js";
import { MOST_ELEMENTS } from "../arrays.js";
import { append } from "../control/memory-use.js";
import { compare } from "../order.js";
import { BoxedString, InternedName, type RuntimeValue, WholeFloat } from "../values.js";

/** What stands for the slot of a key that has none. */
export const ABSENT = -1;

/** What stands for the hash or the slot of a key that must be left to a tree. */
export const UNFIT = -2;

/**
 * The commonest keys have hashes of their own, so finding one needs no look at the stored key, which
 * would miss the cache. An int below `PAIRS` is its own hash, a pair of two ints of `PAIR_BITS` has
 * one from there on, and all other keys share those from `SHARED` on.
 */
const PAIRS: number = 1 << 29;
const PAIR_BITS = 14;
const SHARED: number = 1 << 30;

/** In a table that is half full, chance alone passes this many others once in 10^10 searches. */
const LONGEST_PROBE = 128;

/** A hash reads at most this many units of a string, or elements of a tuple with those inside it. */
const MOST_HASHED = 256;

const FNV_PRIME = 0x1000193;

const FLOAT: Float64Array = new Float64Array(1);
const HALVES: Int32Array = new Int32Array(FLOAT.buffer);

function shared(hash: number, last: number): number {
  return (mix(hash, last) >>> 2) | SHARED;
}

function hashOfNumber(key: number): number {
  if ((key & (PAIRS - 1)) === key) return key | 0;
  FLOAT[0] = key;
  return shared(mix(0, HALVES[0]), HALVES[1]);
}

function hashOfText(key: string): number {
  const end = Math.min(key.length, MOST_HASHED);
  let hash = 0;
  for (let at = 0; at < end; at++) hash = Math.imul(hash ^ key.charCodeAt(at), FNV_PRIME);
  return shared(hash, key.length);
}

/** Equal keys, such as 1 and 1.0, have the same. `room` is for the elements of tuples. */
export function hashOfKey(key: RuntimeValue, room: number = MOST_HASHED): number {
  if (typeof key === "number") return hashOfNumber(key);
  if (typeof key === "string") return hashOfText(key);
  if (Array.isArray(key)) {
    const { length } = key;
    if (length > room) return UNFIT;
    let hash = 0;
    for (let at = 0; at < length; at++) {
      const element = key[at];
      const part =
        typeof element === "number" ? hashOfNumber(element) : hashOfKey(element, room / length);
      if (part === UNFIT) return UNFIT;
      const isSmallPair = length === 2 && at === 1 && (hash | part) >> PAIR_BITS === 0;
      hash = isSmallPair
        ? PAIRS | (hash << PAIR_BITS) | part
        : at === 0
          ? part
          : shared(mix(0, hash), part);
    }
    return hash;
  }
  if (key instanceof WholeFloat) return hashOfNumber(key.value);
  if (key instanceof InternedName || key instanceof BoxedString) return hashOfText(key.text);
  if (typeof key !== "bigint") return typeof key === "object" && key ? UNFIT : SHARED;
  // The float that equals it, if there is one, leaves no error.
  const error = Number(key - BigInt(Number(key)));
  const hash = hashOfNumber(Number(key));
  return error === 0 ? hash : shared(hash, error);
}

function homeOf(hash: number, { length }: Int32Array): number {
  return (mix(0, hash) << 1) & (length - 1);
}

export class Table {
  /** These three are by slot. A key that has been removed keeps its slot, but has no value. */
  readonly keys: RuntimeValue[] = [];
  readonly values: (RuntimeValue | undefined)[] = [];
  readonly ranks: number[] = [];
  /** Open addressing, at most half full. A bucket is a hash, and then its slot plus one. */
  private buckets: Int32Array = new Int32Array(16);
  /** As a rule a key is read and then written, and so is looked for once. */
  private lastKey: RuntimeValue | undefined = undefined;
  private lastBucket: number = 0;

  /** The key's slot, or `ABSENT` or `UNFIT`. */
  find(key: RuntimeValue): number {
    const { buckets, keys } = this;
    if (key !== this.lastKey) {
      const hash = hashOfKey(key);
      if (hash === UNFIT) return UNFIT;
      let at = homeOf(hash, buckets);
      for (let probes = 0; buckets[at + 1] !== 0; at = (at + 2) & (buckets.length - 1)) {
        if (buckets[at] === hash) {
          const slot = buckets[at + 1] - 1;
          if (hash < SHARED || keys[slot] === key || compare(keys[slot], key) === 0) break;
        }
        if (++probes > LONGEST_PROBE) return UNFIT;
      }
      buckets[at] = hash;
      this.lastKey = key;
      this.lastBucket = at;
    }
    return buckets[this.lastBucket + 1] - 1;
  }

  /** As `find`, but a key that is absent gets a slot. */
  add(key: RuntimeValue, value?: RuntimeValue, rank: number = 0): number {
    const found = this.find(key);
    if (found !== ABSENT) return found;
    const slot = this.keys.length;
    if (slot === MOST_ELEMENTS) return UNFIT;
    this.values.push(value);
    this.buckets[this.lastBucket + 1] = this.ranks.push(rank);
    // It may raise an error, which must find the table whole.
    append(this.keys, key);
    if (4 * slot >= this.buckets.length) this.grow();
    return slot;
  }

  private grow(): void {
    const old = this.buckets;
    const buckets = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = homeOf(old[from], buckets);
      while (buckets[at + 1] !== 0) at = (at + 2) & (buckets.length - 1);
      buckets[at] = old[from];
      buckets[at + 1] = old[from + 1];
    }
    this.buckets = buckets;
    this.lastKey = undefined;
  }
}
