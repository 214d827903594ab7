// Terms that put values into slots and then go on with the rest of the call.
import type { BuiltinName } from "../core/builtins.js";
import { argumentFault, FAULTS } from "../core/faults.js";
import { meter } from "./budget.js";
import { type Continuation, resumption, type Waiting } from "./calls.js";
import { failAt } from "./failure.js";
import { force, retryLater } from "./force.js";
import { entriesOf } from "./lists.js";
import { type Resumption, suspend } from "./machine.js";
import { clear, codeTerm, proceed, read, siteIn, type Term } from "./term.js";
import { type Frame, Keyed, List, type Value } from "./values.js";

/** Stores one value after the other, so a later one may read an earlier one's slot. */
export function storeTerm(slots: readonly number[], values: readonly Term[], next: Term): Term {
  return codeTerm((frame) => {
    storeAll(frame, slots, values);
    return proceed(frame, next);
  });
}

function storeAll(frame: Frame, slots: readonly number[], values: readonly Term[]): void {
  for (let at = 0; at < slots.length; at++) frame[slots[at]] = read(frame, values[at]);
}

export interface Unpacking {
  readonly size: number;
  readonly indexes: readonly number[];
  readonly slots: readonly number[];
}

function unpackInto(frame: Frame, source: Term, unpacking: Unpacking, site?: Term): void {
  const { size, indexes, slots } = unpacking;
  const tuple = read(frame, source);
  if (!Array.isArray(tuple) || tuple.length !== size) {
    failAt(siteIn(frame, site), FAULTS.unpackSize, tuple, size);
  }
  for (let at = 0; at < slots.length; at++) frame[slots[at]] = tuple[indexes[at]];
}

export function unpackTerm(source: Term, unpacking: Unpacking, next: Term, site?: Term): Term {
  return codeTerm((frame) => {
    unpackInto(frame, source, unpacking, site);
    return proceed(frame, next);
  });
}

/** For an expression that may compute lazy cells: `!eq`, `!show`, a look-up by any key. */
export function forcingTerm(value: Term, { slot, next }: Continuation, waiting: Waiting): Term {
  const store = (frame: Frame): boolean => {
    try {
      frame[slot] = read(frame, value);
      return true;
    } catch (thrown) {
      retryLater(thrown, again, frame);
      return false;
    }
  };
  const term = codeTerm((frame) => (store(frame) ? proceed(frame, next) : undefined));
  const again: Resumption = resumption(slot, term, waiting.owner);
  return term;
}

export function openTerm(
  source: Term,
  builtin: BuiltinName,
  site: Term | undefined,
  { slot, next }: Continuation,
  { stale, weight, owner }: Waiting,
): Term {
  const resume = resumption(slot, next, owner);
  const asList = (frame: Frame, seq: Value): List =>
    seq instanceof Keyed
      ? entriesOf(seq)
      : failAt(siteIn(frame, site), argumentFault(builtin, 0, 1), seq);
  const load = (frame: Frame): List["tail"] => {
    const seq = read(frame, source);
    const list = seq instanceof List ? seq : asList(frame, seq);
    frame[slot] = list;
    return list.tail;
  };
  const compute = (frame: Frame): boolean => {
    clear(frame, stale);
    const { room } = meter;
    meter.room = room - weight;
    const done = force(frame[slot] as List) !== undefined;
    meter.room = room;
    return done;
  };

  // Nearly always, the next thing asked is whether the list is empty.
  const [test, empty, filled] = next.shape?.name === "if" ? next.shape.inputs : [];
  const fused = test?.shape?.name === "_isEmpty" && test.shape.inputs[0].slot === slot;
  const [whenEmpty, whenFilled] = fused ? [empty, filled] : [next, next];
  return codeTerm((frame) => {
    if (load(frame) === undefined && !compute(frame)) return suspend(resume, frame);
    return proceed(frame, (frame[slot] as List).tail === null ? whenEmpty : whenFilled);
  });
}
