// The forms of a map: a record, a tree, and a version of a hash table. A set has the last two.
import { MAP } from "../../../core/contract/kinds.js";
import { MOST_RECORD_KEYS } from "../../../core/contract/records.js";
import { meter, pay } from "../control/budget.js";
import { Keyed, type RuntimeValue, type Tree, type TreeNode } from "../values.js";
import { fieldName, NO_KEYS, type Shape, shapeOf } from "./shapes.js";
import * as trees from "./tree.js";
import { Version } from "./versions.js";

export const FIRST_RANK = 1;

/** A map with fewer keys is about as quick in a tree. */
export const LEAST_HASHED = 32;

/** A map gets a hash table once its `Demand` has this much credit, so one that is used briefly gets none. */
export const LEAST_CREDIT = 4096;

/** Making a table costs about one use for each key. Charging this many keeps a useless one cheap. */
const CHARGE_PER_KEY = 8;

export function recordOf(shape: Shape, row: readonly RuntimeValue[]): Keyed {
  const record = new Keyed(MAP, null);
  record.order = shape;
  record.row = row;
  return record;
}

export function rankedOf(tree: Tree, nextRank: number): Keyed {
  const map = new Keyed(MAP, tree);
  map.order = nextRank;
  return map;
}

/** Where a record holds `key`, or -1. */
export function slotOf(record: Keyed, key: RuntimeValue): number {
  const name = fieldName(key);
  return name === undefined ? -1 : (record.order as Shape).names.indexOf(name);
}

/** Eight values are copied in about the time that one node of a tree is. */
function payForRow(row: readonly RuntimeValue[]): void {
  pay(1 + (row.length >> 3));
}

export function withField(record: Keyed, slot: number, value: RuntimeValue): Keyed {
  const row = (record.row as readonly RuntimeValue[]).slice();
  payForRow(row);
  row[slot] = value;
  return recordOf(record.order as Shape, row);
}

/** As `withField`, for a record that nothing else holds. */
export function setField(record: Keyed, slot: number, value: RuntimeValue): Keyed {
  const row = record.row as RuntimeValue[];
  payForRow(row);
  row[slot] = value;
  return record;
}

function putInRecord(record: Keyed, key: RuntimeValue, value: RuntimeValue): Keyed {
  const [shape, row] = [record.order as Shape, record.row as readonly RuntimeValue[]];
  const name = fieldName(key);
  if (name !== undefined) {
    const slot = shape.names.indexOf(name);
    if (slot >= 0) return withField(record, slot, value);
    payForRow(row);
    if (row.length < MOST_RECORD_KEYS) return recordOf(shape.with(name) as Shape, [...row, value]);
  }
  let map = rankedOf(null, FIRST_RANK);
  for (let slot = 0; slot < row.length; slot++) map = put(map, shape.keys[slot], row[slot]);
  return put(map, key, value);
}

/** A table puts work off, and its cost depends on chance, so a run with a budget keeps to trees. */
function mayHash(): boolean {
  const { reserve, deadline, scheduler } = meter.run;
  return reserve === Number.POSITIVE_INFINITY && deadline === undefined && !scheduler;
}

/** Counts a use by key. Gives the version that holds a table for it, unless the tree must serve. */
function holderFor(keyed: Keyed, toUpdate: boolean): Version | undefined {
  const { loaded, version } = keyed;
  const size = version ? version.size : trees.sizeOf(loaded);
  if ((!version && size < LEAST_HASHED) || !mayHash()) return undefined;
  keyed.demand ??= { credit: -size };
  const { demand } = keyed;
  demand.credit++;
  if (version?.hold(toUpdate)) return version;
  const tree = keyed.load();
  keyed.version = undefined;
  if (demand.credit < LEAST_CREDIT) return undefined;
  demand.credit = -CHARGE_PER_KEY * size;
  keyed.version = Version.of(tree);
  return keyed.version;
}

/** The value of `key` in what is neither a record nor a host's object. */
export function search(keyed: Keyed, key: RuntimeValue): RuntimeValue | undefined {
  const holder = holderFor(keyed, false);
  return holder ? holder.get(key) : trees.find(keyed.load(), key)?.value;
}

export function sizeOf(keyed: Keyed): number {
  return keyed.row?.length ?? keyed.version?.size ?? trees.sizeOf(keyed.load());
}

/** What is no record, with `value` under `key`, or without the key if there is no value. */
function updated(keyed: Keyed, key: RuntimeValue, value: RuntimeValue | undefined): Keyed {
  if (keyed.source) keyed.load();
  const rank = keyed.order as number | undefined;
  const next = new Keyed(keyed.kind, null);
  next.version = holderFor(keyed, true)?.with(key, value, rank ?? 0);
  next.demand = keyed.demand;
  if (!next.version) {
    const tree = keyed.load();
    next.loaded = value === undefined ? trees.remove(tree, key) : trees.put(tree, key, value, rank);
  }
  // With a tree of its own, it need not keep the later versions alive.
  if (keyed.loaded) keyed.version = undefined;
  if (rank) next.order = sizeOf(next) > sizeOf(keyed) ? rank + 1 : rank;
  return next;
}

export function put(map: Keyed, key: RuntimeValue, value: RuntimeValue): Keyed {
  return map.row ? putInRecord(map, key, value) : updated(map, key, value);
}

export function remove(keyed: Keyed, key: RuntimeValue): Keyed {
  if (!keyed.row) return updated(keyed, key, undefined);
  const slot = slotOf(keyed, key);
  if (slot < 0) return keyed;
  pay(keyed.row.length);
  const { names } = keyed.order as Shape;
  return recordOf(shapeOf(names.toSpliced(slot, 1)), keyed.row.toSpliced(slot, 1));
}

/** The same entries, in a map that remembers the order of those to come. */
export function ordered(map: Keyed): Keyed {
  // A host's map learns its order as it is loaded.
  if (map.source) map.load();
  if (map.order) return map;
  const { tree } = map;
  return tree ? rankedOf(tree, FIRST_RANK) : recordOf(NO_KEYS, []);
}

export function nodesOf(tree: Tree, into: TreeNode[] = []): TreeNode[] {
  if (!tree) return into;
  pay(1);
  nodesOf(tree.left, into).push(tree);
  return nodesOf(tree.right, into);
}

/** From the lowest rank up. The ranks differ, but for 0. */
function byRank(nodes: TreeNode[], nextRank: number): TreeNode[] {
  if (nextRank > 2 * nodes.length) return nodes.sort((a, b) => a.rank - b.rank);
  // Few keys have been removed, so each can go straight to its place.
  const places = new Int32Array(nextRank).fill(-1);
  for (let at = 0; at < nodes.length; at++) places[nodes[at].rank] = at;
  const order = nodes.filter(({ rank }) => rank === 0);
  for (const at of places.subarray(FIRST_RANK)) if (at >= 0) order.push(nodes[at]);
  return order;
}

/** The (key, value) pairs in the order that the map remembers, or else ascending. */
export function entriesInOrder(map: Keyed): RuntimeValue[][] {
  const { row } = map;
  if (row) {
    pay(row.length);
    return (map.order as Shape).keys.map((key, slot) => [key, row[slot]]);
  }
  const nodes = nodesOf(map.tree);
  const inOrder = map.order ? byRank(nodes, map.order as number) : nodes;
  return inOrder.map(({ key, value }) => [key, value]);
}
