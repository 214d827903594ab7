// What the scheduler knows, at one point of the code, of the edges evaluated on the way there.

import type { Node } from "../resolve/operations.js";
import type { Block, If, Operand, Unpack, Variable } from "./code.js";

/** Evaluated on every path to here. */
export interface Known {
  readonly certain: true;
  readonly operand: Operand;
  /** The statement that took this tuple apart. */
  readonly unpack?: Unpack;
}

/** Evaluated inside an earlier `if`. It becomes one of that `if`'s results once it is needed. */
interface Behind {
  readonly certain: boolean;
  readonly branch: If;
  readonly arms: readonly [State | undefined, State | undefined];
  /** For where it may be unset, and for where it is known not to be. */
  readonly results: [Variable | undefined, Variable | undefined];
}

export type State = Known | Behind;

function isKnown(state: State): state is Known {
  return Object.hasOwn(state, "operand");
}

/** What one arm of an `if` added. */
export type Additions = Map<Node, State>;

/** How many `if`s back the reasoning about untaken arms looks. */
const MOST_LOOKBACK = 8;

export class Evaluated {
  private readonly states: Map<Node, State> = new Map();
  private readonly undo: [Node, State | undefined][] = [];
  private openArms: number = 0;
  /** Arms that cannot have run on the way to here. */
  private readonly untaken: Block[] = [];
  /** The `if` that gives each variable. */
  private readonly choices: Map<Operand, If> = new Map();

  constructor(private readonly newVariable: () => Variable) {}

  /** How many nodes something is known of. */
  get size(): number {
    return this.states.size;
  }

  /** Nothing if the node cannot have been evaluated. */
  stateOf(node: Node): State | undefined {
    const state = this.states.get(node);
    return state && this.isRuledOut(state, MOST_LOOKBACK) ? undefined : state;
  }

  set(node: Node, state: State): void {
    if (this.openArms > 0) this.undo.push([node, this.states.get(node)]);
    this.states.set(node, state);
  }

  /** Whether every path that can lead here has evaluated it. */
  isCertain(state: State | undefined, lookback: number = MOST_LOOKBACK): boolean {
    if (!state || isKnown(state) || state.certain) return state !== undefined;
    if (lookback === 0 || this.untaken.length === 0) return false;
    return state.arms.every(
      (arm, side) =>
        this.untaken.includes(state.branch.arms[side]) || this.isCertain(arm, lookback - 1),
    );
  }

  /** The value, which is `unset` on the paths that have not evaluated it. */
  operandOf(state: State | undefined, isCertain: boolean = this.isCertain(state)): Operand {
    if (!state) return { kind: "unset", isUnread: isCertain };
    if (isKnown(state)) return state.operand;
    const { branch, arms, results } = state;
    const use = Number(isCertain || state.certain);
    if (!results[use]) {
      const operands = arms.map((arm) => this.operandOf(arm, isCertain));
      results[use] = this.newVariable();
      branch.results.push(results[use]);
      branch.arms[0].results.push(operands[0]);
      branch.arms[1].results.push(operands[1]);
    }
    return results[use];
  }

  /** Runs `schedule` for one arm, and takes back what it learnt. */
  within(schedule: () => void): Additions {
    const { length: undoMark } = this.undo;
    const { length: untakenMark } = this.untaken;
    this.openArms++;
    schedule();
    this.openArms--;
    const additions: Additions = new Map();
    while (this.undo.length > undoMark) {
      const [node, before] = this.undo.pop() as [Node, State | undefined];
      if (!additions.has(node)) additions.set(node, this.states.get(node) as State);
      if (before) this.states.set(node, before);
      else this.states.delete(node);
    }
    this.untaken.length = untakenMark;
    return additions;
  }

  /** Records what the arms of `branch` evaluated. A cheap node is simply evaluated again. */
  merge(branch: If, added: readonly Additions[], isCheap: (node: Node) => boolean): void {
    this.choices.set(branch.results[0], branch);
    for (const node of new Set([...added[0].keys(), ...added[1].keys()])) {
      const before = this.stateOf(node);
      if (before?.certain) continue;
      const arms = [added[0].get(node) ?? before, added[1].get(node) ?? before] as const;
      const certain = arms.every((arm) => arm?.certain);
      if (certain || !isCheap(node))
        this.set(node, { certain, branch, arms, results: [undefined, undefined] });
    }
  }

  /**
   * For the rest of this arm, `state` is known to be unset. That rules out the arms that set it,
   * so what only they evaluated need not be kept alive in case it is wanted here.
   */
  assumeUnset(state: State | undefined, lookback: number = MOST_LOOKBACK): void {
    if (!state || isKnown(state) || lookback === 0) return;
    state.arms.forEach((arm, side) => {
      if (arm?.certain) this.untaken.push(state.branch.arms[side]);
      else this.assumeUnset(arm, lookback - 1);
    });
  }

  /**
   * For the rest of this arm, `condition` is known to be true, or false. In `a and b ? x : y`, that
   * tells `x` that all which `b` evaluates is ready.
   */
  assumeTruth(condition: Operand, holds: boolean, lookback: number = MOST_LOOKBACK): void {
    const arms = lookback > 0 ? (this.choices.get(condition)?.arms ?? []) : [];
    const barred = arms.filter(
      ({ results: [given] }) => given.kind === "bool" && given.value !== holds,
    );
    this.untaken.push(...barred);
    for (const arm of arms)
      if (barred.length > 0 && !barred.includes(arm))
        this.assumeTruth(arm.results[0], holds, lookback - 1);
  }

  private isRuledOut(state: State | undefined, lookback: number): boolean {
    if (!state) return true;
    if (state.certain || lookback === 0 || this.untaken.length === 0) return false;
    return state.arms.every(
      (arm, side) =>
        this.untaken.includes(state.branch.arms[side]) || this.isRuledOut(arm, lookback - 1),
    );
  }
}
