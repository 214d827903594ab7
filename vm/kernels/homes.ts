// Where a kernel keeps its variables. A number lives in a register, which is an element of a typed
// array and so needs no box. Any other value lives in a slot of the frame. For a loop with the
// parameters `(list, count, total)`:
//
//   frame      0: list     1: stale     2: stale     3...: the other values that a round names
//   DOUBLES    0: steps    1: count     2: total     3...: the other numbers that a round names
//
// The slots of `count` and `total` are brought up to date only when the kernel is left.
import type { RuntimeValue } from "../runtime/values.js";
import { fixed, leaf, type Part, part } from "./parts.js";
import { as, type Type, typed, type Value } from "./typed.js";

/** A routine that needs more gets no kernel. Few can, since `MOST_SIZE` bounds a kernel's code. */
export const MOST_REGISTERS = 256;

/** No kernel runs inside another, so all share these. */
export const DOUBLES: Float64Array = new Float64Array(MOST_REGISTERS);
const LONGS: BigInt64Array = new BigInt64Array(MOST_REGISTERS);

/** The register with the steps that were left when the round began. */
export const STEPS_AT_START = 0;

/** A register or a slot, according to its type. */
export interface Home {
  readonly type: Type;
  /** The number of its register, or of its slot. */
  readonly at: number;
}

export function inRegister(type: Type): boolean {
  return type === "int" || type === "float" || type === "long";
}

export function readOf({ type, at }: Home): Value {
  const [doubles, longs] = [DOUBLES, LONGS];
  const read = leaf<unknown>(type === "long" ? () => longs[at] : () => doubles[at]);
  return typed(type, inRegister(type) ? read : leaf((f) => f[at]), true);
}

/**
 * Computes `value`, runs `between`, and only then stores it. So nested stores assign all of a
 * loop's parameters at once. Each kind of home has its own closure, for the engine to learn its
 * type.
 */
export function storing({ type, at }: Home, value: Value, between: Part = fixed(null)): Part {
  const [doubles, longs, input] = [DOUBLES, LONGS, as(type, value)];
  if (type === "long") {
    return part(
      (x, other) => (f) => {
        const long = x(f) as bigint;
        other(f);
        longs[at] = long;
      },
      input,
      between,
    );
  }
  if (inRegister(type)) {
    return part(
      (x, other) => (f) => {
        const double = x(f) as number;
        other(f);
        doubles[at] = double;
      },
      input,
      between,
    );
  }
  return part(
    (x, other) => (f) => {
      const boxed = x(f) as RuntimeValue;
      other(f);
      f[at] = boxed;
    },
    input,
    between,
  );
}

/** Hands out the homes of one kernel, and notes what undoing one of its rounds will take. */
export class Homes {
  /** How many are in use, as with `slots`. */
  registers: number = STEPS_AT_START + 1;
  /** How many floats have a home, and so no box. */
  floats: number = 0;
  /** For each update of an array, in order, the slot that notes the old version. */
  readonly updated: number[] = [];
  /** Whether a round may pay steps before its end, which dropping it must give back. */
  paysEarly: boolean = false;

  constructor(public slots: number) {}

  add(type: Type): Home {
    if (type === "float") this.floats++;
    return { type, at: inRegister(type) ? this.registers++ : this.slots++ };
  }
}
