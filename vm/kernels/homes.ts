// Where a kernel keeps values: numbers in registers with no box, and the rest in its frame.
import type { RuntimeValue } from "../runtime/values.js";
import { fixed, leaf, type Part, part } from "./parts.js";
import { as, type Type, typed, type Value } from "./typed.js";

export const MOST_REGISTERS = 256;

/** No kernel runs inside another, so all share these. */
export const DOUBLES: Float64Array = new Float64Array(MOST_REGISTERS);
const LONGS: BigInt64Array = new BigInt64Array(MOST_REGISTERS);

/** The register with the steps that were left when the round began. */
export const STEPS_AT_START = 0;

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

/** Computes `value`, runs `between`, and only then stores it. */
export function storing({ type, at }: Home, value: Value, between: Part = fixed(null)): Part {
  const [doubles, longs, input] = [DOUBLES, LONGS, as(type, value)];
  if (type === "long") {
    return part(
      30,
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
      30,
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
    26,
    (x, other) => (f) => {
      const boxed = x(f) as RuntimeValue;
      other(f);
      f[at] = boxed;
    },
    input,
    between,
  );
}

export class Homes {
  registers: number = STEPS_AT_START + 1;
  /** How many floats have a home, and so no box. */
  floats: number = 0;
  /** The slots that hold each array which the round has updated, in the order of the updates. */
  readonly updated: number[] = [];
  /** Whether the round may pay steps before its end. */
  paysEarly: boolean = false;

  constructor(public slots: number) {}

  add(type: Type): Home {
    if (type === "float") this.floats++;
    return { type, at: inRegister(type) ? this.registers++ : this.slots++ };
  }
}
