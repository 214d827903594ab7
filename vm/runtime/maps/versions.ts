// The versions of a map or set that share a hash table. As with arrays (../arrays.ts), an update
// changes the table in place and hands it to the new version, and the old one keeps the difference:
//
//   m0 --("a" is absent)--> m1 --("a" is 1)--> m2, which holds the table {a: 2}
//
// Using a version that is near the holder takes the table back. For one that is far, or for the
// order of the keys, the table is frozen. The holder's tree is then made by sorting, and any other's
// from that of the version after it. Each difference is applied to a tree at most once, so no
// pattern of use costs much more than trees alone would. maps.ts decides when a map gets a table.
import { pay } from "../control/budget.js";
import { BYTES_PER_VALUE, willAllocate } from "../control/memory-use.js";
import type { RuntimeValue, Tree } from "../values.js";
import { ascendingSlots } from "./ascending.js";
import { ABSENT, Table, UNFIT } from "./table.js";
import * as trees from "./tree.js";

/**
 * Each use of a table pays for passing it across this many differences. A search that backtracks
 * needs one, and reading the version before an update needs two.
 */
const HOPS_PER_USE = 2;

/**
 * A table is copied after this many updates for each key. That drops the entries
 * of removed keys, and bounds the differences that an old version keeps alive.
 */
const UPDATES_PER_KEY = 16;

/** A small table is copied no more often than one of this many keys, since a copy has a fixed cost. */
const LEAST_KEYS = 512;

export class SharedTable extends Table {
  hopsLeft: number = 0;
  updates: number = 0;
  isFrozen: boolean = false;
  private sorted: Int32Array | undefined = undefined;

  /** The slots that are in use, in ascending order of key. It freezes the table. */
  ascending(): Int32Array {
    this.isFrozen = true;
    this.sorted ??= ascendingSlots(this.keys, this.values);
    return this.sorted;
  }
}

export class Version {
  declare readonly table: SharedTable;
  declare readonly size: number;
  /** Nothing in the holder. Any other version is `next`, but with this entry at `at`. */
  declare private next: Version | undefined;
  declare private at: number;
  declare private key: RuntimeValue | undefined;
  declare private value: RuntimeValue | undefined;
  declare private rank: number;
  declare private tree: Tree | undefined;

  private constructor(table: SharedTable, size: number) {
    this.table = table;
    this.size = size;
    this.next = undefined;
    this.at = 0;
    this.key = undefined;
    this.value = undefined;
    this.rank = 0;
    this.tree = undefined;
  }

  /** The holder of a new table with the tree's entries, unless a key is unfit. */
  static of(tree: Tree): Version | undefined {
    const table = new SharedTable();
    const addAll = (node: Tree): boolean =>
      !node ||
      (addAll(node.left) &&
        table.add(node.key, node.value, node.rank) !== UNFIT &&
        addAll(node.right));
    if (!addAll(tree)) return undefined;
    const version = new Version(table, trees.sizeOf(tree));
    version.tree = tree;
    return version;
  }

  /** Makes it the holder, if that is cheap. Gives whether it can then be read, or else updated. */
  hold(toUpdate: boolean): boolean {
    const { table } = this;
    if (table.isFrozen) return !toUpdate && !this.next && this.at !== ABSENT;
    table.hopsLeft += HOPS_PER_USE;
    return !this.next || this.takeBack();
  }

  private takeBack(): boolean {
    const { table } = this;
    const path: Version[] = [];
    let holder: Version = this;
    for (; holder.next; holder = holder.next) {
      if (--table.hopsLeft < 0) return false;
      path.push(holder);
    }
    for (let older = path.pop(); older; older = path.pop()) {
      holder.handOver(older, older.at, older.value, older.key, older.rank);
      older.next = older.key = older.value = undefined;
      holder = older;
    }
    return true;
  }

  /**
   * Writes an entry, and keeps what was there as its difference from the new holder. With no `key`
   * only the value changes, which spares most updates two misses of the cache.
   */
  private handOver(
    holder: Version,
    at: number,
    value: RuntimeValue | undefined,
    key?: RuntimeValue,
    rank: number = 0,
  ): void {
    const { keys, values, ranks } = this.table;
    this.next = holder;
    this.at = at;
    this.value = values[at];
    values[at] = value;
    if (key === undefined) return;
    this.key = keys[at];
    this.rank = ranks[at];
    keys[at] = key;
    ranks[at] = rank;
  }

  /** For the holder. */
  get(key: RuntimeValue): RuntimeValue | undefined {
    const at = this.table.find(key);
    if (at >= 0) return this.table.values[at];
    return at === ABSENT ? undefined : trees.find(this.load(), key)?.value;
  }

  /**
   * For the holder: the version with `value` under `key`, or without the key if there is no value.
   * Only a new key takes `rank`. Gives nothing if the key is unfit.
   */
  with(key: RuntimeValue, value: RuntimeValue | undefined, rank: number): Version | undefined {
    const { table, size } = this;
    if (++table.updates > UPDATES_PER_KEY * (size + LEAST_KEYS))
      return this.copy()?.with(key, value, rank);
    pay(2);
    const at = table.add(key);
    if (at === UNFIT) return undefined;
    const isNew = table.values[at] === undefined;
    const next = new Version(table, size + (isNew ? 1 : 0) - (value === undefined ? 1 : 0));
    if (isNew || value === undefined) this.handOver(next, at, value, key, rank);
    else this.handOver(next, at, value);
    return next;
  }

  private copy(): Version | undefined {
    const { keys, values, ranks } = this.table;
    // Otherwise each further update of this version would copy it again.
    this.table.updates = 0;
    const table = new SharedTable();
    const fits = values.every(
      (value, at) => value === undefined || table.add(keys[at], value, ranks[at]) !== UNFIT,
    );
    return fits ? new Version(table, this.size) : undefined;
  }

  /** Its tree. */
  load(): Tree {
    const path: Version[] = [];
    let known: Version = this;
    for (; known.tree === undefined && known.next; known = known.next) path.push(known);
    const { table } = this;
    let { tree } = known;
    if (tree === undefined) {
      willAllocate(BYTES_PER_VALUE * known.size);
      tree = trees.treeOfAscending(
        table.ascending(),
        table.keys,
        table.values as RuntimeValue[],
        table.ranks,
      );
    }
    known.tree = tree;
    for (let older = path.pop(); older; older = path.pop()) {
      const { key = table.keys[older.at], value, rank } = older;
      tree = value === undefined ? trees.remove(tree, key) : trees.put(tree, key, value, rank);
      older.tree = tree;
      // It lets go of the later versions and their trees, and is marked as no holder.
      older.next = undefined;
      older.at = ABSENT;
    }
    return tree;
  }
}
