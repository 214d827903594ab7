// Lays a procedure out as a graph of nodes, and gives its variables the slots of a frame. A node's
// inputs are its operands and then the node that follows it, so the two arms of an `if` share the
// edge of whatever comes after them.
//
// `{ (n, f) = !in; !out = !add < (f < !mul < (n, 2), n) }`, with its tuple spread, is scheduled as
//
//     a = !mul(n, 2);  b = apply(f, a);  c = !add(b, n);  return c
//
// `n` and `f` arrive in slots 0 and 1. `a` and `c` are used once, where they are computed, so they
// nest into their users and need no slot. `b` waits for a call, and takes the slot that `f` has
// left:
//
//     apply(slot 1, !mul(slot 0, 2), next) into slot 1, clearing slot 1 first
//         next = !add(slot 1, slot 0)

import type { Operand, Procedure, Statement, Variable } from "../../core/schedule/code.js";
import { findLastUses, type LastUses } from "../../core/schedule/last-uses.js";
import { own } from "../../gg/own.js";
import { tupleOut } from "../../graph/edge.js";
import { LEAST_WEIGHT } from "../runtime/control/machine.js";
import { type Input, type NestedBlock, type NestedStatement, nest } from "./nesting.js";
import { Chain, type Leaf, type PlanEdge, type PlanNode, Shared } from "./nodes.js";
import { Scalars } from "./scalars.js";
import { Slots } from "./slots.js";

export interface Plan {
  readonly edge: PlanEdge;
  readonly frameSize: number;
  readonly loops: boolean;
  readonly trampolines: boolean;
  /** The code that it is a plan of. */
  readonly body: NestedBlock;
}

class Planner {
  private readonly scalars: Scalars;
  private readonly lastUses: LastUses<Variable>;
  /** Variables that are computed straight into the slot of an `if`'s result. */
  private readonly handedOn: Set<Variable> = new Set();
  private frameSize: number = 0;
  private loops: boolean = false;

  constructor(
    private readonly procedure: Procedure,
    private readonly body: NestedBlock,
  ) {
    this.scalars = new Scalars(procedure);
    this.lastUses = findLastUses(procedure.parameters, body);
  }

  run(): Plan {
    const { parameters, variableCount } = this.procedure;
    const places = new Array<number | undefined>(variableCount).fill(undefined);
    for (const [slot, { id }] of parameters.entries()) places[id] = slot;
    const chain = new Chain(new Slots(places, parameters.length), LEAST_WEIGHT, new Shared());
    const edge = this.finalBlock(this.body, chain);
    const { frameSize, loops, body } = this;
    return { edge, frameSize, loops, body, trampolines: chain.shared.trampolines };
  }

  private leafOf(operand: Operand, { slots }: Chain): Leaf {
    return operand.kind === "variable" ? slots.of(operand) : operand;
  }

  private nodeFor(
    role: PlanNode["role"],
    statement: Statement,
    chain: Chain,
    slots?: readonly number[],
    stale?: readonly number[],
  ): PlanNode {
    const site = own(statement, "site");
    return chain.node(role, slots, stale, statement, site && this.leafOf(site, chain));
  }

  private edgeOf(input: Input, chain: Chain): PlanEdge {
    if (input.kind !== "expression") return chain.shared.edgeOf(this.leafOf(input, chain));
    const { statement, inputs } = input;
    const edges = inputs.map((part, at) =>
      statement.op === "if" && at > 0
        ? this.scalars.within(() => this.edgeOf(part, chain))
        : this.edgeOf(part, chain),
    );
    this.scalars.learn(statement);
    return tupleOut(this.nodeFor("expression", statement, chain), edges);
  }

  private release(variables: readonly Variable[] | undefined, chain: Chain): void {
    for (const variable of variables ?? []) {
      if (!this.handedOn.has(variable))
        chain.slots.release(variable, this.scalars.isScalar(variable));
    }
  }

  /** A block whose value is the procedure's. */
  private finalBlock(block: NestedBlock, chain: Chain): PlanEdge {
    this.release(this.lastUses.atEntry.get(block), chain);
    const last = block.statements.at(-1);
    const ending =
      last?.role === "statement" && own(last.expression.statement, "tail") ? last : undefined;
    for (const nested of block.statements) if (nested !== ending) this.statement(nested, chain);
    chain.trampolineIfHeavy();
    this.frameSize = Math.max(this.frameSize, chain.slots.size);
    return chain.endIn(ending ? this.ending(ending, chain) : this.edgeOf(block.values[0], chain));
  }

  private ending(nested: NestedStatement, chain: Chain): PlanEdge {
    const { statement, inputs } = nested.expression;
    const edges = inputs.map((input) => this.edgeOf(input, chain));
    if (nested.arms) {
      const arms = nested.arms.map((arm) =>
        this.scalars.within(() => this.finalBlock(arm, chain.arm())),
      );
      return tupleOut(this.nodeFor("expression", statement, chain), [...edges, ...arms]);
    }
    this.release(this.lastUses.atStatement.get(nested), chain);
    const stale = chain.slots.takeStale();
    const { lambda, spread } = this.procedure;
    if (statement.op !== "call" || statement.lambda !== lambda || statement.spread !== spread) {
      return tupleOut(this.nodeFor("statement", statement, chain, [], stale), edges);
    }
    this.loops = true;
    const slots = inputs.flatMap((input, slot) =>
      input.kind === "variable" && chain.slots.of(input) === slot ? [] : [slot],
    );
    const node = chain.node(
      "loop",
      slots,
      stale.filter((slot) => slot >= inputs.length),
    );
    return tupleOut(
      node,
      slots.map((slot) => edges[slot]),
    );
  }

  private statement(nested: NestedStatement, chain: Chain): void {
    chain.trampolineIfHeavy();
    if (chain.slots.hasManyStale) chain.clearStale();
    if (nested.arms) this.innerBranch(nested, nested.arms, chain);
    else if (nested.role === "statement") this.waitingStatement(nested, chain);
    else this.storedExpression(nested, chain);
    this.release(
      nested.results.filter((result) => this.lastUses.unused.has(result)),
      chain,
    );
  }

  private storedExpression(nested: NestedStatement, chain: Chain): void {
    const { role, expression, results } = nested;
    const value = this.edgeOf(expression, chain);
    const done = this.lastUses.atStatement.get(nested);
    if (role === "store") {
      this.release(done, chain);
      chain.store(chain.slots.assign(results[0]), value);
      return;
    }
    // It may be started again, so its result may not take the slot of an operand.
    const node = chain.node("restartable", [chain.slots.assign(results[0])]);
    this.release(done, chain);
    chain.add((next) => tupleOut(node, [value, next]));
  }

  private waitingStatement(nested: NestedStatement, chain: Chain): void {
    const { statement, inputs } = nested.expression;
    const edges = inputs.map((input) => this.edgeOf(input, chain));
    this.scalars.learn(statement);
    this.release(this.lastUses.atStatement.get(nested), chain);
    const calls = statement.op === "call" || statement.op === "apply";
    const before = calls ? chain.slots.takeStale() : undefined;
    const slots = nested.results.map((result) => chain.slots.assign(result));
    // An `open` clears slots only when it has a lazy cell to compute.
    const stale = before ?? chain.slots.peekStale();
    const node = this.nodeFor("statement", statement, chain, slots, stale);
    chain.add((next) => tupleOut(node, edges.concat(next)));
  }

  private innerBranch(nested: NestedStatement, arms: readonly NestedBlock[], chain: Chain): void {
    const { statement, inputs } = nested.expression;
    const condition = this.edgeOf(inputs[0], chain);
    for (const result of nested.results) chain.slots.assign(result);
    const [yes, no] = arms.map((arm) =>
      this.scalars.within(() => this.innerArm(arm, nested.results, chain.arm())),
    );
    const node = this.nodeFor("expression", statement, chain);
    chain.add((next) => tupleOut(node, [condition, yes.endIn(next), no.endIn(next)]));
    chain.slots.join(yes.slots, no.slots);
    chain.weight = Math.max(yes.weight, no.weight);
  }

  private innerArm(arm: NestedBlock, results: readonly Variable[], chain: Chain): Chain {
    const made = new Set(arm.statements.at(-1)?.results);
    arm.values.forEach((value, at) => {
      if (value.kind !== "variable" || !made.delete(value)) return;
      chain.slots.share(value, results[at]);
      this.handedOn.add(value);
    });
    this.release(this.lastUses.atEntry.get(arm), chain);
    for (const nested of arm.statements) this.statement(nested, chain);
    chain.trampolineIfHeavy();
    arm.values.forEach((value, at) => {
      const slot = chain.slots.of(results[at]);
      const inPlace = value.kind === "variable" && chain.slots.of(value) === slot;
      if (!inPlace) chain.store(slot, this.edgeOf(value, chain));
    });
    this.release(this.lastUses.atExit.get(arm), chain);
    return chain;
  }
}

const plans: WeakMap<Procedure, Plan> = new WeakMap();

export function planOf(procedure: Procedure): Plan {
  const plan = plans.get(procedure) ?? new Planner(procedure, nest(procedure)).run();
  plans.set(procedure, plan);
  return plan;
}
