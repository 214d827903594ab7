// Where a host's value sits in the whole, for messages and for finding cycles.
import { badInput } from "./failure.js";

/** An index, a property, or a phrase for a place that has neither. */
export type Key = number | string | { readonly phrase: string };

/** Paths up to this long are searched whole for a cycle; longer ones by Brent's method. */
const SHORT = 32;

export class Path {
  declare readonly parent: Path | undefined;
  declare readonly key: Key;
  declare readonly object: object;
  declare readonly depth: number;
  /** The nearest ancestor whose depth is a power of two. */
  declare readonly anchor: Path | undefined;

  /** Refuses an object that contains itself. Without a parent, `key` names the whole value. */
  constructor(parent: Path | undefined, key: Key, object: object) {
    this.parent = parent;
    this.key = key;
    this.object = object;
    this.depth = parent ? parent.depth + 1 : 1;
    this.anchor = parent && (parent.depth & (parent.depth - 1) ? parent.anchor : parent);
    let above = this.depth <= SHORT ? parent : this.anchor;
    for (; above; above = this.depth <= SHORT ? above.parent : undefined) {
      if (above.object === object) refuse(parent, key, "a cyclic object");
    }
  }
}

function spell(key: Key): string {
  if (typeof key === "object") return `<${key.phrase}>`;
  if (typeof key === "number") return `[${key}]`;
  return /^[A-Za-z_$][\w$]{0,60}$/.test(key) ? `.${key}` : `[${JSON.stringify(key.slice(0, 60))}]`;
}

/** `input.items[2].price` */
export function spellPath(parent: Path | undefined, key: Key): string {
  const keys = [key];
  for (let above = parent; above; above = above.parent) keys.push(above.key);
  const root = keys.pop() as string;
  const shown = keys.reverse().slice(-SHORT).map(spell).join("");
  return root + (keys.length > SHORT ? "…" : "") + shown;
}

export function refuse(parent: Path | undefined, key: Key, what: string): never {
  return badInput(`${spellPath(parent, key)} is ${what}, which Ginger has no value for`);
}
