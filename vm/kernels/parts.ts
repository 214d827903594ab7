// The closures of a kernel, with the bytecode that inlining each takes.
import type { Frame } from "../runtime/values.js";
import { apart, relay, rooted } from "../tiers/roots.js";

export type Compute<T> = (frame: Frame) => T;

export interface Part<T = unknown> {
  readonly code: Compute<T>;
  readonly bytes: number;
}

/** Thrown where a kernel meets what it was not made for. It is no `Error`, which would be slow. */
export const GIVE_UP: symbol = Symbol("give up");

/** The bytecode of `relay`, and of `apart`. */
const LINK_BYTES = 12;

/** The bytes that fit under one root, for the kernel that is being made. */
let room: number = Number.POSITIVE_INFINITY;

export function cutToFit(bytes: number): void {
  room = bytes;
}

/** The closure that `make` gives for `inputs`. The largest get roots of their own until it fits. */
export function part<T, A extends unknown[]>(
  ownBytes: number,
  make: (...codes: { [K in keyof A]: Compute<NoInfer<A[K]>> }) => Compute<T>,
  ...inputs: { [K in keyof A]: Part<A[K]> }
): Part<T> {
  const parts: Part[] = [...inputs];
  const bytes = (): number => parts.reduce((sum, each) => sum + each.bytes, ownBytes);
  for (const input of parts.toSorted((a, b) => b.bytes - a.bytes)) {
    if (bytes() <= room || input.bytes < room / 8) break;
    parts[parts.indexOf(input)] = { code: apart(rooted(input.code)), bytes: LINK_BYTES };
  }
  const made = (): Compute<T> =>
    (make as (...codes: Compute<unknown>[]) => Compute<T>)(...parts.map(({ code }) => code));
  const literal = String(made());
  parts.forEach(({ code, bytes }, at) => {
    if (String(code) === literal) parts[at] = { code: relay(code), bytes: bytes + LINK_BYTES };
  });
  return { code: made(), bytes: bytes() };
}

export function leaf<T>(code: Compute<T>, bytes: number = 10): Part<T> {
  return { code, bytes };
}

export function fixed<T>(value: T): Part<T> {
  return leaf(() => value, 4);
}

export const GIVING_UP: Part<never> = leaf(() => {
  throw GIVE_UP;
});

/** Runs `effects`, and gives what `last` does. It is balanced, since inlining goes only so deep. */
export function after<T>(effects: readonly Part[], last: Part<T>): Part<T> {
  if (effects.length === 0) return last;
  const middle = (effects.length - 1) >> 1;
  return part(
    16,
    (first, second) => (f) => {
      first(f);
      return second(f);
    },
    after(effects.slice(0, middle), effects[middle]),
    after(effects.slice(middle + 1), last),
  );
}

/** With one call for both arms, the engine takes neither for too rare to inline. */
export function choice<T>(test: Part<boolean>, yes: Part<T>, no: Part<T>): Part<T> {
  return part(26, (holds, x, y) => (f) => (holds(f) ? x : y)(f), test, yes, no);
}
