// The keys to name when a map lacks one.
import { closestKey, MOST_CANDIDATES } from "../../../core/check/suggest.js";
import { unitsOf } from "../text/strings.js";
import { BoxedString, type RuntimeValue, type Tree } from "../values.js";
import { neighbours } from "./tree.js";

function addFirstKeys(tree: Tree, keys: RuntimeValue[]): RuntimeValue[] {
  if (!tree) return keys;
  if (addFirstKeys(tree.left, keys).length >= MOST_CANDIDATES) return keys;
  keys.push(tree.key);
  return addFirstKeys(tree.right, keys);
}

function isString(value: RuntimeValue): value is string | BoxedString {
  return typeof value === "string" || value instanceof BoxedString;
}

/** The key that `key` misspells, or else those next to it in order. */
export function keysNear(tree: Tree, key: RuntimeValue): RuntimeValue[] {
  if (!isString(key)) return neighbours(tree, key);
  const strings = addFirstKeys(tree, []).filter(isString);
  const texts = strings.map((each) => unitsOf(each));
  const meant = closestKey(unitsOf(key), texts);
  return meant === undefined ? neighbours(tree, key) : [strings[texts.indexOf(meant)]];
}
