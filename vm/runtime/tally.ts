// A map that is being counted into. Copying a path of its tree for each number is most of such a
// program's time, so the numbers go into a hash table, and into a tree only when one is asked for.
//
// A program could choose keys that collide, and take much time for few steps. So only a run with no
// budget starts a tally, and the work that it puts off is free.
import { meter, Run, UNLIMITED } from "./budget.js";
import { type Key, KeySlots } from "./key-slots.js";
import { find } from "./tree.js";
import { Keyed, type RuntimeValue, type Tree, type TreeSource } from "./values.js";

/** After this many numbers have replaced others in a map, more are likely to. */
export const UPDATES_BEFORE_TALLY = 256;

/** A tally ends when its log is this long, so that its memory is in proportion to the map's. */
const LOG = { least: 4096, perKey: 64, most: 1 << 21 } as const;

/** A tree tells long strings apart by their starts, where a hash reads all of them. */
const LONGEST_KEY = 256;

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
  private readonly slots: KeySlots = new KeySlots();
  /** By slot, the newest values. */
  private readonly values: number[] = [];
  /** A slot and a value for each update. */
  private log: Float64Array = new Float64Array(2 * UPDATES_BEFORE_TALLY);
  private length: number = 0;
  /** The old versions that have been made as trees. */
  private readonly versions: Map<number, Keyed> = new Map();

  constructor(
    private readonly base: Keyed,
    private readonly putInTree: (map: Keyed, key: Key, value: number) => Keyed,
  ) {}

  isNewest({ updates }: Keyed): boolean {
    return updates === this.length;
  }

  /** It also ends once an old version has been used, since the next may well be too. */
  get hasEnded(): boolean {
    const { length } = this;
    if (this.versions.size > 0) return true;
    return length >= LOG.most || length >= LOG.least + LOG.perKey * this.values.length;
  }

  /** In the newest version. */
  get(key: Key): RuntimeValue | undefined {
    const slot = this.slots.find(key);
    return slot < 0 ? find(this.base.loaded, key)?.value : this.values[slot];
  }

  /** Gives the version after the newest. */
  put(key: Key, value: number): Keyed {
    const slot = this.slots.add(key);
    const at = 2 * this.length;
    if (at === this.log.length) {
      const full = this.log;
      this.log = new Float64Array(4 * at);
      this.log.set(full);
    }
    this.log[at] = slot;
    this.log[at + 1] = this.values[slot] = value;
    const map = new Keyed(this.base.kind, null, this);
    map.updates = ++this.length;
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

  /** The keys go in as they came, so the tree has the shape that it would have had. */
  private newest(): Keyed {
    return this.slots.keys.reduce<Keyed>(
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
    for (let at = start; at < count; at++) changes.set(this.log[2 * at], this.log[2 * at + 1]);
    map = this.version(start);
    for (const [slot, value] of changes) map = this.putInTree(map, this.slots.keys[slot], value);
    this.versions.set(count, map);
    return map;
  }
}
