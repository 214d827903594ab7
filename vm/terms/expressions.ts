// Terms that compute a value without calling Ginger code.

import { BUILTINS, type BuiltinName, isBuiltin } from "../../core/builtins/builtins.js";
import { argumentFault, kindChecks } from "../../core/contract/faults.js";
import { ARRAY, type Kinds, MAP } from "../../core/contract/kinds.js";
import type { Primitive } from "../../core/resolve/operations.js";
import { changedInPlace } from "../runtime/arrays.js";
import { fail, placed } from "../runtime/control/failure.js";
import { lookup, PRIMITIVES } from "../runtime/primitives.js";
import { sliceContiguous } from "../runtime/text/contiguous.js";
import {
  ArrayVersion,
  type Frame,
  Keyed,
  kindOf,
  List,
  type RuntimeValue,
  WideString,
} from "../runtime/values.js";
import { arithmetic } from "./arithmetic.js";
import { test } from "./branches.js";
import { fieldReader, fieldUpdate, recordLiteral } from "./records.js";
import {
  type General,
  type Locate,
  nothing,
  type Read,
  readAll,
  readsOf,
  type Term,
  termOf,
} from "./term.js";

type Compute = (a: RuntimeValue, b?: RuntimeValue, c?: RuntimeValue) => RuntimeValue;

/** Fails for the first of `args` whose kind the builtin does not take. */
function checkKinds(name: BuiltinName, args: readonly RuntimeValue[]): void {
  for (const { index, kinds } of kindChecks(name, args.length)) {
    if (!(kindOf(args[index]) & kinds)) fail(argumentFault(name, index, args.length), args[index]);
  }
}

const masksByBuiltin: Map<string, (readonly Kinds[])[]> = new Map();

/** The kinds that each of up to three arguments may have, or 0 for any. */
function masksOf(builtin: string, count: number): readonly Kinds[] {
  if (!masksByBuiltin.has(builtin)) masksByBuiltin.set(builtin, []);
  const byCount = masksByBuiltin.get(builtin) as (readonly Kinds[])[];
  if (!Object.hasOwn(byCount, count)) {
    const checks = isBuiltin(builtin) ? kindChecks(builtin, count) : [];
    byCount[count] = [0, 1, 2].map((at) => checks.find(({ index }) => index === at)?.kinds ?? 0);
  }
  return byCount[count];
}

/** `compute` for up to three arguments, behind the checks of `builtin`, with errors at `site`. */
function guarded(builtin: string, count: number, compute: Compute, site: Locate): General {
  const [first, second, third] = masksOf(builtin, count);
  return (frame, a, b, c) => {
    try {
      if (
        (first !== 0 && (kindOf(a) & first) === 0) ||
        (second !== 0 && (kindOf(b as RuntimeValue) & second) === 0) ||
        (third !== 0 && (kindOf(c as RuntimeValue) & third) === 0)
      ) {
        checkKinds(builtin as BuiltinName, [a, b, c].slice(0, count) as RuntimeValue[]);
      }
      return compute(a, b, c);
    } catch (thrown) {
      throw placed(thrown, site(frame));
    }
  };
}

function applied([x, y, z]: readonly Read[], general: General): Read {
  if (z) return (f) => general(f, x(f), y(f), z(f));
  return y ? (f) => general(f, x(f), y(f)) : (f) => general(f, x(f));
}

/** For more than three arguments. */
function variadic(
  builtin: string,
  inputs: readonly Read[],
  compute: (args: RuntimeValue[]) => RuntimeValue,
  site: Locate,
): Read {
  const checks = isBuiltin(builtin) ? kindChecks(builtin, inputs.length) : [];
  return (frame: Frame) => {
    const args = readAll(frame, inputs);
    try {
      if (checks.some(({ index, kinds }) => !(kindOf(args[index]) & kinds)))
        checkKinds(builtin as BuiltinName, args);
      return compute(args);
    } catch (thrown) {
      throw placed(thrown, site(frame));
    }
  };
}

function isIndex(key: RuntimeValue, { size }: ArrayVersion): key is number {
  return typeof key === "number" && key >>> 0 === key && key < size;
}

/** Of a string or a tuple. It gives nothing for an index that is unusual or wrong. */
function quickElement(whole: RuntimeValue, key: RuntimeValue): RuntimeValue | undefined {
  const isFlat = typeof whole === "string" || Array.isArray(whole);
  if (typeof key !== "number" || key >>> 0 !== key) return undefined;
  if (isFlat) return key < whole.length ? whole[key] : undefined;
  return whole instanceof WideString && key < whole.size
    ? sliceContiguous(whole, key, key + 1)
    : undefined;
}

/** Fast paths for taking data apart and putting it together. */
function structural(name: Primitive, inputs: readonly Term[], general: General): Read | undefined {
  const [x, y, z = nothing] = readsOf(inputs);
  switch (name) {
    case "_head":
      return (f) => {
        const cell = x(f) as List;
        return cell.tail === null ? general(f, cell) : cell.head;
      };
    case "_tail":
      return (f) => {
        const cell = x(f) as List;
        return cell.tail ?? general(f, cell);
      };
    case "!cons":
      return (f) => {
        const head = x(f),
          tail = y(f);
        return tail instanceof List ? new List(head, tail) : general(f, head, tail);
      };
    case "!get":
    case "_step": {
      const written = inputs[1].value;
      const readField = typeof written === "string" ? fieldReader(written) : undefined;
      return (f) => {
        const map = x(f);
        const key = y(f);
        const fallback = z(f);
        const field = readField?.(map);
        if (field !== undefined) return field;
        // Looking for a string or a number cannot fail, so it needs no site.
        const isQuick =
          map instanceof Keyed &&
          map.kind === MAP &&
          (typeof key === "string" || typeof key === "number");
        const found = isQuick ? lookup(map, key) : undefined;
        if (found !== undefined) return found;
        return isQuick && fallback !== undefined ? fallback : general(f, map, key, fallback);
      };
    }
    case "_at":
    case "_index":
      return (f) => {
        const array = x(f);
        const key = y(f);
        return array instanceof ArrayVersion && array.items !== null && isIndex(key, array)
          ? array.items[key]
          : (quickElement(array, key) ?? general(f, array, key));
      };
    case "!put":
      if (typeof inputs[1].value === "string")
        return fieldUpdate(inputs[0], inputs[1].value, z as Read, general);
      return (f) => {
        const c = x(f);
        const key = y(f);
        const value = z(f) as RuntimeValue;
        const isQuick = c instanceof ArrayVersion && isIndex(key, c);
        return (isQuick && changedInPlace(c, c.size, key, value)) || general(f, c, key, value);
      };
    case "!tupEl": {
      const index = Number.isInteger(inputs[1].value) ? (inputs[1].value as number) : -1;
      if (index < 0) return undefined;
      return (f) => {
        const tuple = x(f);
        return Array.isArray(tuple) && index < tuple.length
          ? tuple[index]
          : general(f, tuple, index);
      };
    }
    default:
      return undefined;
  }
}

export function primitiveTerm(name: Primitive, inputs: Term[], site: Locate): Term {
  if (name === "_record") return termOf(recordLiteral(inputs));
  const compute = PRIMITIVES[name] as Compute;
  const reads = readsOf(inputs);
  const folds = isBuiltin(name) && BUILTINS[name].traits.folds;
  if (inputs.length > 3) {
    const computeAll = folds
      ? (args: RuntimeValue[]): RuntimeValue => args.reduce((a, b) => compute(a, b))
      : (args: RuntimeValue[]): RuntimeValue =>
          (compute as (...args: RuntimeValue[]) => RuntimeValue)(...args);
    return termOf(variadic(name, reads, computeAll, site));
  }
  const whole: Compute =
    folds && inputs.length === 3 ? (a, b, c) => compute(compute(a, b), c) : compute;
  const general = guarded(name, inputs.length, whole, site);
  const tested = test(name, inputs, general);
  const fast = tested ?? arithmetic(name, reads, general) ?? structural(name, inputs, general);
  const term = termOf(fast ?? applied(reads, general), tested !== undefined || name === "!isZero");
  return name === "!put" ? { ...term, isFresh: true } : term;
}

export function checking(builtin: BuiltinName, inputs: readonly Read[], site: Locate): Read {
  const unit = (): RuntimeValue => null;
  if (inputs.length > 3) return variadic(builtin, inputs, unit, site);
  return applied(inputs, guarded(builtin, inputs.length, unit, site));
}

export function kindTest(x: Read, kinds: number, size: number | undefined): Read {
  if (kinds === ARRAY) return (f) => x(f) instanceof ArrayVersion;
  if (size === undefined) return (f) => (kindOf(x(f)) & kinds) !== 0;
  return (f) => {
    const value = x(f);
    return Array.isArray(value) && value.length === size;
  };
}
