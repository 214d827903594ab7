// Deep recursion on a small JavaScript stack. Calls are JavaScript calls while there is room.
// When it runs out, each waiting call saves its frame and returns `undefined`, and `drive` goes
// on from the heap with an empty stack. A frame is saved at most once for each call it makes.
import { FAULTS } from "../../../core/contract/faults.js";
import type { Code, Frame, RuntimeValue } from "../values.js";
import { meter } from "./budget.js";
import { type Caller, fail, noteCaller } from "./failure.js";

/** About a third of Node's default stack; the rest is the host's. */
export const STACK_ROOM = 2000;

/** No call takes less room than this. */
export const LEAST_WEIGHT = 4;

/** Endless recursion through large frames must end before the heap does: this is 800 MB. */
const MOST_WAITING_SLOTS = 100_000_000;

/** How a saved call goes on: it is given a value in `slot`, and then `code` runs. */
export interface Resumption {
  readonly slot: number;
  readonly code: Code;
  /** What an error says of the call. */
  readonly caller: Caller | undefined;
}

/** The calls saved by the unwinding under way, innermost first: frame, resumption, … */
const unwound: (Frame | Resumption)[] = [];
let nextCode: Code | undefined;
let nextFrame: Frame | undefined;

/** Starts unwinding. `code` runs once the stack is empty. */
export function postpone(code: Code, frame: Frame): undefined {
  nextCode = code;
  nextFrame = frame;
}

/** Saves a call whose callee has begun to unwind. */
export function suspend(resumption: Resumption, frame: Frame): undefined {
  unwound.push(frame, resumption);
}

/** Forgets an unwinding that an error has cut short. */
export function abandon(): void {
  unwound.length = 0;
}

/** Gives what puts the postponed code back, after other runs have used the machine. */
export function setAside(): () => undefined {
  const [code, frame] = [nextCode as Code, nextFrame as Frame];
  nextFrame = undefined;
  return () => postpone(code, frame);
}

function runPostponed(): RuntimeValue | undefined {
  const frame = nextFrame as Frame;
  nextFrame = undefined;
  return (nextCode as Code)(frame);
}

export function makeRoom(room: number, depth: number): void {
  const { maxDepth } = meter.run.limits;
  if (depth > maxDepth) fail(FAULTS.tooDeep);
  const allowed = (maxDepth - depth) * LEAST_WEIGHT;
  meter.depth = depth;
  meter.room = Math.min(allowed, room);
  meter.slack = room - meter.room;
}

/** The calls that wait on the heap. */
export interface Saved {
  /** Outermost first: resumption, frame, … */
  readonly waiting: (Frame | Resumption)[];
  slots: number;
}

/** Goes on after the stack has been unwound, until no call waits or the run pauses. */
export function resume(saved: Saved, room: number, depth: number): RuntimeValue | undefined {
  try {
    return resumeEach(saved, room, depth);
  } catch (thrown) {
    const { waiting } = saved;
    let at = waiting.length - 2;
    while (at >= 0 && noteCaller(thrown, (waiting[at] as Resumption).caller)) at -= 2;
    throw thrown;
  }
}

/** If the run pauses, the unwinding goes on, with the calls that waited here among the saved. */
export function resumeAll(room: number, depth: number): RuntimeValue | undefined {
  const saved: Saved = { waiting: [], slots: 0 };
  const result = resume(saved, room, depth);
  while (saved.waiting.length > 0) unwound.push(saved.waiting.pop() as Frame | Resumption);
  return result;
}

function resumeEach(saved: Saved, room: number, depth: number): RuntimeValue | undefined {
  const { waiting } = saved;
  let result: RuntimeValue | undefined;
  while (result === undefined || waiting.length > 0) {
    if (result === undefined) {
      while (unwound.length > 0) {
        const [resumption, frame] = [unwound.pop() as Resumption, unwound.pop() as Frame];
        waiting.push(resumption, frame);
        saved.slots += frame.length;
      }
      if (saved.slots > MOST_WAITING_SLOTS) fail(FAULTS.tooDeep);
      if (meter.run.pausing) return undefined;
      makeRoom(room, depth + (waiting.length >> 1));
      result = runPostponed();
    } else {
      const frame = waiting.pop() as Frame;
      const { slot, code } = waiting.pop() as Resumption;
      saved.slots -= frame.length;
      frame[slot] = result;
      // Nothing here may keep the value alive, in case it is the head of a long stream.
      result = undefined;
      makeRoom(room, depth + (waiting.length >> 1));
      result = code(frame);
    }
  }
  return result;
}

/** Runs `code` to its result or a pause, however deep its calls go, with `room` JavaScript frames. */
export function drive(code: Code, frame: Frame, room: number): RuntimeValue | undefined {
  const { room: outerRoom, slack, depth } = meter;
  try {
    makeRoom(room, depth);
    const result = code(frame);
    return result !== undefined ? result : resumeAll(room, depth);
  } catch (thrown) {
    abandon();
    throw thrown;
  } finally {
    meter.room = outerRoom;
    meter.slack = slack;
    meter.depth = depth;
  }
}
