// A map that is being counted into. Copying a path of its tree for each number is most of such a
// program's time, so the numbers go into a hash table, and into a tree only when one is asked for.
//
// A program could choose keys that collide, and take much time for few steps. So only a run with no
// budget starts a tally, and the work that it puts off is free.
import { meter, Run, UNLIMITED } from "../control/budget.js";
import { Keyed, type RuntimeValue, type Tree, type TreeSource } from "../values.js";
import { type Key, KeySlots } from "./key-slots.js";
import { find } from "./tree.js";

/** After this many numbers have replaced others in a map, more are likely to. */
export const UPDATES_BEFORE_TALLY = 256;

/** Another tally takes over once the log is this long, so that memory is in proportion to the map. */
const LOG = { least: 1024, perKey: 4 } as const;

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
  /** A slot and a value for each update. */
  private readonly log: Float64Array;
  private length: number = 0;
  /** How much of the log the newest version has, or -1 once another tally has taken over. */
  private newestLength: number = 0;
  /** By slot, the values with which it began. */
  private readonly firstValues: readonly number[];
  /** The old versions that have been made as trees. */
  private readonly versions: Map<number, Keyed> = new Map();

  constructor(
    private readonly base: Keyed,
    private readonly putInTree: (map: Keyed, key: Key, value: number) => Keyed,
    private readonly slots: KeySlots = new KeySlots(),
    /** By slot, the newest values. */
    private readonly values: number[] = [],
  ) {
    this.firstValues = values.slice();
    this.log = new Float64Array(2 * (LOG.least + LOG.perKey * values.length));
  }

  isNewest({ updates }: Keyed): boolean {
    return updates === this.newestLength;
  }

  /** It ends once an old version has been used, since the next may well be too. */
  get hasEnded(): boolean {
    return this.versions.size > 0;
  }

  /** In the newest version. */
  get(key: Key): RuntimeValue | undefined {
    const slot = this.slots.find(key);
    return slot < 0 ? find(this.base.loaded, key)?.value : this.values[slot];
  }

  /** Gives the version after the newest. */
  put(key: Key, value: number): Keyed {
    const at = 2 * this.length;
    if (at === this.log.length) {
      this.newestLength = -1;
      return new Tally(this.base, this.putInTree, this.slots, this.values).put(key, value);
    }
    const slot = this.slots.add(key);
    this.log[at] = slot;
    this.log[at + 1] = this.values[slot] = value;
    const map = new Keyed(this.base.kind, null, this);
    map.updates = this.newestLength = ++this.length;
    return map;
  }

  load(map: Keyed): Tree {
    const { run, steps } = meter;
    meter.run = new Run({ ...UNLIMITED, watch: run.limits.watch });
    try {
      const { order, loaded } = this.isNewest(map)
        ? this.treeOf(this.values)
        : this.version(map.updates);
      map.order = order;
      map.updates = 0;
      return loaded;
    } finally {
      meter.run = run;
      meter.steps = steps;
    }
  }

  /** The keys go in as they came, so the tree has the shape that it would have had. */
  private treeOf(values: readonly number[]): Keyed {
    const { keys } = this.slots;
    return values.reduce((map, value, slot) => this.putInTree(map, keys[slot], value), this.base);
  }

  /** Each is made from the one without its lowest bit, so that any number of them share their work. */
  private version(count: number): Keyed {
    let map = this.versions.get(count);
    if (map) return map;
    const start = count & (count - 1);
    const changes = new Map<number, number>();
    for (let at = start; at < count; at++) changes.set(this.log[2 * at], this.log[2 * at + 1]);
    map = count === 0 ? this.treeOf(this.firstValues) : this.version(start);
    for (const [slot, value] of changes) map = this.putInTree(map, this.slots.keys[slot], value);
    this.versions.set(count, map);
    return map;
  }
}
