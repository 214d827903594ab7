// Checked graphs to resolved graphs: names become edges, and outer names become parameters.
import { own } from "../../gg/own.js";
import type { Place } from "../../gg/source.js";
import type { Value, ValueEdge } from "../../gg/value.js";
import { stronglyConnected } from "../../graph/order.js";
import { BUILTINS, isBuiltin } from "../builtins/builtins.js";
import { type ProgramParameter, parameterOf } from "../check/parameters.js";
import { Binding, carriedName, graphLiteralOf, type Scope, type Vertex } from "../check/scope.js";
import { type Extern, externOf } from "../contract/externs.js";
import { FAULTS } from "../contract/faults.js";
import { BOOL } from "../contract/kinds.js";
import { type Origin, originOf } from "../contract/wording.js";
import { type Builtins, WITHOUT_RESULT } from "./expand.js";
import { externLambda } from "./extern-call.js";
import { sizeTest } from "./idioms.js";
import {
  bool,
  branch,
  call,
  closure,
  constant,
  int,
  parameter,
  primitive,
  raise,
  sequence,
  tuple,
  UNIT_NODE,
} from "./nodes.js";
import type { Lambda, Node } from "./operations.js";

/** What all the graphs of one program share. */
export interface Resolving {
  readonly builtins: Builtins;
  readonly hostNames: ReadonlySet<string>;
  /** Those of them that have been met. */
  readonly hosted: Set<string>;
  readonly sites: Origin[];
  readonly parameters: ProgramParameter[];
  /** The C functions that have been met, and whether the host supplies them. */
  readonly called: Set<string>;
  readonly hostsC: boolean;
  /** The first graph in which each unbound name stands for itself. */
  readonly unbound: Map<string, Scope>;
  /** For a tool: is given each function of the user's, with the node of each of its edges. */
  readonly resolved?: (scope: Scope, lambda: Lambda, nodes: ReadonlyMap<Vertex, Node>) => void;
  readonly expandIntrinsic?: (name: string, argument: Node, site: Node) => Node;
}

/**
 * A captured function with at most this many captures is replaced by them, which makes calls
 * of it direct. The bound keeps a long chain of functions from growing quadratically.
 */
const MOST_FLATTENED = 12;

/** A longer `!and` or `!or` is grouped in halves, so that its branches do not nest deeply. */
const LONGEST_CHAIN = 64;

/** The evaluator runs a chain this short as one expression, which is much cheaper to prepare. */
const SHORTEST_GROUP = 10;

function givesBool(node: Node): boolean {
  return node.op === "primitive" && isBuiltin(node.name) && BUILTINS[node.name].result === BOOL;
}

/** `node`, with the call that it ends in, if any, marked as written at `place`. */
function writtenAt(node: Node, place: Place | undefined): Node {
  if (!place) return node;
  if (node.op === "call")
    return { op: "call", lambda: node.lambda, args: node.args, written: place };
  if (node.op === "apply") return { ...node, written: place };
  if (node.op !== "sequence") return node;
  return { ...node, args: node.args.with(-1, writtenAt(node.args.at(-1) as Node, place)) };
}

/** The captures of one function, or of a group that call each other. */
class Captures {
  /** What the outer graph passes. */
  readonly outer: Node[] = [];
  /** What the inner graph sees in their place. */
  readonly inner: Node[] = [];
  private readonly seen: Map<Node, Node> = new Map();

  capture(node: Node): Node {
    if (node.op === "constant") return node;
    let inner = this.seen.get(node);
    if (inner) return inner;
    if (node.op === "closure" && node.args.length <= MOST_FLATTENED) {
      inner = closure(
        node.lambda,
        node.args.map((part) => this.capture(part)),
      );
    } else {
      inner = parameter(this.outer.length);
      this.outer.push(node);
      this.inner.push(inner);
    }
    this.seen.set(node, inner);
    return inner;
  }
}

/** Builds the nodes of one function. */
export class Body {
  private readonly nodes: Map<Vertex, Node> = new Map();
  /** For a node whose value is only tested, a cheaper one that is as true. */
  private readonly tests: Map<Node, Node> = new Map();
  private readonly input: Node;

  constructor(
    private readonly resolving: Resolving,
    private readonly lambda: Lambda,
    private readonly captures: readonly Node[],
    /** In `std/`, the site of every error: the user's edge that led there. */
    private readonly site?: Node,
  ) {
    this.input = parameter(captures.length);
  }

  nodeOf(vertex: Vertex): Node {
    return this.nodes.get(vertex) as Node;
  }

  /**
   * Adds the module bindings that `wanted` reach. Returns those among them that one file takes
   * from another, needs first: they are evaluated before the program's graph.
   */
  addModules(wanted: Iterable<Binding>): Node[] {
    const exported = new Set(wanted);
    const scopes = new Map<Vertex, Scope>();
    const scopeOf = (vertex: Vertex): Scope =>
      vertex instanceof Binding ? vertex.scope : (scopes.get(vertex) as Scope);
    const groups = stronglyConnected<Vertex>([...exported], (vertex) => {
      const scope = scopeOf(vertex);
      const needs = scope.needs.get(vertex) ?? [];
      for (const need of needs) {
        if (!(need instanceof Binding)) scopes.set(need, scope);
        else if (need.scope !== scope) exported.add(need);
      }
      return needs;
    });
    for (const group of groups) this.addGroup(group, scopeOf(group[0]));
    return groups
      .flat()
      .filter((vertex) => vertex instanceof Binding && exported.has(vertex))
      .map((vertex) => this.nodeOf(vertex));
  }

  /** The function values of graph literals; several if they reach each other by `names`. */
  closuresOf(scopes: readonly Scope[], names: ReadonlyMap<Binding, number> = new Map()): Node[] {
    if (!scopes[0].bindings.has("!out")) return [closure(WITHOUT_RESULT, [])];
    const captures = new Captures();
    const site = this.site && captures.capture(this.site);
    const outerNodes = new Map<Binding, Node>();
    for (const binding of scopes.flatMap((scope) => [...scope.captures])) {
      if (!names.has(binding)) outerNodes.set(binding, captures.capture(this.nodeOf(binding)));
    }
    const lambdas = scopes.map(
      (scope): Lambda => ({
        name: scope.name,
        place: scope.literal.place,
        captures: captures.inner.length,
        out: UNIT_NODE,
      }),
    );
    scopes.forEach((scope, index) => {
      const body = new Body(this.resolving, lambdas[index], captures.inner, site);
      for (const binding of scope.captures) {
        const sibling = lambdas[names.get(binding) ?? -1];
        body.nodes.set(binding, outerNodes.get(binding) ?? closure(sibling, captures.inner));
      }
      for (const group of scope.reachable) body.addGroup(group, scope);
      lambdas[index].out = body.nodeOf(scope.bindings.get("!out") as Binding);
      own(this.resolving, "resolved")?.(scope, lambdas[index], body.nodes);
    });
    return lambdas.map((lambda) => closure(lambda, captures.outer));
  }

  private addGroup(group: readonly Vertex[], scope: Scope): void {
    const only = group[0];
    if (group.length > 1) this.addRecursion(group, scope);
    else if (only instanceof Binding) this.nodes.set(only, this.nodeOf(only.edge));
    else this.nodes.set(only, this.resolveEdge(only, scope));
  }

  private addRecursion(group: readonly Vertex[], scope: Scope): void {
    const bindings = group.filter((vertex) => vertex instanceof Binding);
    const edges = group.filter((vertex): vertex is ValueEdge => !(vertex instanceof Binding));
    const indexes = new Map(edges.map((edge, index) => [edge, index]));
    const closures = this.closuresOf(
      edges.map((edge) => scope.children.get(graphLiteralOf(edge) as Value) as Scope),
      new Map(bindings.map((binding) => [binding, indexes.get(binding.edge) as number])),
    );
    for (const [edge, index] of indexes) this.nodes.set(edge, closures[index]);
    for (const binding of bindings) this.nodes.set(binding, this.nodeOf(binding.edge));
  }

  private resolveEdge(edge: ValueEdge, scope: Scope): Node {
    if (!edge.carried && edge.from === "value") return this.resolveValue(edge.value, scope);
    const name = carriedName(edge);
    const ins = edge.ins.map((input) => this.nodeOf(input));
    if (name === "!if") return this.conditional(ins);
    if (name === "!and") return sizeTest(ins) ?? this.shortCircuit(name, ins);
    if (name === "!or") return this.shortCircuit(name, ins);
    if (name === "!quote" && edge.from === "value") {
      return constant({ kind: "name", value: edge.value.value as string });
    }
    if (name === "!param") return this.programParameter(edge, ins);
    if (name === "!extern") return this.externFunction(externOf(edge) as Extern);
    const argument = edge.from === "value" ? this.resolveValue(edge.value, scope) : tuple(ins);
    if (!edge.carried) return argument;
    const written = this.site ? undefined : edge.carried.place;
    if (name === "!recur") return writtenAt(call(this.lambda, this.captures, argument), written);

    const { builtins, sites } = this.resolving;
    const expandIntrinsic = own(this.resolving, "expandIntrinsic");
    const site =
      this.site ?? constant({ kind: "site", value: sites.push(originOf(edge.carried)) - 1 });
    const { shorthand } = edge.carried;
    if (shorthand === "noArm" || shorthand === "listPattern") {
      return raise(FAULTS[shorthand], [ins[0]], site);
    }
    if (expandIntrinsic && name.startsWith("!_")) return expandIntrinsic(name, argument, site);
    const callee = this.resolveValue(edge.carried, scope);
    return writtenAt(builtins.apply(callee, argument, site), written);
  }

  private programParameter(edge: ValueEdge, [, fallback = UNIT_NODE]: readonly Node[]): Node {
    const { parameters } = this.resolving;
    const wanted = parameterOf(edge) as ProgramParameter;
    const known = parameters.findIndex(({ name }) => name === wanted.name);
    const index = known < 0 ? parameters.push(wanted) - 1 : known;
    const name = constant({ kind: "string", value: wanted.name });
    return primitive("_param", [int(BigInt(index)), name, fallback]);
  }

  private externFunction(extern: Extern): Node {
    const { builtins, called, hosted, hostsC } = this.resolving;
    (hostsC ? hosted : called).add(extern.name);
    return closure(externLambda(extern, hostsC, builtins), []);
  }

  private resolveValue(value: Value, scope: Scope): Node {
    switch (value.kind) {
      case "int":
        return constant({ kind: "int", value: value.value });
      case "float":
        return constant({ kind: "float", value: value.value });
      case "string":
        return constant({ kind: "string", value: value.value });
      case "graph":
        return this.closuresOf([scope.children.get(value) as Scope])[0];
    }
    const target = scope.targets.get(value);
    if (target) return this.nodeOf(target);
    const name = value.value;
    const { builtins, hostNames, unbound } = this.resolving;
    if (name === "!in") return this.input;
    if (isBuiltin(name)) return builtins.value(name);
    if (hostNames.has(name)) {
      this.resolving.hosted.add(name);
      return constant({ kind: "host", value: name });
    }
    if (!unbound.has(name)) unbound.set(name, scope);
    return constant({ kind: "name", value: name });
  }

  private test(node: Node): Node {
    return this.tests.get(node) ?? node;
  }

  private conditional(operands: readonly Node[]): Node {
    let result = operands[operands.length - 1];
    for (let at = operands.length - 3; at >= 0; at -= 2) {
      const [condition, chosen] = [operands[at], operands[at + 1]];
      // A tuple is true, so it need not be built. `!match` evaluates its subject so.
      result =
        condition.op === "tuple"
          ? sequence([...condition.args, chosen])
          : branch(this.test(condition), chosen, result);
    }
    return result;
  }

  private shortCircuit(form: "!and" | "!or", operands: readonly Node[]): Node {
    const step = (condition: Node, stop: Node, goOn: Node): Node =>
      form === "!and" ? branch(condition, goOn, stop) : branch(condition, stop, goOn);
    // A bool that stops the chain is a constant, so its edge has one use and needs no slot.
    const stopped = operands.every(givesBool) ? bool(form === "!or") : undefined;
    const join = (rest: Node, first: Node): Node => step(first, stopped ?? first, rest);
    const halved = (part: readonly Node[]): Node => {
      if (part.length <= SHORTEST_GROUP) return part.reduceRight(join);
      const middle = part.length >> 1;
      return join(halved(part.slice(middle)), halved(part.slice(0, middle)));
    };
    if (operands.length > LONGEST_CHAIN) return halved(operands);
    return operands.reduceRight((rest, operand) => {
      const condition = this.test(operand);
      const node = step(condition, operand, rest);
      this.tests.set(node, step(condition, bool(form === "!or"), this.test(rest)));
      return node;
    });
  }
}
