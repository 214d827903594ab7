// Chooses the functions whose independent calls other threads may make: recursions that call
// themselves twice, and functions that run once and make two long calls.
import { instructionsOf } from "../passes/loops.js";
import { type Call, isCounted, type TypedFunction, type TypedProgram } from "../typed/form.js";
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

export function splitRecursions(program: TypedProgram, splitting: Splitting): void {
  if (splitting === "never") return;
  const summaries = summarise(program);
  const groups = tailGroups([...summaries.keys()]);
  forkEach(program, splitting, summaries, (self) => {
    const recurs = ({ target }: Call): boolean => target === self;
    const branches = calleesOf(self).filter((callee) => callee === self).length > 1;
    const fits = groups.get(self)?.length === 1 && sizeOf(self.body) <= LARGEST_RECURSION;
    return branches && fits ? { isLong: recurs, isOffered: recurs } : undefined;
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
 * Nothing bounds how long the owner would wait for the copy of a result, beside the little that it
 * may have gained. So a result must be a plain number or bool, unless the calls are of one function
 * and so are likely to take about as long as each other.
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
