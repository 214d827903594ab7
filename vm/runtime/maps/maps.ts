// The three forms of a map: a tree, a record, and a tree that remembers the order of its keys.
// compiler/runtime/values/maps.c moves between them at the same points, so both backends compare alike.
import { MAP } from "../../../core/contract/kinds.js";
import { MOST_RECORD_KEYS } from "../../../core/contract/records.js";
import { pay } from "../control/budget.js";
import { Keyed, type Ranks, type RuntimeValue, type Tree, type TreeNode } from "../values.js";
import { fieldName, NO_KEYS, type Shape, shapeOf } from "./shapes.js";
import { isTallyKey, mayTally, Tally, UPDATES_BEFORE_TALLY } from "./tally.js";
import * as trees from "./tree.js";

const NO_RANKS: Ranks = { tree: null, next: 0 };

export function recordOf(shape: Shape, row: readonly RuntimeValue[]): Keyed {
  const record = new Keyed(MAP, null);
  record.order = shape;
  record.row = row;
  return record;
}

export function rankedOf(tree: Tree, ranks: Ranks | RuntimeValue[]): Keyed {
  const map = new Keyed(MAP, tree);
  map.order = ranks;
  return map;
}

/** Where a record holds `key`, or -1. */
export function slotOf(record: Keyed, key: RuntimeValue): number {
  const name = fieldName(key);
  return name === undefined ? -1 : (record.order as Shape).names.indexOf(name);
}

function withRank({ tree, next }: Ranks, key: RuntimeValue): Ranks {
  return { tree: trees.put(tree, key, next), next: next + 1 };
}

/** Of a map that is no record, and whose tree is loaded. */
function ranksOf(map: Keyed): Ranks | undefined {
  if (Array.isArray(map.order)) {
    map.order = map.order.reduce<Ranks>(
      (ranks, key) => (trees.find(ranks.tree, key) ? ranks : withRank(ranks, key)),
      NO_RANKS,
    );
  }
  return map.order as Ranks | undefined;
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
  let map = rankedOf(null, NO_RANKS);
  for (let slot = 0; slot < row.length; slot++) map = put(map, shape.keys[slot], row[slot]);
  return put(map, key, value);
}

export function put(map: Keyed, key: RuntimeValue, value: RuntimeValue): Keyed {
  if (map.row) return putInRecord(map, key, value);
  if (typeof value !== "number" || !isTallyKey(key)) return putInTree(map, key, value);
  const { source } = map;
  if (source instanceof Tally && source.isNewest(map) && !source.hasEnded && mayTally())
    return source.put(key, value);
  const size = trees.sizeOf(map.tree);
  if (map.updates >= UPDATES_BEFORE_TALLY && mayTally()) {
    map.updates = 0;
    return new Tally(map, putInTree).put(key, value);
  }
  const next = putInTree(map, key, value);
  next.updates = Math.min(
    map.updates + +(trees.sizeOf(next.loaded) === size),
    UPDATES_BEFORE_TALLY,
  );
  return next;
}

function putInTree(map: Keyed, key: RuntimeValue, value: RuntimeValue): Keyed {
  const old = map.tree;
  const tree = trees.put(old, key, value);
  if (!map.order) return new Keyed(MAP, tree);
  if (tree.size === trees.sizeOf(old)) return rankedOf(tree, map.order as Ranks | RuntimeValue[]);
  return rankedOf(tree, withRank(ranksOf(map) as Ranks, key));
}

export function remove(keyed: Keyed, key: RuntimeValue): Keyed {
  if (keyed.row) {
    const slot = slotOf(keyed, key);
    if (slot < 0) return keyed;
    pay(keyed.row.length);
    const { names } = keyed.order as Shape;
    return recordOf(shapeOf(names.toSpliced(slot, 1)), keyed.row.toSpliced(slot, 1));
  }
  const tree = trees.remove(keyed.tree, key);
  const ranks = ranksOf(keyed);
  if (!ranks) return new Keyed(keyed.kind, tree);
  return rankedOf(tree, { tree: trees.remove(ranks.tree, key), next: ranks.next });
}

/** The same entries, in a map that remembers the order of those to come. */
export function ordered(map: Keyed): Keyed {
  if (map.row) return map;
  const { tree } = map;
  if (map.order) return map;
  return tree ? rankedOf(tree, NO_RANKS) : recordOf(NO_KEYS, []);
}

export function nodesOf(tree: Tree, into: TreeNode[] = []): TreeNode[] {
  if (!tree) return into;
  pay(1);
  nodesOf(tree.left, into).push(tree);
  return nodesOf(tree.right, into);
}

/** The indexes of `ranks`, which differ but for -1, from the lowest rank up. */
function byRank(ranks: Float64Array): number[] {
  const end = ranks.reduce((most, rank) => Math.max(most, rank + 1), 0);
  if (end > 2 * ranks.length) return [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
  // Few keys have been removed, so each can go straight to its place.
  const order: number[] = [];
  const places = new Int32Array(end).fill(-1);
  for (let at = 0; at < ranks.length; at++) {
    if (ranks[at] < 0) order.push(at);
    else places[ranks[at]] = at;
  }
  for (const at of places) if (at >= 0) order.push(at);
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
  const ranked = nodesOf(ranksOf(map)?.tree ?? null);
  const ranks = new Float64Array(nodes.length);
  let next = 0;
  // Both trees hold the very same keys, so none is compared, which a program could see.
  nodes.forEach(({ key }, at) => {
    const hasRank = next < ranked.length && ranked[next].key === key;
    ranks[at] = hasRank ? (ranked[next++].value as number) : -1;
  });
  const order = byRank(ranks);
  return order.map((at) => [nodes[at].key, nodes[at].value]);
}
