// A kernel is a routine's third tree, for a hot loop or a function of floats. It takes its callees
// in, keeps numbers in registers with no box, and handles only the types that the cold trees met.
// At anything else, errors included, it drops the round, and the hot tree runs that round instead.
// So it gives the same results in the same steps, and needs no code for what is rare.
//
//             .----------------------------------------------------------------------.
//             v                                                                      |
//   call -> load the numbers -> round -> round -> ... -> result                      | next round
//           into registers        |                                                  |
//             |                   | gives up                                         |
//             | wrong types       v                                                  |
//             |                 drop: undo the round, save the numbers               |
//             |                   v                                                  |
//             '---------------> the hot tree runs one round -------------------------'-> result
//
// A kernel that is left too often is retired, and its routines go back to their cold trees to meet
// the new types. This file decides whether to make a kernel, and drives it. The others build it:
//
//   round.ts, translator.ts      from statements to values
//   numbers.ts, data.ts          the primitives, with arrays.ts and records.ts
//   typed.ts, homes.ts           a value's type, and where it is kept
//   parts.ts                     the closures, and how they are cut for the engine
import { MOST_WEIGHT } from "../plan/nodes.js";
import { planOf } from "../plan/plan.js";
import { takeBack } from "../runtime/arrays.js";
import { meter, stepsLeft } from "../runtime/control/budget.js";
import { isFailure } from "../runtime/control/failure.js";
import { STACK_ROOM } from "../runtime/control/machine.js";
import {
  type ArrayVersion,
  type Code,
  type Frame,
  NEXT_ROUND,
  type RuntimeValue,
  WholeFloat,
} from "../runtime/values.js";
import { clearing } from "../terms/term.js";
import type { ProfiledRoutine } from "../tiers/profile.js";
import { apart, renewed, rooted, rootedBatch } from "../tiers/roots.js";
import {
  DOUBLES,
  type Home,
  inRegister,
  MOST_REGISTERS,
  readOf,
  STEPS_AT_START,
  storing,
} from "./homes.js";
import { after, choice, cutToFit, fixed, GIVE_UP, leaf, type Part } from "./parts.js";
import { markSteps, Round } from "./round.js";
import { MOST_NESTED } from "./translator.js";
import { type Type, typeOf } from "./typed.js";

/**
 * The most JavaScript frames that one call takes, with a margin for the statement that passes it.
 */
const FRAMES_PER_CALL: number = MOST_WEIGHT + 10;

/** With this many frames of room, no call that a kernel takes in could have been too deep. */
const LEAST_ROOM: number = FRAMES_PER_CALL * (MOST_NESTED + 1);

/** Far from `maxDepth` a stack that is nearly full is no obstacle, since a kernel takes little of it. */
function cannotBeTooDeep(): boolean {
  return meter.room >= LEAST_ROOM || meter.depth + STACK_ROOM < meter.run.limits.maxDepth;
}

/**
 * A kernel's credit estimates the time that it has saved. It earns one for each step that it takes,
 * and is retired when it has none left.
 */
const CREDIT = {
  /** Leaving for the hot tree and coming back costs about the time that this many steps save. */
  leaving: 10,
  /** A JavaScript `throw` costs about this much more. */
  throwing: 300,
  /** A new kernel survives about sixteen throws in a row. */
  atFirst: 5000,
  /** However well it has done, about a hundred throws in a row retire it. */
  most: 30_000,
} as const;

/** The JavaScript frames that lie under the hot tree when a kernel calls it. */
const WEIGHT = 4;

/** A function that does not loop gains only by unboxed floats, so it must name this many. */
const LEAST_FLOATS = 3;

/**
 * Drafts the round until the parameters' types also hold what it passes on. A total that starts as
 * an `int` and is given a `long` takes two drafts. Types only widen, so this ends.
 */
function settled(routine: ProfiledRoutine, types: readonly Type[]): Round {
  const round = new Round(routine, types);
  return round.needed.every((type, at) => type === types[at])
    ? round
    : settled(routine, round.needed);
}

/** Tests that the parameter in `slot` fits a register of `type`. */
function holds(type: Type, slot: number): Part<boolean> {
  if (type === "int") return leaf((f) => Number.isSafeInteger(f[slot]));
  if (type === "long")
    return leaf((f) => typeof f[slot] === "bigint" || Number.isSafeInteger(f[slot]));
  return leaf((f) => {
    const value = f[slot];
    return typeof value === "number" ? !Number.isSafeInteger(value) : value instanceof WholeFloat;
  });
}

/**
 * The code that loads the numeric parameters into registers, if all fit, and the code that saves
 * them.
 */
function moves(parameters: readonly Home[]): [Part<boolean>, Part] {
  let load = fixed(true);
  const saves: Part[] = [];
  parameters.forEach((home, at) => {
    if (!inRegister(home.type)) return;
    const slot: Home = { type: "any", at };
    load = choice(holds(home.type, at), after([storing(home, readOf(slot))], load), fixed(false));
    saves.push(storing(slot, readOf(home)));
  });
  return [load, after(saves, fixed(null))];
}

export interface Tiers {
  /** The hot tree, for one round. */
  readonly hot: Code;
  /** The bytes of bytecode that the engine inlines into one function. */
  readonly inlining: number;
  /** Called when the kernel has not been worth it, with the routines whose code it took in. */
  readonly retire: (routines: Iterable<ProfiledRoutine>) => void;
}

/**
 * The routine's code, if it gains by a kernel. `sample` is the frame of a call, to guess types
 * from.
 */
export function kernelOf(routine: ProfiledRoutine, sample: Frame, tiers: Tiers): Code | undefined {
  const { loops } = planOf(routine.procedure);
  const count = routine.procedure.parameters.length;
  const types = sample.slice(0, count).map((value) => (loops ? typeOf(value) : "any"));
  const { outcome, repeats, gaps, homes, needed } = settled(routine, types);
  const gains = loops ? repeats : gaps === 0 && homes.floats >= LEAST_FLOATS;
  if (!outcome || !gains || homes.registers > MOST_REGISTERS) return undefined;
  routine.size = Math.max(routine.size, homes.slots);
  return cutToFit(tiers.inlining, () =>
    rooted(driving(routine, new Round(routine, needed, homes), tiers)),
  );
}

/** The code that follows the diagram above. */
function driving(routine: ProfiledRoutine, round: Round, { hot, retire }: Tiers): Code {
  const { slots, updated, paysEarly } = round.homes;
  const count = round.parameters.length;
  const [{ code: load }, { code: save }] = moves(round.parameters);
  const { code } = round.outcome as Part<RuntimeValue | undefined>;
  const run = apart(round.repeats ? rootedBatch(code) : rooted(code));
  const otherwise = apart(rooted(hot));
  const forget = clearing(updated);
  const state = { credit: CREDIT.atFirst as number, isRetired: false };

  /** Puts all back as it was when the round began. */
  const drop = (f: Frame): undefined => {
    for (const slot of updated.toReversed()) if (f[slot]) takeBack(f[slot] as ArrayVersion);
    const unspent = DOUBLES[STEPS_AT_START] - stepsLeft();
    if (paysEarly && unspent > 0) meter.run.reserve += unspent;
    for (let slot = count; slot < slots; slot++) f[slot] = null;
    save(f);
  };
  /**
   * The hot tree meets an error again, and gives it its place. Only a limit ends the run from here.
   */
  const failed = (thrown: unknown): undefined => {
    if (thrown !== GIVE_UP && !(isFailure(thrown) && thrown.fault.code !== "limit")) throw thrown;
    state.credit -= CREDIT.throwing;
  };
  /** Runs rounds until the result, the end of a batch, or one that must be dropped. */
  const batch: Code = (f) => {
    const { steps } = meter;
    let result: RuntimeValue | undefined;
    try {
      result = run(f);
    } catch (thrown) {
      failed(thrown);
    }
    // If the meter has been refilled, the count is lost, and the batch is taken to have paid for a
    // throw.
    const taken = meter.steps <= steps ? steps - meter.steps : CREDIT.throwing;
    state.credit = Math.min(state.credit + taken + 1, CREDIT.most);
    return result;
  };
  const runHotTree = (f: Frame): RuntimeValue | undefined => {
    state.credit -= CREDIT.leaving;
    if (state.credit < 0 && !state.isRetired) {
      state.isRetired = true;
      retire(round.routines);
    }
    const { room } = meter;
    meter.room = room - WEIGHT;
    const result = otherwise(f);
    meter.room = room;
    return result;
  };
  return (first) => {
    for (let f = first; !state.isRetired; ) {
      if (cannotBeTooDeep() && load(f)) {
        while (f.length < slots) f.push(null);
        forget(f);
        if (paysEarly) markSteps();
        let result = batch(f);
        for (; result === NEXT_ROUND; result = batch(f)) f = renewed(f);
        if (result !== undefined) return result;
        drop(f);
      }
      const result = runHotTree(f);
      if (result !== NEXT_ROUND) return result;
      if (state.isRetired) return routine.code(f);
    }
    return routine.code(first);
  };
}
