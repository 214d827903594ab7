// Demand order: writes out a resolved graph as statements, so that each edge runs at most once
// per call and only if it is needed.

import { own } from "../../gg/own.js";
import type { Place } from "../../gg/source.js";
import { inputsFirst } from "../../graph/order.js";
import { UNSET } from "../contract/kinds.js";
import { isTrivial } from "../resolve/nodes.js";
import type { Lambda, Node } from "../resolve/operations.js";
import {
  type Block,
  type If,
  MAX_BLOCK_DEPTH,
  type Operand,
  type Procedure,
  type Statement,
  type Unpack,
  type Variable,
} from "./code.js";
import { captorOf, isCheap, isSpread, operandsOf } from "./demand.js";
import { Evaluated, type Known, type State } from "./evaluated.js";
import { outline } from "./outline.js";
import { arityOf, MOST_SPREAD, spreadResult } from "./spread.js";

/** How far down the arms of an `if` the search for a common first step goes. */
const MOST_HOISTED = 24;

/** Thrown when copies of shared edges in separate arms outgrow the graph. */
class Overgrown {}

/** Room for each shared edge to be copied into a few arms, and for any small graph. */
function budgetFor(nodes: number): number {
  return 3 * nodes + 2000;
}

function known(operand: Operand): Known {
  return { certain: true, operand };
}

class Scheduler {
  private variableCount: number = 0;
  private emitted: number = 0;
  private size: number = 0;
  private depth: number = 0;
  private statements: Statement[] = [];
  /** The graph for whose captures the statements are being emitted. */
  private captor: Place | undefined;
  private readonly parameters: Variable[];
  private readonly evaluated: Evaluated = new Evaluated(() => this.newVariable());
  /** The first `open` of each node. One opened seq serves `!isEmpty`, `!first` and `!rest`. */
  private readonly opened: Map<Node, Node> = new Map();

  constructor(
    private readonly lambda: Lambda,
    private readonly spread: boolean,
    /** How many statements it may emit. Counting the graph for this is put off until it matters. */
    private readonly budget: () => number,
  ) {
    const count = lambda.captures + (spread ? arityOf(lambda) : 1);
    this.parameters = Array.from({ length: count }, () => this.newVariable());
  }

  run(root: Node): Procedure {
    const body = { statements: this.statements, results: [this.evaluate(root, true)] };
    const { lambda, spread, parameters, variableCount, size } = this;
    return { lambda, spread, parameters, body, variableCount, size };
  }

  private newVariable(): Variable {
    return { kind: "variable", id: this.variableCount++ };
  }

  private emit(statement: Statement): Variable {
    if (++this.emitted > budgetFor(this.evaluated.size) && this.emitted > this.budget())
      throw new Overgrown();
    this.size += 1 + statement.args.length;
    this.statements.push(statement);
    return statement.results[0];
  }

  private keyOf(node: Node): Node {
    if (node.op !== "open") return node;
    if (!this.opened.has(node.args[0])) this.opened.set(node.args[0], node);
    return this.opened.get(node.args[0]) as Node;
  }

  private stateOf(node: Node): State | undefined {
    return this.evaluated.stateOf(this.keyOf(node));
  }

  private isReady(node: Node): boolean {
    return isTrivial(node) || this.evaluated.isCertain(this.stateOf(node));
  }

  private operandOf(node: Node): Operand {
    if (node.op === "constant") return node.constant;
    if (node.op === "parameter") return this.parameters[node.index];
    return this.evaluated.operandOf(this.stateOf(node));
  }

  /** Emits what `root` needs, with a stack of its own since chains can be very long. */
  private evaluate(root: Node, tail: boolean, knownUnset: boolean = false): Operand {
    const pending = [
      { node: root, tail, operands: operandsOf(root), next: 0, captor: this.captor },
    ];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      const { node, operands } = top;
      this.captor = top.captor;
      const state = knownUnset && node === root ? undefined : this.stateOf(node);
      if (isTrivial(node) || state) {
        if (state && !this.evaluated.isCertain(state))
          this.remember(node, this.evaluateIfUnset(node, state, top.tail));
        pending.pop();
        continue;
      }
      const operand = operands.at(top.next++) ?? this.commonFirstStep(node, top.tail);
      if (operand && isTrivial(operand)) continue;
      if (operand) {
        const inTail = top.tail && node.op === "sequence" && top.next === operands.length;
        const captor = captorOf(node, top.next - 1) ?? top.captor;
        pending.push({
          node: operand,
          tail: inTail,
          operands: operandsOf(operand),
          next: 0,
          captor,
        });
      } else {
        this.evaluated.set(this.keyOf(node), this.finish(node, operands, top.tail));
        pending.pop();
      }
    }
    return this.operandOf(root);
  }

  private remember(node: Node, operand: Operand): void {
    this.evaluated.set(this.keyOf(node), known(operand));
  }

  /** Emits `node` itself, now that its operands are evaluated. */
  private finish(node: Node, operands: readonly Node[], tail: boolean): Known {
    if (node.op === "sequence") return known(this.operandOf(operands[operands.length - 1]));
    if (node.op === "field") return known(this.field(operands[0], node.index));
    const args = operands.map((operand) => this.operandOf(operand));
    const siteNode = own(node, "site");
    const site = siteNode && this.operandOf(siteNode);
    if (node.op === "unpack") return this.unpack(args[0], node.size, site);
    if (node.op === "if") {
      const [, whenTrue, whenFalse] = node.args;
      return known(
        this.branch(args[0], tail, (first) => this.evaluate(first ? whenTrue : whenFalse, tail)),
      );
    }
    const common = { args, site, results: [this.newVariable()], capturedBy: this.captor };
    switch (node.op) {
      case "call":
        return known(this.emit({ ...node, ...common, tail, spread: isSpread(node) }));
      case "apply":
        return known(this.emit({ ...node, ...common, tail }));
      case "constant":
      case "parameter":
        return known(this.operandOf(node));
      default:
        return known(this.emit({ ...node, ...common }));
    }
  }

  private unpack(operand: Operand, size: number, site?: Operand): Known {
    const unpack: Unpack = {
      op: "unpack",
      size,
      indexes: [],
      args: [operand],
      results: [],
      site,
      capturedBy: this.captor,
    };
    this.emit(unpack);
    return { certain: true, operand, unpack };
  }

  /** Has the `unpack` take the element out, so that the tuple is let go as early as can be. */
  private field(tuple: Node, index: number): Operand {
    let unpack = own(this.stateOf(tuple) as Known, "unpack");
    if (!unpack) {
      const again = this.unpack(this.operandOf(tuple), (tuple as Node & { size: number }).size);
      this.evaluated.set(tuple, again);
      unpack = again.unpack as Unpack;
    }
    const at = unpack.size <= MOST_SPREAD ? unpack.indexes.indexOf(index) : -1;
    if (at >= 0) return unpack.results[at];
    const result = this.newVariable();
    this.size++;
    unpack.indexes.push(index);
    unpack.results.push(result);
    return result;
  }

  private branch(condition: Operand, tail: boolean, arm: (first: boolean) => Operand): Variable {
    if (++this.depth > MAX_BLOCK_DEPTH) throw new Overgrown();
    const outer = this.statements;
    const arms: [Block, Block] = [
      { statements: [], results: [] },
      { statements: [], results: [] },
    ];
    const added = arms.map((block, side) =>
      this.evaluated.within(() => {
        this.statements = block.statements;
        this.evaluated.assumeTruth(condition, side === 0);
        block.results.push(arm(side === 0));
      }),
    );
    this.statements = outer;
    this.depth--;
    const statement: If = {
      op: "if",
      args: [condition],
      results: [this.newVariable()],
      arms,
      tail,
    };
    if (!tail) this.evaluated.merge(statement, added, isCheap);
    return this.emit(statement);
  }

  private evaluateIfUnset(node: Node, state: State, tail: boolean): Operand {
    const earlier = this.evaluated.operandOf(state);
    const unset = this.emit({
      op: "is",
      kinds: UNSET,
      args: [earlier],
      results: [this.newVariable()],
    });
    return this.branch(unset, tail, (first) => {
      if (!first) return earlier;
      this.evaluated.assumeUnset(state);
      return this.evaluate(node, tail, true);
    });
  }

  /** What both arms of an `if` would evaluate before anything else, and so need not repeat. */
  private commonFirstStep(node: Node, tail: boolean): Node | undefined {
    if (node.op !== "if") return undefined;
    const arms = node.args.slice(1);
    if (arms.some((arm) => this.isReady(arm))) return undefined;
    const [left, right] = arms.map((arm) => this.firstSteps(arm));
    const mayBeTailCall = (step: Node): boolean =>
      tail && !isCheap(step) && step.op !== "primitive";
    const isTailOf = (steps: Node[], step: Node): boolean =>
      steps.slice(0, steps.indexOf(step)).every(({ op }) => op === "sequence");
    return left.find(
      (step) =>
        right.includes(step) &&
        !(mayBeTailCall(step) && (isTailOf(left, step) || isTailOf(right, step))),
    );
  }

  /** `root`, the first thing that it must evaluate, the first thing that that must, and so on. */
  private firstSteps(root: Node): Node[] {
    const isHarmless = (node: Node): boolean =>
      this.isReady(node) || (node.op === "closure" && node.args.every((arg) => this.isReady(arg)));
    const steps: Node[] = [];
    let step: Node | undefined = root;
    while (step && steps.length < MOST_HOISTED) {
      steps.push(step);
      step = this.stateOf(step) ? undefined : operandsOf(step).find((node) => !isHarmless(node));
    }
    return steps;
  }
}

function schedule(lambda: Lambda, spread: boolean): Procedure {
  const root = spread ? spreadResult(lambda) : lambda.out;
  let counted: number | undefined;
  const budget = (): number =>
    (counted ??= budgetFor(inputsFirst(root, ({ args }) => args).length));
  try {
    return new Scheduler(lambda, spread, budget).run(root);
  } catch (thrown) {
    if (!(thrown instanceof Overgrown)) throw thrown;
    return new Scheduler(lambda, spread, () => Number.POSITIVE_INFINITY).run(outline(root, lambda));
  }
}

const procedures: WeakMap<Lambda, (Procedure | undefined)[]> = new WeakMap();

/** The code of `lambda`, scheduled on first use. `spread` needs an arity of two or more. */
export function procedureOf(lambda: Lambda, spread: boolean): Procedure {
  const both = procedures.get(lambda) ?? [undefined, undefined];
  procedures.set(lambda, both);
  both[Number(spread)] ??= schedule(lambda, spread);
  return both[Number(spread)] as Procedure;
}
