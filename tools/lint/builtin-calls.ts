// What a call of a builtin gives, or how it is sure to fail, by the builtin's declaration.
import { argumentKinds, BUILTINS, type BuiltinName, parametersOf } from "../../core/builtins.js";
import { argumentFault, FAULTS, type Fault, shapeFault } from "../../core/faults.js";
import { LIST, NUMBER, STRING, TUPLE, UNIT } from "../../core/kinds.js";
import { isNever, isNeverTupleOf, type Shape, UNKNOWN } from "./shape.js";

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

/** Nothing if their number is not known. */
function argumentsOf(name: BuiltinName, argument: Shape): readonly Shape[] | SureFault | undefined {
  const parameters = parametersOf(name);
  const { many } = parameters[0];
  if (parameters.length === 1 && !many) return [argument];
  const args = argument.elements ?? (isNever(argument, TUPLE | UNIT) ? [argument] : undefined);
  if (!args) return undefined;
  if (name === "!cons" && args.length < 2) return new SureFault(FAULTS.consShape, argument);
  if (name === "!concat" && args.length < 1) return new SureFault(FAULTS.concatShape, argument);
  const least = parameters.filter(({ optional }) => !optional).length;
  const fits = many || (args.length >= least && args.length <= parameters.length);
  return fits ? args : new SureFault(shapeFault(name), argument);
}

/** For a builtin that takes strings or something else, but not both at once. */
function mixture(name: BuiltinName, args: readonly Shape[]): SureFault | undefined {
  const ordered = BUILTINS[name].shape.b === (NUMBER | STRING);
  if (!ordered && name !== "!concat") return undefined;
  const string = args.find((arg) => isNever(arg, ordered ? NUMBER : LIST));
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

export function callBuiltin(name: BuiltinName, argument: Shape): Shape | SureFault {
  const result = { kinds: BUILTINS[name].result };
  const args = argumentsOf(name, argument);
  if (!args || args instanceof SureFault) return args ?? result;
  const [first, second] = args;
  if (name === "!unpack") return unpacked(first, second) ?? result;
  const wrong = argumentKinds(name, args.length).findIndex((kinds, at) => isNever(args[at], kinds));
  if (wrong >= 0) return new SureFault(argumentFault(name, wrong, args.length), args[wrong]);
  if (name === "!tupEl") return element(first, second) ?? result;
  return name === "!trace" ? first : (mixture(name, args) ?? result);
}
