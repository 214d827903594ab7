// From what one call's operations gave, works out what became of each edge of its graph. The
// evaluator keeps no trace of an `!if`, a name or a tuple that it passes spread, so this follows
// the demand from `!out` again, and computes nothing.

import { Binding, carriedName, type Scope, type Vertex } from "../../core/check/scope.js";
import { TUPLE } from "../../core/contract/kinds.js";
import { smallInt } from "../../core/resolve/nodes.js";
import type { Constant, Node } from "../../core/resolve/operations.js";
import type { Value, ValueEdge } from "../../gg/value.js";
import { inputsFirst } from "../../graph/order.js";
import { type Call, Result } from "./recorder.js";
import { type Seen, Sketch, truthOf } from "./sketch.js";

/** The value of what was evaluated, or need not be, but left no record. */
const UNKNOWN: Sketch = new Sketch(undefined);
const FUNCTION: Sketch = new Sketch("<fn>");

/** It has a value unless the call ended there, or in something that it needed. */
export type Fate = { readonly value: Seen } | "failed" | "unfinished";

type Demand = Generator<Vertex, Fate, Fate>;

export class Replay {
  /** Of all that was demanded. */
  readonly fates: Map<Vertex, Fate> = new Map();
  /** The value that each node has if it is demanded. */
  private readonly values: Map<Node, Seen | undefined> = new Map();
  private readonly scheduled: ReadonlySet<Node>;

  constructor(
    private readonly scope: Scope,
    private readonly nodes: ReadonlyMap<Vertex, Node>,
    private readonly call: Call,
    private readonly constantOf: (constant: Constant) => Seen,
  ) {
    const argsOf = ({ args }: Node): readonly Node[] => args;
    this.scheduled = new Set(inputsFirst(call.history.lambda.out, argsOf));
    const all: Node = { op: "sequence", args: [...nodes.values()] };
    for (const node of inputsFirst(all, argsOf)) this.values.set(node, this.valueOf(node));
    this.follow(scope.bindings.get("!out") as Binding);
  }

  private valueOf(node: Node): Seen | undefined {
    const recorded = this.call.values.get(node);
    const args = node.args.map((arg) => this.values.get(arg));
    const [first] = args;
    if (node.op === "if") {
      const truth = truthOf(first);
      return truth === undefined ? first : args[truth ? 1 : 2];
    }
    if (recorded !== undefined) return recorded instanceof Result ? recorded.value : recorded;
    if (node.op !== "open" && args.includes(undefined)) return undefined;
    const element = (index: number): Seen | undefined =>
      Array.isArray(first) ? first[index] : UNKNOWN;
    switch (node.op) {
      case "constant":
        return this.constantOf(node.constant);
      case "parameter":
        return this.call.parameters[node.index];
      case "closure":
        return FUNCTION;
      case "tuple":
        return args as Seen[];
      case "sequence":
        return args.at(-1);
      case "field":
        return element(node.index);
      case "unpack": {
        const fits = Array.isArray(first) ? first.length === node.size : this.hasSucceeded;
        return fits ? first : undefined;
      }
      // For an argument that is passed spread, the scheduler knows these ahead.
      case "is":
        return Array.isArray(first)
          ? (node.kinds & TUPLE) !== 0 && (node.size ?? first.length) === first.length
          : undefined;
      case "primitive":
        return node.name === "!tupEl" && Array.isArray(first)
          ? element(smallInt(node.args[1]) ?? -1)
          : undefined;
      case "call":
        // A graph's tail call of itself is a jump, and no statement.
        return node.lambda === this.call.history.lambda ? this.call.result.value : undefined;
      default:
        return undefined;
    }
  }

  private get hasSucceeded(): boolean {
    return this.call.result.value !== undefined;
  }

  /** With a stack of its own, since chains can be very long. */
  private follow(out: Vertex): void {
    const waiting: [Vertex, Demand][] = [];
    const begin = (vertex: Vertex): void => {
      // Only functions can need themselves.
      this.fates.set(vertex, { value: FUNCTION });
      waiting.push([vertex, this.demand(vertex)]);
    };
    begin(out);
    let answer: Fate = "unfinished";
    for (let top = waiting.at(-1); top; top = waiting.at(-1)) {
      const step: IteratorResult<Vertex, Fate> = top[1].next(answer);
      if (step.done) {
        answer = step.value;
        this.fates.set(top[0], answer);
        waiting.pop();
      } else if (this.fates.has(step.value)) answer = this.fates.get(step.value) as Fate;
      else begin(step.value);
    }
  }

  private *demand(vertex: Vertex): Demand {
    if (vertex instanceof Binding) {
      return vertex.scope === this.scope ? passedOn(yield vertex.edge) : this.own(vertex);
    }
    const form = carriedName(vertex);
    const { ins } = vertex;
    if (form === "!if" || form === "!and" || form === "!or") {
      const stride = form === "!if" ? 2 : 1;
      for (let at = 0; at < ins.length - 1; at += stride) {
        const fate = yield ins[at];
        if (typeof fate === "string") return "unfinished";
        const truth = truthOf(fate.value);
        if (truth === undefined) return this.own(vertex);
        if (form === "!if" && truth) return passedOn(yield ins[at + 1]);
        if (form !== "!if" && truth === (form === "!or")) return fate;
      }
      const last = yield ins[ins.length - 1];
      // A pattern's tests may have become one operation.
      return typeof last === "object" && last.value === UNKNOWN ? this.own(vertex) : passedOn(last);
    }
    const fates: Fate[] = [];
    for (const need of this.needsOf(vertex)) {
      fates.push(yield need);
      if (typeof fates.at(-1) === "string") return "unfinished";
    }
    const isName =
      !vertex.carried && vertex.from === "value" && this.scope.targets.has(vertex.value);
    if (isName) return fates[0];
    const isTuple = !vertex.carried && ins.length > 0;
    return isTuple
      ? { value: fates.map((fate) => (fate as { value: Seen }).value) }
      : this.own(vertex);
  }

  private needsOf(edge: ValueEdge): Vertex[] {
    const named = (value: Value | undefined): Binding[] => {
      const target = value && this.scope.targets.get(value);
      return target ? [target] : [...((value && this.scope.children.get(value)?.captures) ?? [])];
    };
    if (carriedName(edge) === "!quote") return [];
    return [...named(edge.carried), ...(edge.from === "value" ? named(edge.value) : edge.ins)];
  }

  /** Of a vertex whose needs are met. */
  private own(vertex: Vertex): Fate {
    const node = this.nodes.get(vertex);
    const value = node && this.values.get(node);
    if (value !== undefined) return { value };
    return node && this.scheduled.has(node) && !this.hasSucceeded ? "failed" : { value: UNKNOWN };
  }
}

function passedOn(fate: Fate): Fate {
  return fate === "failed" ? "unfinished" : fate;
}
