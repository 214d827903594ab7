// Remembers the calls of each graph that may yet be shown, and lets go of all the others.
import type { Lambda, Node } from "../../core/resolve/operations.js";
import { type Seen, sketched } from "./sketch.js";

/** Where a result will be. A tail call takes over its caller's, since the two give the same. */
export class Result {
  value: Seen | undefined = undefined;
  /** Whether it has a value, or an error has passed it. */
  isOver: boolean = false;
  /** Whether a call that was recorded works on it, or did before it made a tail call. */
  isAwaited: boolean = false;
  /** The call that is working on it, if that is being recorded. */
  call: Call | undefined = undefined;
}

export interface Call {
  readonly history: History;
  /** The captures, then the argument. */
  parameters: Seen[];
  /** What each operation gave; for a tail call, where that will be. */
  readonly values: Map<Node, Seen | Result>;
  readonly result: Result;
  /** The nearest call of the same graph that waits for this one, and how many do. */
  readonly outer: Call | undefined;
  readonly depth: number;
}

export class History {
  count: number = 0;
  /** The last to begin. */
  latest: Call | undefined = undefined;
  /** The last that no other call of this graph led to. */
  outermost: Call | undefined = undefined;
  /** The innermost that `thrown` has ended. */
  failed: { readonly call: Call; readonly thrown: unknown } | undefined = undefined;

  constructor(readonly lambda: Lambda) {}
}

/** Of the calls of one graph that wait for each other, only so many are remembered. */
const MOST_WAITING = 1000;

/** Values stay as they are for a while, so that a lazy list is shown with what was computed later. */
const MOST_UNSKETCHED = 20_000;

export class Recorder {
  /** The result of the tail call that is about to begin. */
  handedOn: Result | undefined = undefined;
  private thrown: unknown = undefined;
  private readonly unsketched: Set<Call> = new Set();
  private readonly unsketchedResults: Set<Result> = new Set();

  begin(history: History, result: Result, parameters: Seen[]): Call {
    let outer = history.latest;
    let isOutermost = true;
    for (; outer && (outer.result.isOver || outer.result === result); outer = outer.outer) {
      isOutermost &&= outer.result !== result;
    }
    if (outer && outer.depth >= MOST_WAITING) {
      outer.result.call = undefined;
      outer = outer.outer;
    }
    const call = {
      history,
      parameters,
      values: new Map(),
      result,
      outer,
      depth: outer ? outer.depth + 1 : 0,
    };
    result.isAwaited = true;
    result.call = call;
    history.count++;
    history.latest = call;
    if (isOutermost && !outer) history.outermost = call;
    this.touch(call);
    return call;
  }

  note(call: Call, node: Node, value: Seen | Result): void {
    call.values.set(node, value);
    this.touch(call);
  }

  finish(result: Result, value: Seen): void {
    this.handedOn = undefined;
    if (result.isOver) return;
    result.value = value;
    result.isOver = true;
    // Calls that ended in a tail call hold only this, and may have been sketched long ago.
    if (result.isAwaited) this.unsketchedResults.add(result);
    if (this.unsketchedResults.size > MOST_UNSKETCHED) this.letGo();
  }

  fail(result: Result, call: Call | undefined, thrown: unknown): void {
    result.isOver = true;
    this.handedOn = undefined;
    this.thrown = thrown;
    if (call?.parameters.length && call.history.failed?.thrown !== thrown)
      call.history.failed = { call, thrown };
  }

  /** Replaces the values that it holds with sketches. */
  letGo(): void {
    for (const call of this.unsketched) {
      const { history, result, values } = call;
      const mayBeShown =
        (!result.isOver && result.call === call) ||
        [history.latest, history.outermost, history.failed?.call].includes(call);
      call.parameters = mayBeShown ? call.parameters.map((value) => sketched(value)) : [];
      if (!mayBeShown) values.clear();
      for (const [node, value] of values)
        if (!(value instanceof Result)) values.set(node, sketched(value));
    }
    for (const result of this.unsketchedResults) result.value = sketched(result.value as Seen);
    this.unsketched.clear();
    this.unsketchedResults.clear();
  }

  /** After an error, the innermost call that it ended. Else the last, or the one from outside. */
  shownOf(history: History, hasFailed: boolean, isProgram: boolean): Call | undefined {
    if (hasFailed) {
      if (history.failed && history.failed.thrown === this.thrown) return history.failed.call;
      let call = history.latest;
      while (call?.result.isOver) call = call.outer;
      if (call && call.parameters.length > 0) return call;
    }
    return isProgram ? history.outermost : history.latest;
  }

  private touch(call: Call): void {
    if (this.unsketched.add(call).size > MOST_UNSKETCHED) this.letGo();
  }
}
