// Gets the engine to compile a tree of functions as a whole, with no code made at run time.
//
// All closures of one function literal share their machine code, so a tree normally pays for an
// unknown call at each node. But in compiling a literal that has only one closure, the engine
// knows that closure's children, and theirs, and inlines them. So each hot tree is put under a
// root of its own, from a stock of literals that are all alike. When the stock is used up, trees
// run as they are, which is only slower.

import { AGAIN, type Code, type Frame, type Value } from "../runtime/values.js";
import { makeLoopRoots, makeReaders, makeRoots } from "./roots.generated.js";

export type Root = (body: Code) => Code;

/** Runs a loop for a thousand rounds at most. Then it gives `again` if it was `resumed`. */
type Stretch = (frame: Frame, resumed?: boolean) => Value | undefined;

export type LoopRoot = (body: Code, again: Value, rest: typeof goOn) => Stretch;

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

export function rooted(body: Code): Code {
  roots ??= makeRoots();
  return roots.pop()?.(body) ?? body;
}

/**
 * Runs a long loop in stretches. That spares compiling the root a second time, for an entry in
 * mid-loop, and lets it change its frame: a young object is quicker to write to than an old one.
 */
function goOn(stretch: Stretch, first: Frame): Value | undefined {
  for (let frame = first; ; ) {
    const old = frame;
    frame = old.slice();
    old.fill(null);
    const result = stretch(frame, true);
    if (result !== AGAIN) return result;
  }
}

export function rootedLoop(body: Code): Code {
  loopRoots ??= makeLoopRoots();
  const isLast = loopRoots.length === 1;
  const root = isLast ? loopRoots[0] : (loopRoots.pop() as LoopRoot);
  return root(isLast ? rooted(body) : body, AGAIN, goOn);
}

/** The engine reads a property quickest where it meets no other, so each key gets a literal. */
export function readerFor(key: string): Reader {
  readers ??= makeReaders();
  if (!readersByKey.has(key) && readers.length > 1) readersByKey.set(key, readers.pop() as Reader);
  return readersByKey.get(key) ?? readers[0];
}

/** Calls `code` in a way that the engine cannot see through, and so does not inline. */
export function apart(code: Code): Code {
  const holder = [code];
  return (f) => holder[0](f);
}

/** The engine does not inline a function into itself, but it does through this one. */
export function relay(code: Code): Code {
  return (f) => code(f);
}
