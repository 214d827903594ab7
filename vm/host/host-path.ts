// Where a host's value sits in the whole, for messages and for finding cycles.

import { badInput } from "../runtime/control/failure.js";
import type { Key, Path } from "../runtime/path.js";

/** Paths up to this long are searched whole for a cycle; longer ones by Brent's method. */
const SHORT = 32;

/** Leads from an instance to what `convert` gave for it, so that a cycle of instances is found. */
export const CONVERTED: Key = (): string => "";

export function rootPath(key: Key, object: object): Path {
  return { parent: undefined, key, object, depth: 1, anchor: undefined };
}

/** Refuses an object that contains itself. */
export function pathTo(parent: Path | undefined, key: Key, object: object): Path {
  if (parent === undefined) return rootPath(key, object);
  const { depth } = parent;
  const anchor = depth > 1 || parent.object === object ? search(parent, key, object) : parent;
  return { parent, key, object, depth: depth + 1, anchor };
}

/** Looks for `object` from `parent` up, and gives the anchor of the path to it. */
function search(parent: Path, key: Key, object: object): Path | undefined {
  const anchor = parent.depth & (parent.depth - 1) ? parent.anchor : parent;
  const isShort = parent.depth < SHORT;
  for (let above = isShort ? parent : anchor; above; above = isShort ? above.parent : undefined) {
    if (above.object === object) refuse(parent, key, "a cyclic object");
  }
  return anchor;
}

function spell(key: Key): string {
  if (typeof key === "function") return key();
  if (typeof key === "object") return `<${key.phrase}>`;
  if (typeof key === "number") return `[${key}]`;
  return /^[A-Za-z_$][\w$]{0,60}$/.test(key) ? `.${key}` : `[${JSON.stringify(key.slice(0, 60))}]`;
}

/** `input.items[2].price` */
export function spellPath(parent: Path | undefined, key: Key): string {
  const keys = [key];
  for (let above = parent; above; above = above.parent) keys.push(above.key);
  const name = keys.pop() as Key;
  const root = typeof name === "string" ? name : spell(name);
  const shown = keys.reverse().slice(-SHORT).map(spell).join("");
  return root + (keys.length > SHORT ? "…" : "") + shown;
}

export function refuse(parent: Path | undefined, key: Key, what: string): never {
  return badInput(`${spellPath(parent, key)} is ${what}, which Ginger has no value for`);
}
