// Without a calling convention for tail calls, LLVM makes them only between functions of one
// signature. So those that jump to each other share the widest, and leave some of it unused.
import type { TypedFunction } from "../typed/form.js";
import type { Scalar } from "./ir.js";
import { scalarOf } from "./operations.js";

export interface Signature {
  readonly types: readonly Scalar[];
  /** Where among them each of the function's own parameters is. */
  readonly places: readonly number[];
}

/** Gives each parameter the first free place of its type, and adds one to `types` if there is none. */
function placesIn(types: Scalar[], { parameters }: TypedFunction): number[] {
  const latest = new Map<Scalar, number>();
  return parameters.map(({ representation }) => {
    const type = scalarOf(representation);
    const found = types.indexOf(type, (latest.get(type) ?? -1) + 1);
    const place = found < 0 ? types.push(type) - 1 : found;
    latest.set(type, place);
    return place;
  });
}

/** The signature of `self`, with room for the parameters of each of `alike`. */
export function signatureOf(self: TypedFunction, alike: readonly TypedFunction[]): Signature {
  const types: Scalar[] = [];
  for (const each of alike) placesIn(types, each);
  return { types, places: placesIn(types, self) };
}
