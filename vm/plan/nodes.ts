// The nodes of a plan, and the chain of them that one block becomes.

import type { Constant } from "../../core/resolve/operations.js";
import type { Statement } from "../../core/schedule/code.js";
import { type Edge, tupleOut, valueOut } from "../../graph/edge.js";
import type { Hashable } from "../../graph/hash.js";
import { LEAST_WEIGHT } from "../runtime/control/machine.js";
import type { Slots } from "./slots.js";

/** A slot's number, or a constant. */
export type Leaf = number | Constant;

/** Each node is equal only to itself. */
export interface PlanNode extends Hashable {
  /**
   * An `expression` gives a value, which a `store` puts into a slot, as does a `restartable` node
   * for one that may be started over. A `statement` fills its slots itself, a `loop` starts the
   * next round, and a `trampoline` goes on from a shorter JavaScript stack.
   */
  readonly role: "expression" | "statement" | "restartable" | "store" | "loop" | "trampoline";
  readonly statement?: Statement;
  readonly site?: Leaf;
  /** Where its results go. */
  readonly slots: readonly number[];
  /** The slots to clear before other code runs. */
  readonly stale: readonly number[];
  /** The JavaScript frames that the call has taken when it gets here. */
  readonly weight: number;
}

export type PlanEdge = Edge<PlanNode, Leaf>;

/** Makes a node's edge, given that of what follows. */
type Link = (next: PlanEdge) => PlanEdge;

/** A node takes up to two JavaScript frames. Past this many, the call starts afresh. */
export const MOST_WEIGHT = 100;

const NOTHING: Constant = { kind: "unit" };

const NO_SLOTS: readonly number[] = [];

let nodeCount: number = 0;

function equals(this: PlanNode, other: unknown): boolean {
  return this === other;
}

/** What all the chains of a plan share. */
export class Shared {
  trampolines: boolean = false;
  /** One for each leaf. So equal edges are one object, as `mapReduceShared` needs. */
  private readonly edges: Map<Leaf, PlanEdge> = new Map();

  edgeOf(leaf: Leaf): PlanEdge {
    let edge = this.edges.get(leaf);
    if (!edge) {
      edge = valueOut<PlanNode, Leaf>(undefined, leaf);
      this.edges.set(leaf, edge);
    }
    return edge;
  }
}

/** The nodes of one block so far, and the state after them. */
export class Chain {
  private readonly links: Link[] = [];

  constructor(
    readonly slots: Slots,
    public weight: number,
    readonly shared: Shared,
  ) {}

  /** An empty chain for one arm of an `if` that comes next. */
  arm(): Chain {
    return new Chain(this.slots.copy(), this.weight + 2, this.shared);
  }

  node(
    role: PlanNode["role"],
    slots: readonly number[] = NO_SLOTS,
    stale: readonly number[] = NO_SLOTS,
    statement?: Statement,
    site?: Leaf,
  ): PlanNode {
    nodeCount = (nodeCount + 1) | 0;
    return { role, statement, site, slots, stale, weight: this.weight, hash: nodeCount, equals };
  }

  add(link: Link): void {
    this.links.push(link);
    this.weight += 2;
  }

  store(slot: number, value: PlanEdge): void {
    this.trampolineIfHeavy();
    const node = this.node("store", [slot]);
    this.add((next) => tupleOut(node, [value, next]));
  }

  trampolineIfHeavy(): void {
    if (this.weight <= MOST_WEIGHT) return;
    this.shared.trampolines = true;
    const node = this.node("trampoline");
    this.add((next) => tupleOut(node, [next]));
    this.weight = LEAST_WEIGHT;
  }

  clearStale(): void {
    for (const slot of this.slots.takeStale()) this.store(slot, this.shared.edgeOf(NOTHING));
  }

  endIn(last: PlanEdge): PlanEdge {
    return this.links.reduceRight((next, link) => link(next), last);
  }
}
