// Orders the tests of a `!match` so that none is made twice. It follows the arms in turn, as a run
// would, and remembers each answer: a test whose answer is known on a path is left out of it.
import type { ValueEdge } from "../value.js";
import type { Test } from "./patterns.js";

/** The decision after the first test that passes, else an arm; past the last arm, none fits. */
export interface Decision {
  readonly branches: readonly { readonly test: Test; readonly passed: Decision }[];
  readonly otherwise: number;
}

export interface Decided {
  /** Missing if it would be too large, as a tree can be exponential in its arms. */
  readonly tree: Decision | undefined;
  /** How many paths end in each arm. Without a tree, 0 only if that is plain. */
  readonly arrivals: readonly number[];
}

/** Far inside `MAX_BLOCK_DEPTH`, past which a function is scheduled in a slower way. */
const MOST_NESTED = 40;
/** For each test that is written: how many the tree may hold, and how many may be looked at. */
const MOST_COPIES = 8;
const MOST_LOOKS = 200;

class TooLarge {}

class Decider {
  readonly arrivals: number[];
  private readonly answers: Map<ValueEdge, boolean> = new Map();
  private readonly shapes: Map<ValueEdge, string> = new Map();
  private copies: number;
  private looks: number;

  constructor(private readonly arms: readonly (readonly Test[])[]) {
    const written = arms.reduce((sum, tests) => sum + tests.length + 1, 0);
    this.arrivals = arms.map(() => 0);
    this.copies = MOST_COPIES * written;
    this.looks = MOST_LOOKS * written;
  }

  from(first: number, depth: number): Decision {
    const branches: Decision["branches"][number][] = [];
    let arm = first;
    while (arm < this.arms.length) {
      const test = this.nextTest(this.arms[arm]);
      if (test === true) break;
      if (test === false) {
        arm++;
        continue;
      }
      if (--this.copies < 0 || depth > MOST_NESTED) throw new TooLarge();
      const { edge, wanted, shows } = test;
      this.answers.set(edge, wanted);
      if (shows) this.shapes.set(shows.subject, shows.shape);
      branches.push({ test, passed: this.from(arm, depth + 1) });
      if (shows) this.shapes.delete(shows.subject);
      this.answers.set(edge, !wanted);
    }
    for (const { test } of branches) this.answers.delete(test.edge);
    if (arm < this.arms.length) this.arrivals[arm]++;
    return { branches, otherwise: arm };
  }

  /** The arm's first open test, or whether it fits. A test that can be seen is never passed over. */
  private nextTest(tests: readonly Test[]): Test | boolean {
    let open: Test | undefined;
    for (const test of tests) {
      if (--this.looks < 0) throw new TooLarge();
      const passes = this.passes(test);
      if (passes === false) return false;
      if (passes) continue;
      open ??= test;
      if (test.visible) break;
    }
    return open ?? true;
  }

  private passes({ edge, wanted, shows }: Test): boolean | undefined {
    const shape = shows && this.shapes.get(shows.subject);
    if (shape !== undefined) return shape === shows?.shape;
    return this.answers.has(edge) ? this.answers.get(edge) === wanted : undefined;
  }
}

export function decide(arms: readonly (readonly Test[])[]): Decided {
  const decider = new Decider(arms);
  try {
    return { tree: decider.from(0, 0), arrivals: decider.arrivals };
  } catch (thrown) {
    if (!(thrown instanceof TooLarge)) throw thrown;
    const last = arms.findIndex((tests) => tests.length === 0);
    return { tree: undefined, arrivals: arms.map((_, at) => Number(last < 0 || at <= last)) };
  }
}
