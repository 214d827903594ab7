// The weight-balanced trees behind sets and maps. compiler/runtime/tree.c balances alike, so
// both backends make the same comparisons.
import { pay } from "./budget.js";
import { compare } from "./order.js";
import type { Tree, TreeNode, Value } from "./values.js";

export function sizeOf(tree: Tree): number {
  return tree === null ? 0 : tree.size;
}

function node(key: Value, value: Value, left: Tree, right: Tree): TreeNode {
  return { key, value, left, right, size: sizeOf(left) + sizeOf(right) + 1 };
}

function moved(entry: TreeNode, left: Tree, right: Tree): TreeNode {
  return node(entry.key, entry.value, left, right);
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

export function find(tree: Tree, key: Value): Tree {
  let at = tree;
  while (at !== null) {
    const order = compare(key, at.key);
    if (order === 0) break;
    at = order < 0 ? at.left : at.right;
  }
  return at;
}

/** A key that is present stays, with the new value. */
export function put(tree: Tree, key: Value, value: Value): TreeNode {
  if (tree === null) return node(key, value, null, null);
  const order = compare(key, tree.key);
  if (order === 0) return node(tree.key, value, tree.left, tree.right);
  return order < 0
    ? balanced(tree, put(tree.left, key, value), tree.right)
    : balanced(tree, tree.left, put(tree.right, key, value));
}

function withoutFirst(tree: TreeNode): Tree {
  return tree.left ? balanced(tree, withoutFirst(tree.left), tree.right) : tree.right;
}

export function remove(tree: Tree, key: Value): Tree {
  if (tree === null) return null;
  const order = compare(key, tree.key);
  if (order < 0) return balanced(tree, remove(tree.left, key), tree.right);
  if (order > 0) return balanced(tree, tree.left, remove(tree.right, key));
  if (!tree.left || !tree.right) return tree.left ?? tree.right;
  let successor = tree.right;
  while (successor.left) successor = successor.left;
  return balanced(successor, tree.left, withoutFirst(tree.right));
}
