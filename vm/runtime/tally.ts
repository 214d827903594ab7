// A map that is being counted into. Copying a path of its tree for each number is most of such a
// program's time, so the numbers go into a hash table, and into a tree only when one is asked for.
//
// A program could choose keys that collide, and take much time for few steps. So only a run with no
// budget starts a tally, and the work that it puts off is free.
import { meter, Run, UNLIMITED } from "./budget.js";
import { find } from "./tree.js";
import { Keyed, type RuntimeValue, type Tree, type TreeSource } from "./values.js";

/** After this many numbers have replaced others in a map, more are likely to. */
export const UPDATES_BEFORE_TALLY = 256;

/** A tally ends when its log is this long, so that its memory is in proportion to the map's. */
const LOG = { least: 4096, perKey: 32, most: 1 << 21 } as const;

/** V8 hashes a very long string by its length alone. */
const LONGEST_KEY = 256;

type Key = string | number;

/** Two of these are equal in Ginger only if they are in JavaScript. */
export function isTallyKey(key: RuntimeValue): key is Key {
  return typeof key === "number" || (typeof key === "string" && key.length <= LONGEST_KEY);
}

export function mayTally(): boolean {
  const { reserve, deadline, scheduler } = meter.run;
  return reserve === Number.POSITIVE_INFINITY && deadline === undefined && !scheduler;
}

/** The source of all its versions. The `updates` of each is how much of the log it has. */
export class Tally implements TreeSource {
  readonly path: undefined = undefined;
  readonly lookup: undefined = undefined;
  readonly keysNear: undefined = undefined;
  private readonly slots: Map<Key, number> = new Map();
  /** By slot: the keys as they came, and the newest values. */
  private readonly keys: Key[] = [];
  private readonly values: number[] = [];
  private readonly loggedSlots: number[] = [];
  private readonly loggedValues: number[] = [];
  /** The old versions that have been made as trees. */
  private readonly versions: Map<number, Keyed> = new Map();
  /** As a rule a key is read and then written, and so is looked for once. */
  private lastKey: Key | undefined = undefined;
  private lastSlot: number | undefined = undefined;

  constructor(
    private readonly base: Keyed,
    private readonly putInTree: (map: Keyed, key: Key, value: number) => Keyed,
  ) {}

  isNewest({ updates }: Keyed): boolean {
    return updates === this.loggedSlots.length;
  }

  /** It also ends once an old version has been used, since the next may well be too. */
  get hasEnded(): boolean {
    const { length } = this.loggedSlots;
    if (this.versions.size > 0) return true;
    return length >= LOG.most || length >= LOG.least + LOG.perKey * this.keys.length;
  }

  /** In the newest version. */
  get(key: Key): RuntimeValue | undefined {
    const slot = this.slotOf(key);
    return slot === undefined ? find(this.base.loaded, key)?.value : this.values[slot];
  }

  /** Gives the version after the newest. */
  put(key: Key, value: number): Keyed {
    let slot = this.slotOf(key);
    if (slot === undefined) {
      slot = this.lastSlot = this.keys.push(key) - 1;
      this.slots.set(key, slot);
    }
    this.values[slot] = value;
    this.loggedValues.push(value);
    const map = new Keyed(this.base.kind, null, this);
    map.updates = this.loggedSlots.push(slot);
    return map;
  }

  load(map: Keyed): Tree {
    const { run, steps } = meter;
    meter.run = new Run({ ...UNLIMITED, watch: run.limits.watch });
    try {
      const { order, loaded } = this.isNewest(map) ? this.newest() : this.version(map.updates);
      map.order = order;
      map.updates = 0;
      return loaded;
    } finally {
      meter.run = run;
      meter.steps = steps;
    }
  }

  private slotOf(key: Key): number | undefined {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastSlot = this.slots.get(key);
    }
    return this.lastSlot;
  }

  /** The keys go in as they came, so the tree has the shape that it would have had. */
  private newest(): Keyed {
    return this.keys.reduce<Keyed>(
      (map, key, slot) => this.putInTree(map, key, this.values[slot]),
      this.base,
    );
  }

  /** Each is made from the one without its lowest bit, so that any number of them share their work. */
  private version(count: number): Keyed {
    let map = count === 0 ? this.base : this.versions.get(count);
    if (map) return map;
    const start = count & (count - 1);
    const changes = new Map<number, number>();
    for (let at = start; at < count; at++) changes.set(this.loggedSlots[at], this.loggedValues[at]);
    map = this.version(start);
    for (const [slot, value] of changes) map = this.putInTree(map, this.keys[slot], value);
    this.versions.set(count, map);
    return map;
  }
}
