// Hot `!get`s of a host's objects. A chain of them goes from object to object, and converts only
// the number, bool or short string at its end. If it meets anything else, it has taken no step
// and called no getter, and the usual code starts over.

import { isPlain } from "../host/from-host.js";
import { pathTo } from "../host/host-path.js";
import { TEXT_PER_STEP } from "../runtime/control/budget.js";
import type { Path } from "../runtime/path.js";
import { hasSurrogate } from "../runtime/text/strings.js";
import { Keyed, type RuntimeValue } from "../runtime/values.js";
import { apart, readerFor } from "../tiers/roots.js";
import { type FindObject, type Term, termOf } from "./term.js";

/** Where the host's object is that `map` stands for, if it does. */
export function pathOf(map: RuntimeValue | undefined): Path | undefined {
  return map?.constructor === Keyed ? (map as Keyed).source?.path : undefined;
}

/** Whether it is a string so short that handling it takes no step. */
function isFreeText(value: unknown): value is string {
  return typeof value === "string" && value.length < TEXT_PER_STEP;
}

/** Converts a host's value if that takes no step and cannot fail. */
export function scalarOf(value: unknown): RuntimeValue | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? value || 0 : undefined;
  const isItself = typeof value === "boolean" || (isFreeText(value) && !hasSurrogate(value));
  return isItself ? value : undefined;
}

/** The key of a `!get`, if that is a short constant and any default needs no computing. */
export function fieldOf([, { value: key }, fallback]: readonly Term[]): string | undefined {
  const isSimple = !fallback || fallback.value !== undefined || fallback.slot !== undefined;
  return isSimple && isFreeText(key) ? key : undefined;
}

function isDataField(object: object, key: string): boolean {
  const found = Object.getOwnPropertyDescriptor(object, key);
  return found?.enumerable === true && (found.get === undefined || hasValue(found));
}

/** For when `get` comes from a polluted prototype. Apart, it uses none of the budget for inlining. */
function hasValue(descriptor: PropertyDescriptor): boolean {
  return Object.hasOwn(descriptor, "value");
}

/** A proxy that throws is left for the usual code to report. */
function isReadable(value: unknown): value is object {
  try {
    const isLiteral = typeof value === "object" && value?.constructor === Object;
    return isLiteral ? !Array.isArray(value) : isPlain(value);
  } catch {
    return false;
  }
}

function finderOf({ slot, findObject }: Term): FindObject | undefined {
  return slot === undefined ? findObject : (f) => pathOf(f[slot]);
}

/** `usual`, which is `!get` on `inputs`, made quick for what it gave while it was cold. */
export function onFields(inputs: readonly Term[], usual: Term, gaveScalars: boolean): Term {
  const [key, findHolder] = [fieldOf(inputs), finderOf(inputs[0])];
  if (key === undefined || !findHolder) return usual;
  const read = readerFor(key)(key, isDataField);
  if (!gaveScalars) {
    const findObject: FindObject = (f) => {
      const path = findHolder(f);
      if (path === undefined) return undefined;
      const object = read(path.object);
      return isReadable(object) ? pathTo(path, key, object) : undefined;
    };
    return { ...usual, findObject };
  }
  const otherwise = apart(usual.code);
  return termOf((f) => {
    const path = findHolder(f);
    return (path === undefined ? undefined : scalarOf(read(path.object))) ?? otherwise(f);
  });
}
