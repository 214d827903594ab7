// Looks at a host's objects. A getter or a proxy may throw at any look, which is an `input` error.
import { Failure, isFailure, reasonFor } from "../runtime/control/failure.js";
import { isStackOverflow } from "../runtime/control/report.js";
import type { Key, Path } from "../runtime/path.js";
import { spellPath } from "./host-path.js";

export function readProperty(path: Path, key: string): unknown {
  try {
    return (path.object as Record<string, unknown>)[key];
  } catch (cause) {
    throw unreadable(path, key, cause);
  }
}

/** It has no elements, so those that are `in` it come from a polluted prototype. */
const NO_ELEMENTS: readonly unknown[] = [];

/** A hole is `undefined`, also where a polluted prototype would fill it. */
export function readElement(path: Path, at: number): unknown {
  if (at in NO_ELEMENTS && !isField(path, String(at))) return undefined;
  try {
    return (path.object as unknown[])[at];
  } catch (cause) {
    throw unreadable(path, at, cause);
  }
}

/** For whatever looking at the value under `key` threw. Ginger's own errors pass. */
export function unreadable(parent: Path | undefined, key: Key, cause: unknown): unknown {
  if (isFailure(cause) || isStackOverflow(cause)) return cause;
  const text = `reading ${spellPath(parent, key)} threw: ${reasonFor(cause)}`;
  return new Failure({ code: "input", text }, [], { cause });
}

/** Runs `look`, in which a proxy at `path` may throw. */
export function looking<T>(path: Path, look: () => T): T {
  try {
    return look();
  } catch (cause) {
    throw unreadable(path.parent, path.key, cause);
  }
}

export function lengthOf(path: Path): number {
  try {
    return (path.object as unknown[]).length;
  } catch (cause) {
    throw unreadable(path.parent, path.key, cause);
  }
}

/** Whether the object has the key for a program to see. */
export function isField(path: Path, key: string): boolean {
  try {
    const found = Object.getOwnPropertyDescriptor(path.object, key);
    // Vue and MobX learn from `in`, and not from a descriptor, that a key was missed.
    if (found === undefined) Reflect.has(path.object, key);
    return found?.enumerable === true;
  } catch (cause) {
    throw unreadable(path, key, cause);
  }
}

/** A refused promise has nobody left to hear of its rejection, which would end the process. */
export function ignoreRejection(object: unknown): void {
  if (typeof object !== "object" || object === null) return;
  try {
    Promise.prototype.then.call(object, undefined, () => {});
  } catch {
    // It is no promise.
  }
}
