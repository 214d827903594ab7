// The weight-balanced trees behind sets and maps.
import { pay } from "../control/budget.js";
import { compare } from "../order.js";
import type { RuntimeValue, Tree, TreeNode } from "../values.js";

export function sizeOf(tree: Tree): number {
  return tree === null ? 0 : tree.size;
}

const NO_PREFIX = -1;

/** Four characters of seven bits. It ends at one that needs more, which counts as the highest. */
function prefixOf(key: RuntimeValue): number {
  if (typeof key !== "string") return NO_PREFIX;
  let prefix = 0;
  for (let at = 0; at < 4 && at < key.length; at++) {
    const unit = Math.min(key.charCodeAt(at), 127);
    prefix |= unit << (21 - 7 * at);
    if (unit === 127) break;
  }
  return prefix;
}

/** Most comparisons of strings end at the prefixes, without a look at either string. */
function orderAt(key: RuntimeValue, prefix: number, node: TreeNode): number {
  const decisive = prefix !== node.prefix && (prefix | node.prefix) >= 0;
  return decisive ? prefix - node.prefix : compare(key, node.key);
}

/** A copy of `entry` with other children, or another value. */
function nodeOf(
  entry: TreeNode,
  value: RuntimeValue,
  left: Tree,
  right: Tree,
  size: number,
): TreeNode {
  return { key: entry.key, value, left, right, size, prefix: entry.prefix, rank: entry.rank };
}

function newNode(
  key: RuntimeValue,
  value: RuntimeValue,
  rank: number,
  left: Tree,
  right: Tree,
): TreeNode {
  const size = sizeOf(left) + sizeOf(right) + 1;
  return { key, value, left, right, size, prefix: prefixOf(key), rank };
}

function moved(entry: TreeNode, left: Tree, right: Tree): TreeNode {
  return nodeOf(entry, entry.value, left, right, sizeOf(left) + sizeOf(right) + 1);
}

function outweighs(heavy: Tree, light: Tree, factor: number): boolean {
  return sizeOf(heavy) + 1 > factor * (sizeOf(light) + 1);
}

/** Whether a single rotation is enough, given the heavy side's two children. */
function leansOutward(inner: Tree, outer: Tree): boolean {
  return sizeOf(inner) + 1 < 2 * (sizeOf(outer) + 1);
}

function balanced(entry: TreeNode, left: Tree, right: Tree): TreeNode {
  pay(1);
  if (right && outweighs(right, left, 3)) {
    const inner = right.left;
    if (!inner || leansOutward(inner, right.right)) {
      return moved(right, moved(entry, left, inner), right.right);
    }
    return moved(inner, moved(entry, left, inner.left), moved(right, inner.right, right.right));
  }
  if (left && outweighs(left, right, 3)) {
    const inner = left.right;
    if (!inner || leansOutward(inner, left.left)) {
      return moved(left, left.left, moved(entry, inner, right));
    }
    return moved(inner, moved(left, left.left, inner.left), moved(entry, inner.right, right));
  }
  return moved(entry, left, right);
}

export function find(tree: Tree, key: RuntimeValue): Tree {
  const prefix = prefixOf(key);
  let at = tree;
  while (at !== null) {
    const order = orderAt(key, prefix, at);
    if (order === 0) break;
    at = order < 0 ? at.left : at.right;
  }
  return at;
}

/** The keys just before and after `key`, which is absent. */
export function neighbours(tree: Tree, key: RuntimeValue): RuntimeValue[] {
  let [before, after]: RuntimeValue[][] = [[], []];
  for (let at = tree; at !== null; ) {
    const isAfter = compare(key, at.key) < 0;
    if (isAfter) after = [at.key];
    else before = [at.key];
    at = isAfter ? at.left : at.right;
  }
  return [...before, ...after];
}

function withEntry(
  tree: Tree,
  key: RuntimeValue,
  prefix: number,
  value: RuntimeValue,
  rank: number,
): TreeNode {
  if (tree === null) return newNode(key, value, rank, null, null);
  const order = orderAt(key, prefix, tree);
  let { left, right } = tree;
  if (order === 0) return nodeOf(tree, value, left, right, tree.size);
  const old = order < 0 ? left : right;
  const side = withEntry(old, key, prefix, value, rank);
  if (order < 0) left = side;
  else right = side;
  if (side.size !== sizeOf(old)) return balanced(tree, left, right);
  pay(1);
  return nodeOf(tree, tree.value, left, right, tree.size);
}

/** A key that is present stays, with its rank and the new value. */
export function put(
  tree: Tree,
  key: RuntimeValue,
  value: RuntimeValue,
  rank: number = 0,
): TreeNode {
  return withEntry(tree, key, prefixOf(key), value, rank);
}

function withoutFirst(tree: TreeNode): Tree {
  return tree.left ? balanced(tree, withoutFirst(tree.left), tree.right) : tree.right;
}

export function remove(tree: Tree, key: RuntimeValue): Tree {
  if (tree === null) return null;
  const order = compare(key, tree.key);
  if (order < 0) return balanced(tree, remove(tree.left, key), tree.right);
  if (order > 0) return balanced(tree, tree.left, remove(tree.right, key));
  if (!tree.left || !tree.right) return tree.left ?? tree.right;
  let successor = tree.right;
  while (successor.left) successor = successor.left;
  return balanced(successor, tree.left, withoutFirst(tree.right));
}

/** A tree of the keys and values in `slots`, which lists them in ascending order of key. */
export function treeOfAscending(
  slots: ArrayLike<number>,
  keys: readonly RuntimeValue[],
  values: readonly RuntimeValue[],
  ranks?: readonly number[],
): Tree {
  const part = (start: number, end: number): Tree => {
    if (start === end) return null;
    const middle = (start + end) >> 1;
    const slot = slots[middle];
    const left = part(start, middle);
    const right = part(middle + 1, end);
    return newNode(keys[slot], values[slot], ranks ? ranks[slot] : 0, left, right);
  };
  return part(0, slots.length);
}
