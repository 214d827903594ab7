// What a call of a builtin gives, or how it is sure to fail, by the builtin's declaration.
import {
  argumentKinds,
  BUILTINS,
  type BuiltinName,
  parametersOf,
} from "../../core/builtins/builtins.js";
import { argumentFault, FAULTS, type Fault, shapeFault } from "../../core/contract/faults.js";
import { ARRAY, INT, LIST, NUMBER, SEQ, STRING, TUPLE, UNIT } from "../../core/contract/kinds.js";
import {
  either,
  elementOf,
  isNever,
  isNeverTupleOf,
  listShape,
  NO_VALUE,
  type Shape,
  tupleShape,
  UNKNOWN,
} from "./shape.js";

/** A fault that is certain, with the values that its text refers to. */
export class SureFault {
  readonly values: readonly Shape[];

  constructor(
    readonly fault: Fault,
    ...values: Shape[]
  ) {
    this.values = values;
  }
}

const BIT_FOLDS: readonly BuiltinName[] = ["!bitAnd", "!bitOr", "!bitXor"];

/** The arguments of a call, or nothing if their number is not known. */
function argumentsOf(name: BuiltinName, argument: Shape): readonly Shape[] | SureFault | undefined {
  const parameters = parametersOf(name);
  const { many } = parameters[0];
  if (parameters.length === 1 && !many) return [argument];
  if (BUILTINS[name].traits.takesSeq && !isNever(argument, SEQ)) return undefined;
  const args = argument.elements ?? (isNever(argument, TUPLE | UNIT) ? [argument] : undefined);
  if (!args) return undefined;
  if (name === "!cons" && args.length < 2) return new SureFault(FAULTS.consShape, argument);
  if (name === "!concat" && args.length < 1) return new SureFault(FAULTS.concatShape, argument);
  if (BIT_FOLDS.includes(name) && args.length < 2)
    return new SureFault(FAULTS.bitOperands, argument);
  const least = parameters.filter(({ optional }) => !optional).length;
  const fits = many || (args.length >= least && args.length <= parameters.length);
  return fits ? args : new SureFault(shapeFault(name), argument);
}

/** For a builtin that takes strings or something else, but not both at once. */
function mixture(name: BuiltinName, args: readonly Shape[]): SureFault | undefined {
  const ordered = BUILTINS[name].shape.b === (NUMBER | STRING);
  if (!ordered && name !== "!concat") return undefined;
  const string = args.find((arg) => isNever(arg, ordered ? NUMBER : LIST | ARRAY));
  const other = args.find((arg) => isNever(arg, STRING));
  if (!string || !other) return undefined;
  const both = args.indexOf(string) < args.indexOf(other) ? [string, other] : [other, string];
  return new SureFault(ordered ? FAULTS.mixedOrder : FAULTS.mixedConcat, ...both);
}

/** A wider tuple is not tracked, since its shape would take memory that its text does not. */
const WIDEST_UNPACKED = 1000;

function unpacked(tuple: Shape, size: Shape): Shape | SureFault | undefined {
  if (size.int === undefined) return undefined;
  const length = Number(size.int);
  if (isNeverTupleOf(tuple, length)) return new SureFault(FAULTS.unpackSize, tuple, size);
  if (tuple.elements) return tuple;
  if (length < 2 || length > WIDEST_UNPACKED) return undefined;
  return { kinds: TUPLE, elements: new Array(length).fill(UNKNOWN) };
}

function element(tuple: Shape, index: Shape): Shape | SureFault | undefined {
  if (!tuple.elements || index.int === undefined) return undefined;
  return tuple.elements[Number(index.int)] ?? new SureFault(FAULTS.tupleIndex, tuple, index);
}

const INTS: Shape = listShape({ kinds: INT });
const STRINGS: Shape = listShape({ kinds: STRING });

/** The results of which more is known than the declaration says. */
const RESULTS: Partial<Record<BuiltinName, Shape>> = {
  "!nil": listShape(NO_VALUE),
  "!range": INTS,
  "!toCodes": INTS,
  "!split": STRINGS,
  "!words": STRINGS,
  "!zip": listShape(tupleShape([UNKNOWN, UNKNOWN])),
};

export function resultOf(name: BuiltinName): Shape {
  return RESULTS[name] ?? { kinds: BUILTINS[name].result };
}

/** The function that the builtin calls, and what it calls it with. Nothing if it never does. */
export function callbackOf(name: BuiltinName, { elements }: Shape): [Shape, Shape] | undefined {
  const names = parametersOf(name).map((parameter) => parameter.name);
  if (names[0] !== "f" || elements?.length !== names.length) return undefined;
  const [callback, second] = elements;
  if (names[1] === "state" || names[1] === "x") return [callback, second];
  const element = names.includes("seq") ? elementOf(elements[names.indexOf("seq")]) : UNKNOWN;
  if (element.kinds === 0) return undefined;
  return [callback, names[1] === "start" ? tupleShape([second, element]) : element];
}

export function callBuiltin(name: BuiltinName, argument: Shape): Shape | SureFault {
  const result = resultOf(name);
  const args = argumentsOf(name, argument);
  if (!args || args instanceof SureFault) return args ?? result;
  const [first, second] = args;
  if (name === "!unpack") return unpacked(first, second) ?? result;
  const wrong = argumentKinds(name, args.length).findIndex((kinds, at) => isNever(args[at], kinds));
  if (wrong >= 0) return new SureFault(argumentFault(name, wrong, args.length), args[wrong]);
  if (name === "!cons") {
    return listShape(either([...args.slice(0, -1), elementOf(args[args.length - 1])]));
  }
  if (name === "!tupEl") return element(first, second) ?? result;
  return name === "!trace" ? first : (mixture(name, args) ?? result);
}
