// Lays a procedure out as a graph of steps. A step's inputs are its operands and then the step
// that follows it, so the two arms of an `if` share the edge of whatever comes after them.

import type { Operand, Procedure, Statement, Variable } from "../../core/code.js";
import { findLastUses, type LastUses } from "../../core/last-uses.js";
import type { Constant } from "../../core/operations.js";
import { own } from "../../gg/own.js";
import { type Edge, tupleOut, valueOut } from "../../graph/edge.js";
import type { Hashable } from "../../graph/hash.js";
import { LEAST_WEIGHT } from "../runtime/machine.js";
import { Flatness } from "./flatness.js";
import { type Input, type NestedBlock, type NestedStatement, nest } from "./nesting.js";
import { Slots } from "./slots.js";

/** A slot's number, or a constant. */
export type Leaf = number | Constant;

/** Each step is equal only to itself. */
export interface Step extends Hashable {
  readonly role: "expression" | "statement" | "forcing" | "store" | "again" | "bounce";
  readonly statement?: Statement;
  readonly site?: Leaf;
  /** Where its results go. */
  readonly slots: readonly number[];
  /** The slots to clear before other code runs. */
  readonly stale: readonly number[];
  /** The JavaScript frames that the call has taken when it gets here. */
  readonly weight: number;
}

type PlanEdge = Edge<Step, Leaf>;

export interface Plan {
  readonly edge: PlanEdge;
  readonly frameSize: number;
  readonly loops: boolean;
}

/** Makes a step's edge, given that of what follows. */
type Link = (next: PlanEdge) => PlanEdge;

/** A step takes up to two JavaScript frames. Past this many, the call starts afresh. */
const MOST_WEIGHT = 100;

const NOTHING: Constant = { kind: "unit" };

const NO_SLOTS: readonly number[] = [];

let stepCount: number = 0;

function equals(this: Step, other: unknown): boolean {
  return this === other;
}

/** The steps of one block so far, and the state after them. */
class Path {
  private readonly links: Link[] = [];

  constructor(
    readonly slots: Slots,
    public weight: number,
  ) {}

  step(role: Step["role"], more: Partial<Step> = {}): Step {
    const [statement, site] = [own(more, "statement"), own(more, "site")];
    const [slots = NO_SLOTS, stale = NO_SLOTS] = [own(more, "slots"), own(more, "stale")];
    stepCount = (stepCount + 1) | 0;
    return { role, statement, site, slots, stale, weight: this.weight, hash: stepCount, equals };
  }

  add(link: Link): void {
    this.links.push(link);
    this.weight += 2;
  }

  store(slot: number, value: PlanEdge): void {
    this.bounceIfHeavy();
    const step = this.step("store", { slots: [slot] });
    this.add((next) => tupleOut(step, [value, next]));
  }

  bounceIfHeavy(): void {
    if (this.weight <= MOST_WEIGHT) return;
    const step = this.step("bounce");
    this.add((next) => tupleOut(step, [next]));
    this.weight = LEAST_WEIGHT;
  }

  clearStale(): void {
    for (const slot of this.slots.takeStale()) this.store(slot, valueOut(undefined, NOTHING));
  }

  endIn(last: PlanEdge): PlanEdge {
    return this.links.reduceRight((next, link) => link(next), last);
  }
}

class Planner {
  private readonly flatness: Flatness = new Flatness();
  private readonly lastUses: LastUses<Variable>;
  /** Variables that are computed straight into the slot of an `if`'s result. */
  private readonly handedOn: Set<Variable> = new Set();
  private frameSize: number = 0;
  private loops: boolean = false;

  constructor(
    private readonly procedure: Procedure,
    private readonly body: NestedBlock,
  ) {
    this.lastUses = findLastUses(procedure.parameters, body);
  }

  run(): Plan {
    const { parameters } = this.procedure;
    const places = new Map(parameters.map((parameter, slot) => [parameter, slot]));
    const path = new Path(new Slots(places, parameters.length), LEAST_WEIGHT);
    const edge = this.finalBlock(this.body, path);
    return { edge, frameSize: this.frameSize, loops: this.loops };
  }

  private leafOf(operand: Operand, { slots }: Path): Leaf {
    return operand.kind === "variable" ? slots.of(operand) : operand;
  }

  private stepFor(
    role: Step["role"],
    statement: Statement,
    path: Path,
    more?: Partial<Step>,
  ): Step {
    const site = own(statement, "site");
    return path.step(role, {
      statement,
      site: site && this.leafOf(site, path),
      ...more,
    });
  }

  private edgeOf(input: Input, path: Path): PlanEdge {
    if (input.kind !== "expression")
      return valueOut<Step, Leaf>(undefined, this.leafOf(input, path));
    const { statement, inputs } = input;
    const edges = inputs.map((part, at) =>
      statement.op === "if" && at > 0
        ? this.flatness.within(() => this.edgeOf(part, path))
        : this.edgeOf(part, path),
    );
    this.flatness.learn(statement);
    return tupleOut(this.stepFor("expression", statement, path), edges);
  }

  private release(variables: readonly Variable[] | undefined, path: Path): void {
    for (const variable of variables ?? []) {
      if (!this.handedOn.has(variable))
        path.slots.release(variable, this.flatness.isFlat(variable));
    }
  }

  /** A block whose value is the procedure's. */
  private finalBlock(block: NestedBlock, path: Path): PlanEdge {
    this.release(this.lastUses.atEntry.get(block), path);
    const last = block.statements.at(-1);
    const ending =
      last?.role === "statement" && own(last.expression.statement, "tail") ? last : undefined;
    for (const nested of block.statements) if (nested !== ending) this.statement(nested, path);
    path.bounceIfHeavy();
    this.frameSize = Math.max(this.frameSize, path.slots.size);
    return path.endIn(ending ? this.ending(ending, path) : this.edgeOf(block.values[0], path));
  }

  private ending(nested: NestedStatement, path: Path): PlanEdge {
    const { statement, inputs } = nested.expression;
    const edges = inputs.map((input) => this.edgeOf(input, path));
    if (nested.arms) {
      const arms = nested.arms.map((arm) =>
        this.flatness.within(() =>
          this.finalBlock(arm, new Path(path.slots.copy(), path.weight + 2)),
        ),
      );
      return tupleOut(this.stepFor("expression", statement, path), [...edges, ...arms]);
    }
    this.release(this.lastUses.atStatement.get(nested), path);
    const stale = path.slots.takeStale();
    const { lambda, spread } = this.procedure;
    if (statement.op !== "call" || statement.lambda !== lambda || statement.spread !== spread) {
      return tupleOut(this.stepFor("statement", statement, path, { stale }), edges);
    }
    this.loops = true;
    const slots = inputs.flatMap((input, slot) =>
      input.kind === "variable" && path.slots.of(input) === slot ? [] : [slot],
    );
    const step = path.step("again", {
      slots,
      stale: stale.filter((slot) => slot >= inputs.length),
    });
    return tupleOut(
      step,
      slots.map((slot) => edges[slot]),
    );
  }

  private statement(nested: NestedStatement, path: Path): void {
    path.bounceIfHeavy();
    if (path.slots.hasManyStale) path.clearStale();
    if (nested.arms) this.innerBranch(nested, nested.arms, path);
    else if (nested.role === "statement") this.waitingStatement(nested, path);
    else this.storedExpression(nested, path);
    this.release(
      nested.results.filter((result) => this.lastUses.unused.has(result)),
      path,
    );
  }

  private storedExpression(nested: NestedStatement, path: Path): void {
    const { role, expression, results } = nested;
    const value = this.edgeOf(expression, path);
    const done = this.lastUses.atStatement.get(nested);
    if (role === "store") {
      this.release(done, path);
      path.store(path.slots.assign(results[0]), value);
      return;
    }
    // It may be started again, so its result may not take the slot of an operand.
    const step = path.step("forcing", { slots: [path.slots.assign(results[0])] });
    this.release(done, path);
    path.add((next) => tupleOut(step, [value, next]));
  }

  private waitingStatement(nested: NestedStatement, path: Path): void {
    const { statement, inputs } = nested.expression;
    const edges = inputs.map((input) => this.edgeOf(input, path));
    this.flatness.learn(statement);
    this.release(this.lastUses.atStatement.get(nested), path);
    const calls = statement.op === "call" || statement.op === "apply";
    const before = calls ? path.slots.takeStale() : undefined;
    const slots = nested.results.map((result) => path.slots.assign(result));
    // An `open` clears slots only when it has a lazy cell to compute.
    const stale = before ?? path.slots.peekStale();
    const step = this.stepFor("statement", statement, path, { slots, stale });
    path.add((next) => tupleOut(step, [...edges, next]));
  }

  private innerBranch(nested: NestedStatement, arms: readonly NestedBlock[], path: Path): void {
    const { statement, inputs } = nested.expression;
    const condition = this.edgeOf(inputs[0], path);
    for (const result of nested.results) path.slots.assign(result);
    const [yes, no] = arms.map((arm) =>
      this.flatness.within(() =>
        this.innerArm(arm, nested.results, new Path(path.slots.copy(), path.weight + 2)),
      ),
    );
    const step = this.stepFor("expression", statement, path);
    path.add((next) => tupleOut(step, [condition, yes.endIn(next), no.endIn(next)]));
    path.slots.join(yes.slots, no.slots);
    path.weight = Math.max(yes.weight, no.weight);
  }

  private innerArm(arm: NestedBlock, results: readonly Variable[], path: Path): Path {
    const made = new Set(arm.statements.at(-1)?.results);
    arm.values.forEach((value, at) => {
      if (value.kind !== "variable" || !made.delete(value)) return;
      path.slots.share(value, results[at]);
      this.handedOn.add(value);
    });
    this.release(this.lastUses.atEntry.get(arm), path);
    for (const nested of arm.statements) this.statement(nested, path);
    path.bounceIfHeavy();
    arm.values.forEach((value, at) => {
      const slot = path.slots.of(results[at]);
      const inPlace = value.kind === "variable" && path.slots.of(value) === slot;
      if (!inPlace) path.store(slot, this.edgeOf(value, path));
    });
    this.release(this.lastUses.atExit.get(arm), path);
    return path;
  }
}

const plans: WeakMap<Procedure, Plan> = new WeakMap();

export function planOf(procedure: Procedure): Plan {
  const plan = plans.get(procedure) ?? new Planner(procedure, nest(procedure)).run();
  plans.set(procedure, plan);
  return plan;
}
