// Builds a kernel's closures, and cuts their tree into pieces that the engine inlines whole.
//
// A float has no box only while it stays inside one compiled function. V8 inlines calls into a
// function until their bytecode adds up to a budget, and then stops wherever it happens to be. So
// each part counts its closures, and one that has too many gives its largest inputs roots of their
// own (vm/tiers/roots.ts). If a piece could hold seven closures, `(a * b + c) * (a - c) < d` would
// become two pieces, with one real call between them:
//
//          <                         <
//         / \                       / \
//        *   d                     *   d          root
//       / \                       / \              |
//      +   -          =>       call  -             +
//     / \ / \                       / \           / \
//    *  c a  c                     a   c         *   c
//   / \                                         / \
//  a   b                                       a   b
//
// In another engine the results are the same, and only the speed differs.
import type { Frame } from "../runtime/values.js";
import { apart, inlinableInto, rooted } from "../tiers/roots.js";

export type Compute<T> = (frame: Frame) => T;

export interface Part<T = unknown> {
  readonly code: Compute<T>;
  /** How many closures the engine inlines with it, itself included. */
  readonly size: number;
}

/** Thrown where a kernel meets what it was not made for. It is no `Error`, which would be slow. */
export const GIVE_UP: symbol = Symbol("give up");

/**
 * The bytes of the engine's budget that each closure is taken to use. To tune it, compare
 * `npm run bench -- evaluator` at other values: too few overrun the budget, which shows most in the
 * library's row, and too many make needless calls.
 */
const BYTES_PER_CLOSURE = 28;

/** A cut costs a call, so an input that fills less than this share of a piece is never cut off. */
const LEAST_CUT_SHARE: number = 1 / 8;

/** How many closures a piece may have. A draft is never cut, since that would use up roots. */
let pieceSize: number = Number.POSITIVE_INFINITY;

/** Runs `build`, whose parts are cut for an engine that inlines `inlining` bytes of bytecode. */
export function cutToFit<T>(inlining: number, build: () => T): T {
  pieceSize = inlining / BYTES_PER_CLOSURE;
  try {
    return build();
  } finally {
    pieceSize = Number.POSITIVE_INFINITY;
  }
}

/** The closure that `make` gives for the closures of `inputs`. */
export function part<T, A extends unknown[]>(
  make: (...codes: { [K in keyof A]: Compute<NoInfer<A[K]>> }) => Compute<T>,
  ...inputs: { [K in keyof A]: Part<A[K]> }
): Part<T> {
  const parts: Part[] = [...inputs];
  const size = (): number => parts.reduce((sum, each) => sum + each.size, 1);
  for (const input of parts.toSorted((a, b) => b.size - a.size)) {
    if (size() <= pieceSize || input.size < pieceSize * LEAST_CUT_SHARE) break;
    parts[parts.indexOf(input)] = leaf(apart(rooted(input.code)));
  }
  const over = make as (...codes: Compute<unknown>[]) => Compute<T>;
  // Only making the closure tells which function literal it comes from.
  const draft = over(...parts.map(({ code }) => code));
  return { code: over(...parts.map(({ code }) => inlinableInto(draft, code))), size: size() };
}

export function leaf<T>(code: Compute<T>): Part<T> {
  return { code, size: 1 };
}

export function fixed<T>(value: T): Part<T> {
  return leaf(() => value);
}

export const GIVING_UP: Part<never> = leaf(() => {
  throw GIVE_UP;
});

/** Runs `effects`, and gives what `last` does. It is balanced, since inlining goes only so deep. */
export function after<T>(effects: readonly Part[], last: Part<T>): Part<T> {
  if (effects.length === 0) return last;
  const middle = (effects.length - 1) >> 1;
  return part(
    (first, second) => (f) => {
      first(f);
      return second(f);
    },
    after(effects.slice(0, middle), effects[middle]),
    after(effects.slice(middle + 1), last),
  );
}

/** Both arms share one call, so that the engine finds neither too rare to inline. */
export function choice<T>(test: Part<boolean>, yes: Part<T>, no: Part<T>): Part<T> {
  return part((holds, x, y) => (f) => (holds(f) ? x : y)(f), test, yes, no);
}
