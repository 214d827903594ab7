// Terms that compute a value without calling Ginger code.
import { type BuiltinName, isBuiltin } from "../core/builtins.js";
import { argumentFault, kindChecks } from "../core/faults.js";
import type { Primitive } from "../core/operations.js";
import { arithmetic } from "./arithmetic.js";
import { branch } from "./branches.js";
import { fail, placed } from "./failure.js";
import { PRIMITIVES } from "./primitives.js";
import { codeTerm, constantTerm, type General, read, readAll, siteIn, type Term } from "./term.js";
import { type Code, type Frame, kindOf, List, type Value } from "./values.js";

type Compute = (a: Value, b?: Value, c?: Value) => Value;

/** Fails for the first of `args` whose kind the builtin does not take. */
export function checkKinds(name: BuiltinName, args: readonly Value[]): void {
  for (const { index, kinds } of kindChecks(name, args.length)) {
    if (!(kindOf(args[index]) & kinds)) fail(argumentFault(name, index, args.length), args[index]);
  }
}

/** `compute` for up to three arguments, behind the checks of `builtin`, with errors at `site`. */
function guarded(builtin: string, count: number, compute: Compute, site?: Term): General {
  const masks = [0, 0, 0];
  if (isBuiltin(builtin)) {
    for (const { index, kinds } of kindChecks(builtin, count)) masks[index] = kinds;
  }
  const [first, second, third] = masks;
  return (frame, a, b, c) => {
    try {
      if (
        (first !== 0 && (kindOf(a) & first) === 0) ||
        (second !== 0 && (kindOf(b as Value) & second) === 0) ||
        (third !== 0 && (kindOf(c as Value) & third) === 0)
      ) {
        checkKinds(builtin as BuiltinName, [a, b, c].slice(0, count) as Value[]);
      }
      return compute(a, b, c);
    } catch (thrown) {
      throw placed(thrown, siteIn(frame, site));
    }
  };
}

function applied([x, y, z]: readonly Term[], general: General): Code {
  if (z) return (f) => general(f, read(f, x), read(f, y), read(f, z));
  return y ? (f) => general(f, read(f, x), read(f, y)) : (f) => general(f, read(f, x));
}

/** For more than three arguments. */
function variadic(
  builtin: BuiltinName,
  inputs: readonly Term[],
  compute: (args: Value[]) => Value,
  site?: Term,
): Term {
  const checks = kindChecks(builtin, inputs.length);
  return codeTerm((frame: Frame) => {
    const args = readAll(frame, inputs);
    try {
      if (checks.some(({ index, kinds }) => !(kindOf(args[index]) & kinds)))
        checkKinds(builtin, args);
      return compute(args);
    } catch (thrown) {
      throw placed(thrown, siteIn(frame, site));
    }
  });
}

/** Fast paths for taking data apart and putting it together. */
function structural(name: Primitive, [x, y]: readonly Term[], general: General): Code | undefined {
  switch (name) {
    case "_head":
      return (f) => {
        const cell = read(f, x) as List;
        return cell.tail === null ? general(f, cell) : cell.head;
      };
    case "_tail":
      return (f) => {
        const cell = read(f, x) as List;
        return cell.tail ?? general(f, cell);
      };
    case "!cons":
      return (f) => {
        const head = read(f, x),
          tail = read(f, y);
        return tail instanceof List ? new List(head, tail) : general(f, head, tail);
      };
    case "!tupEl": {
      const index = y.isConstant && Number.isInteger(y.value) ? (y.value as number) : -1;
      if (index < 0) return undefined;
      return (f) => {
        const tuple = read(f, x);
        return Array.isArray(tuple) && index < tuple.length
          ? tuple[index]
          : general(f, tuple, index);
      };
    }
    default:
      return undefined;
  }
}

const TESTS: ReadonlySet<Primitive> = new Set([
  "!eq",
  "!ne",
  "!lt",
  "!le",
  "!gt",
  "!ge",
  "_isEmpty",
]);

export function primitiveTerm(name: Primitive, inputs: readonly Term[], site?: Term): Term {
  const compute = PRIMITIVES[name] as Compute;
  if (inputs.length > 3) {
    return variadic(
      name as BuiltinName,
      inputs,
      (args) => args.reduce((a, b) => compute(a, b)),
      site,
    );
  }
  const folds = inputs.length === 3 && (name === "!add" || name === "!mul");
  const whole: Compute = folds ? (a, b, c) => compute(compute(a, b), c) : compute;
  const general = guarded(name, inputs.length, whole, site);
  const shape = { name, inputs, general };
  const fast = arithmetic(name, inputs, general) ?? structural(name, inputs, general);
  const term = codeTerm(fast ?? applied(inputs, general), shape);
  if (!TESTS.has(name)) return term;
  return codeTerm(branch(term, constantTerm(true), constantTerm(false)).code as Code, shape);
}

export function checkTerm(builtin: BuiltinName, inputs: readonly Term[], site?: Term): Term {
  const nothing = (): Value => null;
  if (inputs.length > 3) return variadic(builtin, inputs, nothing, site);
  return codeTerm(applied(inputs, guarded(builtin, inputs.length, nothing, site)));
}

export function tupleTerm(inputs: readonly Term[]): Term {
  const [v, w, x, y, z] = inputs;
  switch (inputs.length) {
    case 2:
      return codeTerm((f) => [read(f, v), read(f, w)]);
    case 3:
      return codeTerm((f) => [read(f, v), read(f, w), read(f, x)]);
    case 4:
      return codeTerm((f) => [read(f, v), read(f, w), read(f, x), read(f, y)]);
    case 5:
      return codeTerm((f) => [read(f, v), read(f, w), read(f, x), read(f, y), read(f, z)]);
    default:
      return codeTerm((f) => readAll(f, inputs));
  }
}

export function kindTest(x: Term, kinds: number, size: number | undefined): Term {
  if (size === undefined) return codeTerm((f) => (kindOf(read(f, x)) & kinds) !== 0);
  return codeTerm((f) => {
    const value = read(f, x);
    return Array.isArray(value) && value.length === size;
  });
}
