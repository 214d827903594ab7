// A kernel is a third tree, for a hot loop or a function of floats. It takes its callees in, keeps
// numbers in registers with no box, and handles only the types that the cold trees met. At anything
// else, errors included, it drops the round, and the usual tree runs that one. So it gives the same
// results in the same steps.
import { planOf } from "../plan/plan.js";
import { takeBack } from "../runtime/arrays.js";
import { meter, stepsLeft } from "../runtime/control/budget.js";
import { isFailure } from "../runtime/control/failure.js";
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

/** With this much stack, no call that a kernel takes in could have been too deep. */
const LEAST_ROOM: number = 110 * (MOST_NESTED + 1);

/**
 * A kernel earns credit by the steps that it takes, and is retired when it has none. Leaving it
 * costs about the time that the first of these many steps save, and throwing the second.
 */
const CREDIT = { leaving: 10, throwing: 300, atFirst: 5000, most: 30_000 } as const;

/** The JavaScript frames that lie under the usual tree when a kernel calls it. */
const WEIGHT = 4;

/** A function that does not loop gains only by the floats that it need not box. */
const LEAST_FLOATS = 3;

/** With types for the parameters that hold in every round. */
function settled(routine: ProfiledRoutine, types: readonly Type[]): Round {
  const round = new Round(routine, types);
  return round.needed.every((type, at) => type === types[at])
    ? round
    : settled(routine, round.needed);
}

function holds(type: Type, slot: number): Part<boolean> {
  if (type === "int") return leaf((f) => Number.isSafeInteger(f[slot]), 25);
  if (type === "long")
    return leaf((f) => typeof f[slot] === "bigint" || Number.isSafeInteger(f[slot]), 40);
  return leaf((f) => {
    const value = f[slot];
    return typeof value === "number" ? !Number.isSafeInteger(value) : value instanceof WholeFloat;
  }, 45);
}

/** What moves the numbers among the parameters into their registers if they fit, and back. */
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
  /** The usual tree, for one round. */
  readonly usual: Code;
  /** The bytes of bytecode that the engine inlines into one function. */
  readonly inlining: number;
  /** Called when the kernel has not been worth it, with all whose code it took in. */
  readonly retire: (routines: Iterable<ProfiledRoutine>) => void;
}

/** The routine's code, if it gains by a kernel. `sample` holds arguments of the usual types. */
export function kernelOf(routine: ProfiledRoutine, sample: Frame, tiers: Tiers): Code | undefined {
  const { loops } = planOf(routine.procedure);
  const count = routine.procedure.parameters.length;
  cutToFit(Number.POSITIVE_INFINITY);
  const types = sample.slice(0, count).map((value) => (loops ? typeOf(value) : "any"));
  const { outcome, repeats, gaps, homes, needed } = settled(routine, types);
  const gains = loops ? repeats : gaps === 0 && homes.floats >= LEAST_FLOATS;
  if (!outcome || !gains || homes.registers > MOST_REGISTERS) return undefined;
  cutToFit(0.85 * tiers.inlining);
  routine.size = Math.max(routine.size, homes.slots);
  return rooted(driving(routine, new Round(routine, needed, homes), tiers));
}

function driving(routine: ProfiledRoutine, round: Round, { usual, retire }: Tiers): Code {
  const { slots, updated, paysEarly } = round.homes;
  const count = round.parameters.length;
  const [{ code: load }, { code: save }] = moves(round.parameters);
  const { code } = round.outcome as Part<RuntimeValue | undefined>;
  const run = apart(round.repeats ? rootedBatch(code) : rooted(code));
  const otherwise = apart(rooted(usual));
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
  const failed = (thrown: unknown): undefined => {
    if (thrown !== GIVE_UP && !(isFailure(thrown) && thrown.fault.code !== "limit")) throw thrown;
    state.credit -= CREDIT.throwing;
  };
  const batch: Code = (f) => {
    const { steps } = meter;
    let result: RuntimeValue | undefined;
    try {
      result = run(f);
    } catch (thrown) {
      failed(thrown);
    }
    // A new slice of steps hides how many were taken.
    const taken = meter.steps <= steps ? steps - meter.steps : CREDIT.throwing;
    state.credit = Math.min(state.credit + taken + 1, CREDIT.most);
    return result;
  };
  const left = (f: Frame): RuntimeValue | undefined => {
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
      if (meter.room >= LEAST_ROOM && load(f)) {
        while (f.length < slots) f.push(null);
        forget(f);
        if (paysEarly) markSteps();
        let result = batch(f);
        for (; result === NEXT_ROUND; result = batch(f)) f = renewed(f);
        if (result !== undefined) return result;
        drop(f);
      }
      const result = left(f);
      if (result !== NEXT_ROUND) return result;
      if (state.isRetired) return routine.code(f);
    }
    return routine.code(first);
  };
}
