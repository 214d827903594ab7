// Gets the engine to compile a tree of functions as a whole, with no code made at run time.
//
// All of this is tuned to V8, and leans on its specialising a function for its only closure. No
// result depends on it. scripts/generate-roots.ts sets the size of each pool and of a batch.
//
// All closures of one function literal share their machine code, so a tree normally pays for an
// unknown call at each node. But in compiling a literal that has only one closure, the engine
// knows that closure's children, and theirs, and inlines them. So each hot tree is put under a
// root of its own, from a pool of literals that are all alike. When the pool is used up, trees
// run as they are, which is only slower.

import { type Code, type Frame, NEXT_ROUND, type RuntimeValue } from "../runtime/values.js";
import { makeLoopRoots, makeReaders, makeRoots } from "./roots.generated.js";

type Tree<T> = (frame: Frame) => T;

export type Root = <T>(body: Tree<T>) => Tree<T>;

/** Runs a loop for a thousand rounds at most. Then it gives `nextRound` if it was `resumed`. */
type Batch = (frame: Frame, resumed?: boolean) => RuntimeValue | undefined;

export type LoopRoot = (body: Code, nextRound: RuntimeValue, rest: typeof goOn) => Batch;

type ReadProperty = (object: object) => unknown;

/** Gives nothing if the property does not pass `isField`, or if reading it throws. */
export type Reader = (
  key: string,
  isField: (object: object, key: string) => boolean,
) => ReadProperty;

let roots: Root[] | undefined;
let loopRoots: LoopRoot[] | undefined;
let readers: Reader[] | undefined;
const readersByKey: Map<string, Reader> = new Map();

/** `body` under a root of its own, while there is one left. */
export function rooted<T>(body: Tree<T>): Tree<T> {
  roots ??= makeRoots();
  return roots.pop()?.(body) ?? body;
}

/**
 * Runs a long loop in batches. That spares compiling the root a second time, for an entry in
 * mid-loop, and lets it change its frame: a young object is quicker to write to than an old one.
 */
function goOn(batch: Batch, first: Frame): RuntimeValue | undefined {
  for (let frame = first; ; ) {
    frame = renewed(frame);
    const result = batch(frame, true);
    if (result !== NEXT_ROUND) return result;
  }
}

/** A young copy of the frame, which takes its place. */
export function renewed(old: Frame): Frame {
  const frame = old.slice();
  old.fill(null);
  return frame;
}

/** One batch of a loop. It gives `NEXT_ROUND` if there is more to do. */
export function rootedBatch(body: Code): Code {
  return rootedLoop(body, () => NEXT_ROUND);
}

export function rootedLoop(body: Code, rest: typeof goOn = goOn): Code {
  loopRoots ??= makeLoopRoots();
  const isLast = loopRoots.length === 1;
  const root = isLast ? loopRoots[0] : (loopRoots.pop() as LoopRoot);
  return root(isLast ? rooted(body) : body, NEXT_ROUND, rest);
}

/** The engine reads a property quickest where it meets no other, so each key gets a literal. */
export function readerFor(key: string): Reader {
  readers ??= makeReaders();
  if (!readersByKey.has(key) && readers.length > 1) readersByKey.set(key, readers.pop() as Reader);
  return readersByKey.get(key) ?? readers[0];
}

/** Calls `code` in a way that the engine cannot see through, and so does not inline. */
export function apart<T>(code: Tree<T>): Tree<T> {
  const holder = [code];
  return (f) => holder[0](f);
}

/** `child`, behind a relay if it comes from the same function literal as `parent`. */
export function inlinableInto<T>(parent: Tree<unknown>, child: Tree<T>): Tree<T> {
  return String(child) === String(parent) ? relay(child) : child;
}

/** The engine does not inline a function into itself, but it does through this one. */
export function relay<T>(code: Tree<T>): Tree<T> {
  return (f) => code(f);
}
