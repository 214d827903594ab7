// Chooses the functions whose independent calls other threads may make: recursions that call
// themselves twice, and functions that run once and make two long calls.
import { callsIn, instructionsOf } from "../passes/loops/loops.js";
import {
  type Atom,
  type Call,
  isCounted,
  isCountedRegister,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import { calleesOf, functionGroups, referencesOf, sizeOf, tailGroups } from "../typed/walk.js";
import { type Choice, forkOf } from "./fork.js";
import { Entrances, type Splitting, type Summary, summarise, UNBOUNDED } from "./sites.js";

/** In instructions. Larger recursions are interpreters and the like, whose calls are short. */
const LARGEST_RECURSION = 300;
/** The search for independent calls takes more than linear time. */
const LARGEST_CALLER = 600;

function forkEach(
  program: TypedProgram,
  splitting: Splitting,
  summaries: ReadonlyMap<TypedFunction, Summary>,
  choose: (self: TypedFunction) => Choice | undefined,
): void {
  const functions = [...summaries.keys()];
  const entrances = new Entrances(program, splitting);
  for (const self of functions.toReversed()) {
    const { body, place, results, splits } = self;
    if (splits || !place || results.length === 0 || body.diverges || !entrances.hasRoom) continue;
    const choice = summaries.get(self)?.isSilent && choose(self);
    const copy = choice && forkOf(self, entrances.nextSite, choice);
    if (copy) entrances.add(self, [copy]);
  }
  for (const self of functions) entrances.open(self, ({ target }) => target !== self);
}

/** Whether it hands different fields of a cell to calls of itself, or makes a cell of their results. */
function followsTree(self: TypedFunction): boolean {
  const calls = callsIn(self.body, self);
  const passed = new Set(calls.flatMap(({ args }) => args));
  const given = new Set<Atom>(calls.flatMap(({ results }) => results));
  const walked = new Map<Atom, bigint>();
  return instructionsOf(self.body).some(({ op, args, results }) => {
    if (op === "make")
      return args.filter((arg) => given.has(arg) && isCountedRegister(arg)).length > 1;
    const [cell, index] = args;
    if (
      op !== "load" ||
      index.kind !== "int" ||
      !isCountedRegister(results[0]) ||
      !passed.has(results[0])
    )
      return false;
    if (!walked.has(cell)) walked.set(cell, index.value);
    return walked.get(cell) !== index.value;
  });
}

export function splitRecursions(program: TypedProgram, splitting: Splitting): void {
  if (splitting === "never") return;
  const summaries = summarise(program);
  const groups = tailGroups([...summaries.keys()]);
  forkEach(program, splitting, summaries, (self) => {
    const recurs = ({ target }: Call): boolean => target === self;
    const branches = calleesOf(self).filter((callee) => callee === self).length > 1;
    const fits = groups.get(self)?.length === 1 && sizeOf(self.body) <= LARGEST_RECURSION;
    if (!branches || !fits) return undefined;
    // With a few steps for each cell of a tree, the work takes no longer than copying the tree would.
    const isLight = calleesOf(self).every(
      (callee) => callee === self || (summaries.get(callee) as Summary).weight < UNBOUNDED,
    );
    if (splitting !== "always" && isLight && followsTree(self)) return undefined;
    return { isLong: recurs, isOffered: recurs };
  });
}

/** The functions that are part of a loop or a recursion, or that one reaches. */
function repeatedIn(program: TypedProgram): Set<TypedFunction> {
  const repeated = new Set<TypedFunction>();
  for (const group of functionGroups(program).toReversed()) {
    const reached = group.flatMap(referencesOf);
    if (repeated.has(group[0]) || reached.includes(group[0]))
      for (const each of reached) repeated.add(each);
  }
  return repeated;
}

/**
 * Splits the independent calls of a function that runs once, such as `slow(a) + slow(b)`. If a short
 * call runs beside a long one with a large result, copying that result can cost more than was gained.
 * So a call is offered only if it gives numbers or bools, or if another call is of the same function
 * and so is likely to take about as long.
 */
export function splitCalls(program: TypedProgram, splitting: Splitting): void {
  if (splitting === "never") return;
  const summaries = summarise(program);
  const repeated = repeatedIn(program);
  const isForced = splitting === "always";
  const isLong = ({ target }: Call): boolean => {
    const { weight, isUsers } = summaries.get(target) as Summary;
    return isForced || (weight === UNBOUNDED && isUsers);
  };
  forkEach(program, splitting, summaries, (self) => {
    if (repeated.has(self) || sizeOf(self.body) > LARGEST_CALLER) return undefined;
    const long = instructionsOf(self.body).flatMap((each) =>
      each.op === "call" && isLong(each) ? [each.target] : [],
    );
    const isSmall = ({ results }: TypedFunction): boolean =>
      results.every((each) => each === "number" || !isCounted(each));
    const isTwin = (target: TypedFunction): boolean =>
      long.indexOf(target) !== long.lastIndexOf(target);
    const isOffered = (call: Call): boolean =>
      isLong(call) &&
      call.results.length > 0 &&
      (isForced || isSmall(call.target) || isTwin(call.target));
    return long.length > 1 ? { isLong, isOffered } : undefined;
  });
}
