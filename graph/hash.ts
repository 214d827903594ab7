/** A value that says for itself which values are the same. Equal values have equal hashes. */
export interface Hashable {
  readonly hash: number;
  equals(other: unknown): boolean;
}

function isHashable(value: unknown): value is Hashable {
  if (typeof value !== "object" || value === null || !("hash" in value)) return false;
  // What a polluted `Object.prototype` gives to every object does not count.
  return (value as Hashable).equals !== (Object.prototype as Partial<Hashable>).equals;
}

export function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x9e3779b1);
  return ((product ^ (product >>> 15)) + 0x7f4a7c15) | 0;
}

function hashText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Most edges carry nothing. */
const ABSENT_HASH: number = hashText("undefined");

const identities: WeakMap<object, number> = new WeakMap();
let identityCount: number = 0;

export function hashOf(value: unknown): number {
  if (typeof value === "string") return hashText(value);
  if (value === undefined) return ABSENT_HASH;
  if (isHashable(value)) return value.hash;
  if (Object(value) !== value) return hashText(String(value));
  let identity = identities.get(value as object);
  if (identity === undefined) {
    identity = mix(0, ++identityCount);
    identities.set(value as object, identity);
  }
  return identity;
}

/** `Hashable` values decide for themselves; all others compare as `Object.is` does. */
export function same(left: unknown, right: unknown): boolean {
  return Object.is(left, right) || (isHashable(left) && left.equals(right));
}

/** A mutable map whose keys are found by `same`. */
export class ValueMap<K, T> {
  private readonly buckets: Map<number, [K, T][]> = new Map();

  /** The item stored under `key`; `create` makes it the first time. */
  obtain(key: K, create: () => T): T {
    const hash = hashOf(key);
    const found = this.buckets.get(hash)?.find(([present]) => same(present, key));
    if (found) return found[1];
    const item = create();
    const bucket = this.buckets.get(hash);
    if (bucket) bucket.push([key, item]);
    else this.buckets.set(hash, [[key, item]]);
    return item;
  }
}
