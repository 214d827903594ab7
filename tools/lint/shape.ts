// What is known of a value without running anything.
import type { BuiltinName } from "../../core/builtins/builtins.js";
import type { Scope } from "../../core/check/scope.js";
import {
  ANY,
  describeKinds,
  type Kinds,
  LIST,
  MAP,
  TUPLE,
  UNIT,
} from "../../core/contract/kinds.js";

export interface Shape {
  /** The kinds that it may have. None if evaluating it never gives a value. */
  readonly kinds: Kinds;
  /** Only if it is sure to be a tuple of this size. */
  readonly elements?: readonly Shape[];
  /** Of a list, what holds for each element. */
  readonly element?: Shape;
  readonly int?: bigint;
  readonly string?: string;
  readonly builtin?: BuiltinName;
  readonly graph?: Scope;
}

export const UNKNOWN: Shape = { kinds: ANY };
export const NO_VALUE: Shape = { kinds: 0 };

export function tupleShape(elements: readonly Shape[]): Shape {
  if (elements.length === 1) return elements[0];
  return { kinds: elements.length === 0 ? UNIT : TUPLE, elements };
}

/** Whether it is sure to have none of `kinds`. What gives no value has failed elsewhere. */
export function isNever({ kinds: own }: Shape, kinds: Kinds): boolean {
  return own !== 0 && (own & kinds) === 0;
}

/** Whether it is sure not to be a tuple of `size`. */
export function isNeverTupleOf(shape: Shape, size: number): boolean {
  return shape.elements ? shape.elements.length !== size : isNever(shape, size ? TUPLE : UNIT);
}

/** What holds for a value that is any one of these. Of a tuple, only its size is kept. */
export function either(shapes: readonly Shape[]): Shape {
  const possible = shapes.filter(({ kinds }) => kinds !== 0);
  if (possible.length <= 1) return possible[0] ?? NO_VALUE;
  const { elements } = possible[0];
  const oneSize = possible.every((shape) => shape.elements?.length === elements?.length);
  return {
    kinds: possible.reduce((all, { kinds }) => all | kinds, 0),
    elements: oneSize ? elements?.map(() => UNKNOWN) : undefined,
  };
}

const PAIR: Shape = tupleShape([UNKNOWN, UNKNOWN]);

export function listShape(element: Shape): Shape {
  return { kinds: LIST, element };
}

/** What holds for each element of a seq. */
export function elementOf({ kinds, element }: Shape): Shape {
  return kinds === MAP ? PAIR : (element ?? UNKNOWN);
}

export function describeShape({ kinds, elements }: Shape): string {
  return elements?.length ? `a tuple of ${elements.length}` : describeKinds(kinds);
}
