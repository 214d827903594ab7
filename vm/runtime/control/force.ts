// Computing lazy cells. A lazy cell's `head` is a producer, a closure that gives a list, another
// cell that it is to equal, or `null` from the moment its closure is called.

import { Closure, type Code, type Frame, List, Producer, type RuntimeValue } from "../values.js";
import { meter, pay } from "./budget.js";
import { fail } from "./failure.js";
import { newFrame } from "./frames.js";
import { drive, LEAST_WEIGHT, postpone, type Resumption, suspend } from "./machine.js";

/** The JavaScript frames that forcing takes, beside its caller's. */
const WEIGHT: number = LEAST_WEIGHT + 2;

let thunkCode: Code;

/** A cell whose closure has been called and has not returned. */
export interface UnfinishedThunk {
  readonly cell: List;
  readonly thunk: Closure;
}

let unfinished: UnfinishedThunk[] | undefined;

/** Gives a stack of them that is kept up from here on, for a REPL to put back after Ctrl-C. */
export function keepUnfinishedThunks(): UnfinishedThunk[] {
  unfinished ??= [];
  return unfinished;
}

/** Lets go of the cell's closure, so that a thunk can walk a stream in constant memory. */
function takeThunk(cell: List): Frame | undefined {
  const thunk = cell.head;
  if (thunk instanceof Closure) {
    const { captures, callable } = thunk;
    const { code, size, cost } = callable.whole;
    pay(cost);
    const frame = newFrame(size);
    for (let at = 0; at < captures.length; at++) frame[at] = captures[at];
    frame[captures.length] = null;
    unfinished?.push({ cell, thunk });
    cell.head = null;
    thunkCode = code;
    return frame;
  }
  if (thunk instanceof List) become(cell, thunk);
  else fail({ code: "fail", text: "this lazy list could not be computed in an earlier call" });
  return undefined;
}

/** If `list` is lazy too, `cell` takes over its work, so a chain of them needs no stack. */
function become(cell: List, list: List): void {
  if (unfinished !== undefined && unfinished.at(-1)?.cell === cell) unfinished.pop();
  cell.head = list.head;
  cell.tail = list.tail;
  if (list.tail === undefined) list.head = cell;
}

const afterThunk: Resumption = {
  slot: 1,
  caller: undefined,
  code: (frame: Frame): RuntimeValue | undefined => {
    become(frame[0] as List, frame[1] as List);
    frame[1] = null;
    return force(frame[0] as List);
  },
};

/** Gives the cell computed, or an equal one, unless the stack has to unwind first. */
export function force(cell: List): List | undefined {
  while (cell.tail === undefined) {
    if (cell.head instanceof Producer) return cell.head.fill(cell);
    const frame = takeThunk(cell);
    if (!frame) continue;
    const { room } = meter;
    meter.room = room - WEIGHT;
    const list = room < WEIGHT ? postpone(thunkCode, frame) : thunkCode(frame);
    meter.room = room;
    if (list === undefined) return suspend(afterThunk, [cell, null]);
    become(cell, list as List);
  }
  return cell;
}

const forceFirstSlot: Code = (frame: Frame): RuntimeValue | undefined => force(frame[0] as List);

/** Thrown through a builtin that met a lazy cell when the stack was too full to compute it, or the run paused. */
class Blocked {
  constructor(
    readonly cell: List,
    /** Whether the calls that compute it have been saved. */
    readonly isBegun: boolean,
  ) {}
}

/** What a builtin and the statements before it may take of the stack. */
const BUILTIN_WEIGHT = 200;

/** For builtins, which cannot be saved to the heap. Their callers must use `retryLater`. */
export function forceNow(cell: List): List {
  if (cell.tail !== undefined) return cell;
  if (cell.head instanceof Producer) return cell.head.fill(cell);
  const room = meter.room + meter.slack - BUILTIN_WEIGHT;
  if (room < BUILTIN_WEIGHT) throw new Blocked(cell, false);
  const list = drive(forceFirstSlot, [cell], room);
  if (list === undefined) throw new Blocked(cell, true);
  return list as List;
}

/** Unwinds, computes the cell that blocked a builtin, and then has `retry` start it afresh. */
export function retryLater(thrown: unknown, retry: Resumption, frame: Frame): undefined {
  if (!(thrown instanceof Blocked)) throw thrown;
  const { cell, isBegun } = thrown;
  if (!isBegun) postpone(forceFirstSlot, [cell]);
  const code = meter.run.scheduler?.replaying(cell, retry.code);
  return suspend(code ? { ...retry, code } : retry, frame);
}
