// Runs a pipeline as one loop with no list in between, where nobody could tell.
//
// An eager stage finishes before the next one starts, and one loop interleaves them. That shows
// only if two of them can fail, trace or run for ever, so at most one may.

import { FLOAT, FUNCTION, INT, NUMBER, SEQ, STRING, UNIT } from "../../core/contract/kinds.js";
import type { Operand } from "../../core/schedule/code.js";
import { procedureOf } from "../../core/schedule/schedule.js";
import { intAtom, register } from "../typed/form.js";
import { isTotal } from "../typed/walk.js";
import type { TypedValue } from "./builder.js";
import type { Caller, Calls } from "./calls.js";
import { wholeLibrary } from "./library.js";
import type { Pipeline } from "./pipelines.js";
import { LAZY, type Type } from "./type.js";

type ValueOf = (operand: Operand) => TypedValue;

/** The function of std/fusion.gg that puts each stage ahead of a step. */
const STEPS = {
  map: "mapping",
  lazyMap: "mapping",
  filter: "filtering",
  lazyFilter: "filtering",
  flatMap: "flattening",
} as const;

/** The function of std/fusion.gg for such a fold, unless the fold could fail where that does not. */
function foldFor({ fold, stages }: Pipeline, { kinds }: Type): string | undefined {
  const isOrdered = kinds === STRING || (kinds & ~NUMBER) === 0;
  switch (fold.name) {
    case "reduce":
      return "reducing";
    case "size":
      return "counting";
    case "count":
      return "tallying";
    case "toArray":
      return "pushing";
    case "minOfSeq":
      return isOrdered ? "minimising" : undefined;
    case "maxOfSeq":
      return isOrdered ? "maximising" : undefined;
    case "sum": {
      if (kinds === INT) return "adding";
      // After a lazy stage, an overflow must come before the later elements are made.
      const isEager = !stages.at(-1)?.name.startsWith("lazy");
      return kinds === FLOAT && isEager ? "addingFloats" : undefined;
    }
  }
}

/** Compiles a call only to see what it gives, and whether it surely does. */
function probe(
  calls: Calls,
  caller: Caller,
  callee: TypedValue,
  types: readonly Type[],
): { type: Type; total: boolean } {
  const { builder } = caller;
  const args = types.map((type) => ({ type, atoms: type.layout.map(register) }));
  const { block, values } = builder.block(() => [
    calls.apply({ ...caller, tail: false }, callee, args, intAtom(-1)),
  ]);
  return { type: values?.[0].type ?? builder.types.never, total: isTotal(block) };
}

/** A state that starts as `[]` takes a step or two to reach its type. */
const MOST_WIDENINGS = 3;

/** Whether a `reduce` from `start` surely gives a result at each element. */
function stepsAreTotal(
  calls: Calls,
  caller: Caller,
  step: TypedValue,
  start: Type,
  element: Type,
): boolean {
  let state = start;
  for (let round = 0; round < MOST_WIDENINGS; round++) {
    const { type, total } = probe(calls, caller, step, [state, element]);
    const wider = caller.builder.types.join(state, type);
    if (!total || wider === state) return total;
    state = wider;
  }
  return false;
}

/** The type of the elements that reach the fold, or nothing if the stages must stay apart. */
function fusedElement(
  { stages, fold }: Pipeline,
  calls: Calls,
  caller: Caller,
  valueFor: ValueOf,
): Type | undefined {
  const { types } = caller.builder;
  const source = valueFor(stages[0].call.args[2]).type;
  const callsBack = fold.name === "reduce" || fold.name === "count";
  const callbacks = [...stages, ...(callsBack ? [fold] : [])].map(({ call }) =>
    valueFor(call.args[1]),
  );
  if (callbacks.some(({ type }) => type.kinds !== FUNCTION)) return undefined;

  let element = types.elementOf(source);
  // For each run of stages that are interleaved anyway: whether all of it is total.
  const runs = [true];
  for (const [at, { name }] of stages.entries()) {
    if (element === types.never) return undefined;
    const { type, total } = probe(calls, caller, callbacks[at], [element]);
    if (name === "map" || name === "lazyMap") element = type;
    if (name === "flatMap") {
      // Its lazy results would be computed only once all of them had been made.
      if (type.kinds & LAZY) return undefined;
      element = types.join(types.elementOf(type), types.built(types.narrow(type, ~SEQ)));
    }
    runs[runs.length - 1] &&= total;
    if (!name.startsWith("lazy")) runs.push(true);
  }
  if (element === types.never) return undefined;
  if (runs.length === 1) return element;
  // An eager stage over an endless list must still run out of memory.
  if (source.kinds & LAZY) return undefined;
  if (fold.name === "reduce") {
    const start = valueFor(fold.call.args[2]).type;
    runs[runs.length - 1] &&= stepsAreTotal(
      calls,
      caller,
      callbacks[stages.length],
      start,
      element,
    );
  }
  if (fold.name === "count") {
    runs[runs.length - 1] &&= probe(calls, caller, callbacks[stages.length], [element]).total;
  }
  return runs.filter((total) => !total).length <= 1 ? element : undefined;
}

/** The fold's result, or nothing if the pipeline must run as it is written. */
export function fuse(
  pipeline: Pipeline,
  calls: Calls,
  caller: Caller,
  valueFor: ValueOf,
): TypedValue | undefined {
  const element = fusedElement(pipeline, calls, caller, valueFor);
  const folding = element && foldFor(pipeline, element);
  if (!folding) return undefined;
  const { builder } = caller;
  const call = (name: string, args: readonly TypedValue[], tail: boolean = false): TypedValue =>
    calls.call({ ...caller, tail }, procedureOf(wholeLibrary(name), args.length > 2), args);
  const { stages, fold } = pipeline;
  const [site, ...given] = fold.call.args.slice(0, -1).map(valueFor);
  const parts = call(folding, [site, ...(given.length > 0 ? given : [builder.scalar(UNIT)])]);
  const step = stages.reduceRight(
    (next, { name, call: { args } }) =>
      call(STEPS[name], [valueFor(args[0]), valueFor(args[1]), next]),
    builder.elementsOf(parts, 3, [0])[0],
  );
  const source = valueFor(stages[0].call.args[2]);
  return call("folding", [site, step, parts, source], fold.call.tail);
}
