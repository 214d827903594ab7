// Lets other threads make the calls that a loop's later rounds will need. This covers `!map`,
// `!filter`, `!count`, `!tabulate`, fused pipelines and loops that are written by hand.
//
//   loop(total, i)                     loop.split(total, i)             loop.ahead(i)
//     loop(total + f(i), i + 1)          y = ready ? receive : f(i)       send f(i)
//                                        loop.split(total + y, i + 1)     loop.ahead(i + 1)
//
// The owner still runs every round in order, so only the calls' time moves.
import { inlineCalls } from "../passes/calls/inline.js";
import { SPLIT_LIMITS } from "../runtime-functions.js";
import { blockOf, branch, call, layoutOf, pure, replace } from "../typed/emit.js";
import {
  type Call,
  emptyBlock,
  type Instruction,
  intAtom,
  register,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import { calleesOf, copyBlock, sizeOf, tailGroups } from "../typed/walk.js";
import { aheadOf } from "./ahead.js";
import { ask, helper, offer, receive, runtime, taskOf } from "./emit.js";
import { isJump, type Round, roundOf } from "./rounds.js";
import { Entrances, type Splitting, type Summary, summarise } from "./sites.js";
import { Totals } from "./totals.js";

/** In instructions. A loop gets up to three copies of its round, and a larger one is left alone. */
const LARGEST_ROUND = 400;
/** A call of less weight, in instructions, takes less time than handing its result over would. */
const LIGHTEST_CALL = 40;
/** The weight that a round's early calls need together: about the runtime's `SHORTEST_ROUND`. */
const LIGHTEST_ROUND = 100;
/** A fused pipeline's callbacks lie a call deeper for each stage. */
const MOST_LEVELS = 8;

interface Knowledge {
  readonly summaryOf: (callee: TypedFunction) => Summary;
  readonly isHeavy: (call: Call) => boolean;
  readonly totals: Totals;
}

/** `total + f(0, x)` for `f(total, x)`, if the total is all that is late. */
function withoutTotal(late: Call, { early }: Round, totals: Totals): Instruction[] | undefined {
  const [at, ...others] = late.args.flatMap((arg, index) =>
    arg.kind === "variable" && !early.has(arg) ? [index] : [],
  );
  if (at === undefined || others.length > 0 || !totals.addsTo(late.target, at)) return undefined;
  const part = register("int");
  return [
    { ...late, args: late.args.with(at, intAtom(0)), results: [part] },
    { op: "pure", name: "add", args: [late.args[at], part], results: late.results },
  ];
}

/**
 * Inlines the calls that need an earlier round's result, since calls inside them may not. In
 * `reduce((total, x) => total + g(x), …)` the callback needs `total`, but `g(x)` is early.
 */
function expose(self: TypedFunction, { summaryOf, isHeavy, totals }: Knowledge): Round | undefined {
  for (let level = 0; ; level++) {
    const round = roundOf(self, summaryOf);
    const late = new Set<Instruction>(round?.lateCalls.filter(isHeavy));
    if (!round || late.size === 0 || level === MOST_LEVELS) return round;
    replace(self.body, (each) =>
      each.op === "call" && late.has(each) ? withoutTotal(each, round, totals) : undefined,
    );
    const opened = new Set([...late].map(({ results }) => results[0]));
    let room = LARGEST_ROUND - sizeOf(self.body);
    inlineCalls(self, ({ target, results, tail }) => {
      if (tail || !opened.has(results[0]) || target.body.diverges) return undefined;
      if (sizeOf(target.body) > room || calleesOf(target).includes(target)) return undefined;
      room -= sizeOf(target.body);
      return target.body;
    });
  }
}

/** Gives the new functions, of which the first takes the place of `plain`. */
function copiesOf(plain: TypedFunction, knowledge: Knowledge, least: number): TypedFunction[] {
  const layout = layoutOf(plain.parameters);
  const split = helper(plain, "split", layout, plain.results);
  const parameters = [...split.parameters];
  split.body = copyBlock(
    plain.body,
    new Map(plain.parameters.map((each, at) => [each, parameters[at]])),
    true,
  );
  replace(split.body, (each) =>
    each.op === "call" && isJump(each, plain) ? [{ ...each, target: split }] : undefined,
  );
  const round = expose(split, knowledge);
  const sent =
    round?.calls.filter((each) => each.results.length > 0 && knowledge.isHeavy(each)) ?? [];
  const summaries = sent.map(({ target }) => knowledge.summaryOf(target));
  if (!round || summaries.reduce((sum, { weight }) => sum + weight, 0) < least) return [];
  if (!plain.place && !summaries.some(({ isUsers }) => isUsers)) return [];
  const { ahead, needed } = aheadOf(split, round, new Set(sent));
  if (needed.length > SPLIT_LIMITS.MOST_HELD) return [];
  const held = needed.map((at) => parameters[at]);
  const task = taskOf(plain, "task", layoutOf(held), (block, args) =>
    call(block, ahead, [...args, intAtom(0)]),
  );

  const [given, left] = [register("int"), register("int")];
  replace(split.body, (each) => {
    if (each.op !== "call" || !(isJump(each, split) || sent.includes(each))) return undefined;
    return blockOf((block) => {
      if (each.tail) {
        block.statements.push({
          ...each,
          args: [...each.args, pure(block, "sub", "int", left, intAtom(1))],
        });
        return [];
      }
      const received = blockOf((arm) => receive(arm, layoutOf(each.results)));
      const made = blockOf((arm) => call(arm, each.target, each.args));
      return branch(block, ask(block, "is_ready"), each.results, received, made);
    }).statements;
  });
  const rounds = split.body;
  split.parameters.push(given);
  split.body = blockOf((block) => {
    const paced = blockOf((arm) => {
      const offering = emptyBlock();
      offer(offering, task, held);
      branch(arm, ask(arm, "withdraw"), [], offering, emptyBlock());
      return [runtime(arm, "pace")];
    });
    branch(
      block,
      pure(block, "eq", "bool", given, intAtom(0)),
      [left],
      paced,
      blockOf(() => [given]),
      false,
    );
    const rest = blockOf((arm) => call(arm, plain, parameters, true));
    return branch(
      block,
      pure(block, "eq", "bool", left, intAtom(0)),
      plain.results.map(register),
      rest,
      rounds,
      false,
    );
  });

  const entry = helper(plain, "enter", layout, plain.results);
  entry.body = blockOf((block) => {
    const results = call(block, split, [...entry.parameters, intAtom(0)]);
    runtime(block, "end_split");
    return results;
  });
  // A stream must be let go of as early in the copies as in the loop itself.
  for (const [at, each] of plain.parameters.entries()) {
    if (!plain.consumed.has(each)) continue;
    for (const copy of [entry, split]) copy.consumed.add(copy.parameters[at]);
    if (needed.includes(at)) ahead.consumed.add(ahead.parameters[needed.indexOf(at)]);
  }
  return [entry, split, task, ahead];
}

function splitEach(
  program: TypedProgram,
  splitting: Splitting,
  isChosen: (self: TypedFunction) => boolean,
): void {
  if (splitting === "never") return;
  const isForced = splitting === "always";
  const summaries = summarise(program);
  const summaryOf = (callee: TypedFunction): Summary => summaries.get(callee) as Summary;
  const isHeavy = ({ target }: Call): boolean =>
    isForced || summaryOf(target).weight >= LIGHTEST_CALL;
  const knowledge = { summaryOf, isHeavy, totals: new Totals() };
  const functions = [...summaries.keys()];
  const groups = tailGroups(functions);
  const entrances = new Entrances(program, splitting);
  const added: TypedFunction[] = [];
  // The outer loops come first, since they have the most to gain.
  for (const self of functions.toReversed().filter(isChosen)) {
    const isLoop = groups.get(self)?.length === 1 && calleesOf(self, true).includes(self);
    if (!entrances.hasRoom || !isLoop || self.body.diverges || sizeOf(self.body) > LARGEST_ROUND)
      continue;
    const copies = copiesOf(self, knowledge, isForced ? 1 : LIGHTEST_ROUND);
    if (copies.length > 0) entrances.add(self, copies);
    added.push(...copies);
  }
  for (const self of functions) entrances.open(self, ({ target }) => target !== self);
  for (const self of added)
    entrances.open(self, ({ target, tail }) => !tail || self.name !== `${target.name}.split`);
}

export function splitLoops(program: TypedProgram, splitting: Splitting): void {
  splitEach(program, splitting, () => true);
}

/** The same for the loops that `accumulate` has made of recursions such as `f(x) + g(rest)`. */
export function splitAccumulated(program: TypedProgram, splitting: Splitting): void {
  splitEach(program, splitting, ({ accumulates, splits }) => accumulates === true && !splits);
}
