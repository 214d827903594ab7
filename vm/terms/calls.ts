// Terms that call Ginger code. The callee's frame is always built in a function of its own: an
// argument left in a local of the caller would stay alive for as long as the callee runs.
import { FAULTS } from "../../core/contract/faults.js";
import { NUMBER } from "../../core/contract/kinds.js";
import { meter, pay, payForRound } from "../runtime/control/budget.js";
import { type Caller, failAt, noteCaller } from "../runtime/control/failure.js";
import { newFrame } from "../runtime/control/frames.js";
import { postpone, type Resumption, suspend } from "../runtime/control/machine.js";
import { pairOf } from "../runtime/tuples.js";
import {
  type Callable,
  Closure,
  type Code,
  type Frame,
  kindOf,
  NEXT_ROUND,
  type Routine,
  type RuntimeValue,
  Site,
} from "../runtime/values.js";
import { assigning, type Framer } from "./frames.js";
import { clearing, type Locate, type Read, readAll } from "./term.js";

/** What a statement that waits for other code needs to know of its own call. */
export interface Waiting {
  /** The slots to let go of first. */
  readonly stale: readonly number[];
  /** The JavaScript frames that its own call has taken so far. */
  readonly weight: number;
  /** The routine that it is part of. */
  readonly owner: Routine;
  readonly caller: Caller;
}

/** Where a call's result goes, and what follows. A tail call has none. */
export interface Continuation {
  readonly slot: number;
  readonly next: Code;
}

/** How to go on after the stack has been unwound, which also left any loop. */
export function resumption({ slot, next }: Continuation, { owner, caller }: Waiting): Resumption {
  const code: Code = (f) => {
    const result = next(f);
    return result === NEXT_ROUND ? owner.code(f) : result;
  };
  return { slot, code, caller };
}

function enter(code: Code, frame: Frame, weight: number): RuntimeValue | undefined {
  const { room } = meter;
  if (room < weight) return postpone(code, frame);
  meter.room = room - weight;
  const result = code(frame);
  meter.room = room;
  return result;
}

/** Goes on after `call`, or saves the frame if the stack is unwinding. */
export function awaiting(call: Code, after: Continuation, waiting: Waiting): Code {
  const { slot, next } = after;
  const resume = resumption(after, waiting);
  const failed = (thrown: unknown): unknown => {
    noteCaller(thrown, waiting.caller);
    return thrown;
  };
  return (f) => {
    try {
      f[slot] = call(f);
    } catch (thrown) {
      throw failed(thrown);
    }
    return f[slot] === undefined ? suspend(resume, f) : next(f);
  };
}

/** A call of a known routine. */
export function calling(routine: Routine, framer: Framer, waiting: Waiting): Code {
  const { weight } = waiting;
  const clear = clearing(waiting.stale);
  return (f) => {
    const callee = framer(f);
    clear(f);
    pay(routine.cost);
    return enter(routine.code, callee, weight);
  };
}

/** The routine that serves a call with `count` arguments. */
export function routineFor(callable: Callable, count: number): Routine {
  return count > 1 && count === callable.arity ? callable.spread : callable.whole;
}

/** The code for the frame that `frameForValue` made last. */
let chosen: Code;

/** The frame for a call of `callee` with `a`, with `(a, b)`, or with the tuple `many`. */
function frameForValue(
  callee: Closure,
  site: RuntimeValue,
  a: RuntimeValue,
  b?: RuntimeValue,
  many?: RuntimeValue[],
): Frame {
  const { callable, captures } = callee;
  const count = many ? many.length : b === undefined ? 1 : 2;
  const routine = routineFor(callable, count);
  pay(routine.cost);
  chosen = routine.code;
  const frame = newFrame(routine.size);
  let at = 0;
  if (callable.takesSite) frame[at++] = site;
  for (; at < captures.length; at++) frame[at] = captures[at];
  if (routine === callable.whole) {
    frame[at] = many ?? (b === undefined ? a : pairOf(a, b));
  } else if (many) {
    for (const element of many) frame[at++] = element;
  } else {
    frame[at] = a;
    frame[at + 1] = b;
  }
  return frame;
}

/** A call of whatever `target` gives. */
export function applying(
  target: Read,
  args: readonly Read[],
  site: Locate,
  { stale, weight }: Waiting,
): Code {
  const [x, y] = args;
  const count = args.length;
  const clear = clearing(stale);
  const framer: Framer = (f) => {
    const callee = target(f);
    const many = count > 2 ? readAll(f, args) : undefined;
    const a = count > 2 ? null : x(f);
    const b = count === 2 ? y(f) : undefined;
    if (callee instanceof Closure) return frameForValue(callee, site(f) ?? null, a, b, many);
    const fault = kindOf(callee) & NUMBER ? FAULTS.numberCalled : FAULTS.notCallable;
    return failAt(site(f), fault, callee);
  };
  return (f) => {
    const callee = framer(f);
    clear(f);
    return enter(chosen, callee, weight);
  };
}

const NOWHERE: Site = new Site(undefined);

function frameForSlots(frame: Frame): Frame {
  const callee = frameForValue(frame[0] as Closure, NOWHERE, frame[1] as RuntimeValue);
  frame[1] = null;
  return callee;
}

/** Calls the closure in slot 0 with the value in slot 1, which it lets go of. */
export const callSlots: Code = (frame: Frame): RuntimeValue | undefined => {
  const callee = frameForSlots(frame);
  return chosen(callee);
};

/** A call of the routine by itself in tail position: the new arguments go into `slots`. */
export function repeating(slots: readonly number[], args: readonly Read[], waiting: Waiting): Code {
  const assign = assigning(slots, args, clearing(waiting.stale));
  const { owner } = waiting;
  return (f) => {
    assign(f);
    return payForRound(owner.cost) ? NEXT_ROUND : postpone(owner.code, f);
  };
}

/** Goes on as if by a tail call, so that a long run of statements cannot fill the stack. */
export function trampolining(next: Code, waiting: Waiting): Code {
  const { weight } = waiting;
  const { code } = resumption({ slot: 0, next }, waiting);
  return (f) => {
    pay(1);
    return meter.room < weight ? postpone(code, f) : enter(next, f, weight);
  };
}
