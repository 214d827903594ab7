// Terms that call Ginger code. The callee's frame is always built in a function of its own: an
// argument left in a local of the caller would stay alive for as long as the callee runs.
import { FAULTS } from "../core/faults.js";
import { NUMBER } from "../core/kinds.js";
import { meter, pay, refill } from "./budget.js";
import { failAt } from "./failure.js";
import { newFrame, postpone, type Resumption, suspend } from "./machine.js";
import { clear, codeTerm, proceed, read, readAll, siteIn, type Term } from "./term.js";
import {
  Closure,
  type Code,
  type Frame,
  kindOf,
  type Routine,
  Site,
  type Value,
} from "./values.js";

/** What the body of a loop gives when it has put the next round's arguments in its frame. */
const AGAIN: Value = new Site(undefined);

/** What a statement that waits for other code needs to know of its own call. */
export interface Waiting {
  /** The slots to let go of first. */
  readonly stale: readonly number[];
  /** The JavaScript frames that its own call has taken so far. */
  readonly weight: number;
  /** The routine that it is part of. */
  readonly owner: Routine;
}

/** How to go on with `next` after the stack has been unwound, which also left any loop. */
export function resumption(slot: number, next: Term, owner: Routine): Resumption {
  const code: Code = (frame) => {
    const result = proceed(frame, next);
    return result === AGAIN ? owner.code(frame) : result;
  };
  return { slot, code };
}

function charge(cost: number): void {
  meter.steps -= cost;
  if (meter.steps < 0) refill();
}

function enter(code: Code, frame: Frame, weight: number): Value | undefined {
  const { room } = meter;
  if (room < weight) return postpone(code, frame);
  meter.room = room - weight;
  const result = code(frame);
  meter.room = room;
  return result;
}

/** Where a call's result goes, and what follows. A tail call has none. */
export interface Continuation {
  readonly slot: number;
  readonly next: Term;
}

function frameOf(frame: Frame, size: number, args: readonly Term[]): Frame {
  const count = args.length;
  const a = read(frame, args[0]);
  const b = count > 1 ? read(frame, args[1]) : undefined;
  const c = count > 2 ? read(frame, args[2]) : undefined;
  const d = count > 3 ? read(frame, args[3]) : undefined;
  const callee = newFrame(size, a, b, c, d);
  for (let at = 4; at < count; at++) callee[at] = read(frame, args[at]);
  return callee;
}

export function callTerm(
  routine: Routine,
  args: readonly Term[],
  { stale, weight, owner }: Waiting,
  after: Continuation | undefined,
): Term {
  if (!after) {
    return codeTerm((frame) => {
      const callee = frameOf(frame, routine.size, args);
      clear(frame, stale);
      charge(routine.cost);
      return enter(routine.code, callee, weight);
    });
  }
  const { slot, next } = after;
  const resume = resumption(slot, next, owner);
  return codeTerm((frame) => {
    const callee = frameOf(frame, routine.size, args);
    clear(frame, stale);
    charge(routine.cost);
    frame[slot] = enter(routine.code, callee, weight);
    return frame[slot] === undefined ? suspend(resume, frame) : proceed(frame, next);
  });
}

/** The code for the frame that `frameForValue` made last. */
let chosen: Code;

/** The frame for a call of `callee` with `a`, with `(a, b)`, or with the tuple `many`. */
function frameForValue(callee: Closure, site: Value, a: Value, b?: Value, many?: Value[]): Frame {
  const { callable, captures } = callee;
  const count = many ? many.length : b === undefined ? 1 : 2;
  const spread = count > 1 && count === callable.arity;
  const routine = spread ? callable.spread : callable.whole;
  charge(routine.cost);
  chosen = routine.code;
  const frame = newFrame(routine.size, site);
  let at = callable.takesSite ? 1 : 0;
  for (; at < captures.length; at++) frame[at] = captures[at];
  if (!spread) {
    frame[at] = many ?? (b === undefined ? a : [a, b]);
  } else if (many) {
    for (const element of many) frame[at++] = element;
  } else {
    frame[at] = a;
    frame[at + 1] = b;
  }
  return frame;
}

function frameForApply(frame: Frame, target: Term, args: readonly Term[], site?: Term): Frame {
  const callee = read(frame, target);
  const many = args.length > 2 ? readAll(frame, args) : undefined;
  const a = many ? null : read(frame, args[0]);
  const b = args.length === 2 ? read(frame, args[1]) : undefined;
  if (callee instanceof Closure) {
    const where = callee.callable.takesSite ? siteIn(frame, site) : undefined;
    return frameForValue(callee, where ?? null, a, b, many);
  }
  const fault = kindOf(callee) & NUMBER ? FAULTS.numberCalled : FAULTS.notCallable;
  return failAt(siteIn(frame, site), fault, callee);
}

export function applyTerm(
  [target, ...args]: readonly Term[],
  site: Term | undefined,
  { stale, weight, owner }: Waiting,
  after: Continuation | undefined,
): Term {
  const call: Code = (frame) => {
    const callee = frameForApply(frame, target, args, site);
    clear(frame, stale);
    return enter(chosen, callee, weight);
  };
  if (!after) return codeTerm(call);
  const { slot, next } = after;
  const resume = resumption(slot, next, owner);
  return codeTerm((frame) => {
    const callee = frameForApply(frame, target, args, site);
    clear(frame, stale);
    frame[slot] = enter(chosen, callee, weight);
    return frame[slot] === undefined ? suspend(resume, frame) : proceed(frame, next);
  });
}

const NOWHERE: Site = new Site(undefined);

function frameForSlots(frame: Frame): Frame {
  const callee = frameForValue(frame[0] as Closure, NOWHERE, frame[1] as Value);
  frame[1] = undefined;
  return callee;
}

/** Calls the closure in slot 0 with the value in slot 1, which it lets go of. */
export const callSlots: Code = (frame: Frame): Value | undefined => {
  const callee = frameForSlots(frame);
  return chosen(callee);
};

/** A call of the routine by itself in tail position: the new arguments go into `slots`. */
export function againTerm(
  slots: readonly number[],
  args: readonly Term[],
  stale: readonly number[],
): Term {
  const [i, j, k, l] = slots;
  const [w, x, y, z] = args;
  const count = slots.length;
  if (count === 0 || count > 4) {
    return codeTerm((f) => {
      const values = readAll(f, args);
      for (let at = 0; at < count; at++) f[slots[at]] = values[at];
      clear(f, stale);
      return AGAIN;
    });
  }
  return codeTerm((f) => {
    const a = read(f, w);
    if (count > 1) {
      const b = read(f, x);
      if (count > 2) {
        const c = read(f, y);
        if (count > 3) f[l] = read(f, z);
        f[k] = c;
      }
      f[j] = b;
    }
    f[i] = a;
    clear(f, stale);
    return AGAIN;
  });
}

export function loop(body: Term, cost: number): Code {
  return (frame) => {
    for (;;) {
      const result = proceed(frame, body);
      if (result !== AGAIN) return result;
      charge(cost);
    }
  };
}

/** Goes on as if by a tail call, so that a long run of statements cannot fill the stack. */
export function bounceTerm(next: Term, { weight, owner }: Waiting): Term {
  const { code } = resumption(0, next, owner);
  const direct: Code = (frame) => proceed(frame, next);
  return codeTerm((frame) => {
    pay(1);
    return meter.room < weight ? postpone(code, frame) : enter(direct, frame, weight);
  });
}
