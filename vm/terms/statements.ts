// Terms that put values into slots and then go on with the rest of the call.
import type { BuiltinName } from "../../core/builtins/builtins.js";
import { argumentFault, FAULTS } from "../../core/contract/faults.js";
import { meter } from "../runtime/control/budget.js";
import { failAt } from "../runtime/control/failure.js";
import { force, retryLater } from "../runtime/control/force.js";
import { type Resumption, suspend } from "../runtime/control/machine.js";
import { entriesOf } from "../runtime/lists.js";
import {
  ArrayVersion,
  type Code,
  type Frame,
  Keyed,
  List,
  type RuntimeValue,
} from "../runtime/values.js";
import { type Continuation, resumption, type Waiting } from "./calls.js";
import { clearing, type Effect, type Locate, nothing, type Read } from "./term.js";

export function storing(value: Read, { slot, next }: Continuation): Code {
  return (f) => {
    f[slot] = value(f);
    return next(f);
  };
}

export interface Unpacking {
  readonly size: number;
  readonly indexes: readonly number[];
  readonly slots: readonly number[];
}

type Copy = (frame: Frame, tuple: RuntimeValue[]) => void;

/** Copies elements into slots. */
function copying(slots: readonly number[], indexes: readonly number[]): Copy {
  const [i, j] = slots;
  const [m, n] = indexes;
  if (slots.length === 0) return nothing;
  if (slots.length === 1) {
    return (f, tuple) => {
      f[i] = tuple[m];
    };
  }
  if (slots.length === 2) {
    return (f, tuple) => {
      f[i] = tuple[m];
      f[j] = tuple[n];
    };
  }
  if (slots.length > 8) {
    return (f, tuple) => {
      for (let at = 0; at < slots.length; at++) f[slots[at]] = tuple[indexes[at]];
    };
  }
  const [a, b, c, d] = [0, 2, 4, 6].map((at) =>
    copying(slots.slice(at, at + 2), indexes.slice(at, at + 2)),
  );
  return (f, tuple) => {
    a(f, tuple);
    b(f, tuple);
    c(f, tuple);
    d(f, tuple);
  };
}

export function unpacking(source: Read, pattern: Unpacking, site: Locate, next: Code): Code {
  const { size } = pattern;
  const copy = copying(pattern.slots, pattern.indexes);
  const unpack: Effect = (f) => {
    const tuple = source(f);
    if (Array.isArray(tuple) && tuple.length === size) copy(f, tuple);
    else failAt(site(f), FAULTS.unpackSize, tuple, size);
  };
  return (f) => {
    unpack(f);
    return next(f);
  };
}

/** For an expression that may compute lazy cells: `!eq`, `!show`, a look-up by any key. */
export function restartable(value: Read, { slot, next }: Continuation, waiting: Waiting): Code {
  const store = (f: Frame): boolean => {
    try {
      f[slot] = value(f);
      return true;
    } catch (thrown) {
      retryLater(thrown, retry, f);
      return false;
    }
  };
  const code: Code = (f) => (store(f) ? next(f) : undefined);
  const retry: Resumption = resumption({ slot, next: code }, waiting);
  return code;
}

/** Puts a seq into a slot as a list whose first cell is computed. */
export function opening(
  source: Read,
  builtin: BuiltinName,
  site: Locate,
  after: Continuation,
  waiting: Waiting,
): Code {
  const { stale, weight } = waiting;
  const { slot, next } = after;
  const resume = resumption(after, waiting);
  const clear = clearing(stale);
  const asList = (f: Frame, seq: RuntimeValue): List =>
    seq instanceof Keyed || seq instanceof ArrayVersion
      ? entriesOf(seq)
      : failAt(site(f), argumentFault(builtin, 0, 1), seq);
  const load = (f: Frame): List["tail"] => {
    const seq = source(f);
    const list = seq instanceof List ? seq : asList(f, seq);
    f[slot] = list;
    return list.tail;
  };
  const compute = (f: Frame): boolean => {
    clear(f);
    const { room } = meter;
    meter.room = room - weight;
    f[slot] = force(f[slot] as List);
    meter.room = room;
    return f[slot] !== undefined;
  };
  return (f) => (load(f) !== undefined || compute(f) ? next(f) : suspend(resume, f));
}
