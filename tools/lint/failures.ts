// Finds the edges that fail whenever they are evaluated. Shapes flow from literals and builtins
// through names and results. Nothing is assumed of `!in`, so no warning is a guess.

import { BUILTINS, isBuiltin } from "../../core/builtins/builtins.js";
import { PARAMETER_KINDS, parameterOf } from "../../core/check/parameters.js";
import {
  Binding,
  carriedName,
  graphLiteralOf,
  type Scope,
  type Vertex,
} from "../../core/check/scope.js";
import { FAULTS } from "../../core/contract/faults.js";
import { FLOAT, FUNCTION, INT, NAME, NUMBER, STRING } from "../../core/contract/kinds.js";
import { type Origin, originOf, reword, stepText } from "../../core/contract/wording.js";
import { quoted, type Warning, warning } from "../../gg/diagnostic.js";
import type { Value, ValueEdge } from "../../gg/value.js";
import { inputsFirst } from "../../graph/order.js";
import { branchesOf } from "../draw/choices.js";
import { callBuiltin, callbackOf, resultOf, SureFault } from "./builtin-calls.js";
import { PatternTrials } from "./patterns.js";
import {
  describeShape,
  either,
  isNever,
  isNeverTupleOf,
  NO_VALUE,
  type Shape,
  tupleShape,
  UNKNOWN,
} from "./shape.js";

interface GraphCall {
  readonly graph: Scope;
  readonly argument: Shape;
  readonly origin: Origin;
  readonly by: string | undefined;
}

class Inference {
  readonly warnings: Warning[] = [];
  private readonly shapes: Map<Vertex, Shape> = new Map();
  /** The size of tuple that `!in` is sure to be unpacked to, if this is evaluated. */
  private readonly demands: Map<Vertex, number> = new Map();
  /** Checked last, because in recursion a call comes before its graph's demand is known. */
  private readonly calls: GraphCall[] = [];

  constructor(private readonly patterns: PatternTrials) {}

  visit(scope: Scope): void {
    for (const group of scope.groups()) {
      // A group of several is graph literals and their names, which each body may use.
      for (const vertex of group) {
        if (vertex instanceof Binding) this.bind(vertex);
      }
      for (const vertex of group) {
        if (!(vertex instanceof Binding)) this.shapes.set(vertex, this.edge(vertex, scope));
      }
    }
  }

  checkCalls(): void {
    for (const { graph, argument, origin, by } of this.calls) {
      const size = this.demands.get(graph.bindings.get("!out") as Binding);
      if (size === undefined || !isNeverTupleOf(argument, size)) continue;
      const text = `the graph takes a tuple of ${size} elements, but is given $1`;
      this.fail(origin, new SureFault({ code: "type", text }, argument), by);
    }
  }

  private bind(binding: Binding): void {
    const { edge, scope } = binding;
    const graph = scope.children.get(graphLiteralOf(edge) as Value);
    this.shapes.set(binding, graph ? { kinds: FUNCTION, graph } : this.shapeOf(edge));
    this.demand(binding, this.demands.get(edge));
  }

  private demand(vertex: Vertex, size: number | undefined): void {
    if (size !== undefined) this.demands.set(vertex, size);
  }

  private shapeOf(vertex: Vertex | undefined): Shape {
    return this.shapes.get(vertex as Vertex) ?? UNKNOWN;
  }

  private fail(origin: Origin, { fault: plain, values }: SureFault, by?: string): Shape {
    const fault = reword(plain, origin.style);
    const text = fault.text.replace(/([$#@])([12])/g, (all, style: string, position: string) => {
      if (values.length === 0) return all;
      if (style === "@") return stepText(origin);
      const shape = values[Number(position) - 1];
      return style === "#" && shape.int !== undefined ? String(shape.int) : describeShape(shape);
    });
    const caller = by && origin.style ? quoted(by.slice(1)) : by;
    const hint = values.length > 0 && isNever(values[0], fault.hintKinds) ? undefined : fault.hint;
    const what = by
      ? `the function is sure to fail when ${caller} calls it`
      : "this is sure to fail";
    this.warnings.push(warning(fault.code, origin.place, `${what}: ${text}`, hint));
    return NO_VALUE;
  }

  private value(value: Value, scope: Scope): Shape {
    switch (value.kind) {
      case "int":
        return { kinds: INT, int: value.value };
      case "float":
        return { kinds: FLOAT };
      case "string":
        return { kinds: STRING, string: value.value };
      case "graph": {
        const graph = scope.children.get(value) as Scope;
        this.visit(graph);
        return { kinds: FUNCTION, graph };
      }
    }
    const name = value.value;
    // A name that is not bound may be the host's, and has a warning of its own.
    if (!isBuiltin(name)) return this.shapeOf(scope.targets.get(value));
    const isConstant = Object.keys(BUILTINS[name].shape).length === 0;
    return isConstant ? resultOf(name) : { kinds: FUNCTION, builtin: name };
  }

  private edge(edge: ValueEdge, scope: Scope): Shape {
    const form = carriedName(edge);
    if (form === "!quote") return { kinds: NAME };
    if (form === "!import" || form === "!macro") return UNKNOWN;
    if (form === "!extern") return { kinds: FUNCTION };
    if (form === "!param") return { kinds: PARAMETER_KINDS[parameterOf(edge)?.kind ?? "string"] };
    const ins = edge.ins.map((input) => this.shapeOf(input));
    this.demand(edge, this.demandOf(edge, scope));
    if (form === "!and" || form === "!or") return either(ins);
    if (form === "!if") return either(branchesOf(ins));
    const argument = edge.from === "value" ? this.value(edge.value, scope) : tupleShape(ins);
    if (!edge.carried) return argument;
    const { shorthand } = edge.carried;
    if (shorthand === "noArm" || shorthand === "listPattern") return NO_VALUE;
    // A pattern's edges are evaluated only where they cannot fail.
    if (shorthand === "pattern") return UNKNOWN;
    const callee =
      form === "!recur" ? { kinds: FUNCTION, graph: scope } : this.value(edge.carried, scope);
    return this.call(callee, argument, originOf(edge.carried));
  }

  private demandOf(edge: ValueEdge, scope: Scope): number | undefined {
    const form = carriedName(edge);
    const demands = edge.ins.map((input) => this.demands.get(input));
    if (form === "!and" || form === "!or") return demands[0];
    if (form === "!if") {
      const [first, ...others] = branchesOf(demands);
      return demands[0] ?? (others.every((demand) => demand === first) ? first : undefined);
    }
    const [tuple, size] = edge.ins;
    const unpacksInput = form === "!unpack" && size && isInput(tuple);
    if (unpacksInput && this.shapeOf(size).int !== undefined) return Number(this.shapeOf(size).int);
    // An outer binding's demand is on another graph's `!in`.
    const isOwn = (need: Vertex): boolean => this.demands.has(need) && scope.needs.has(need);
    return this.demands.get(scope.needs.get(edge)?.find(isOwn) as Vertex);
  }

  /** `by` is the builtin that makes the call, if the callee is its callback. */
  private call(callee: Shape, argument: Shape, origin: Origin, by?: string): Shape {
    const { builtin, graph } = callee;
    if (isNever(callee, FUNCTION)) {
      const fault = callee.kinds & ~NUMBER ? FAULTS.notCallable : FAULTS.numberCalled;
      return this.fail(origin, new SureFault(fault, callee));
    }
    if (builtin) {
      const result = callBuiltin(builtin, argument);
      if (result instanceof SureFault) return this.fail(origin, result, by);
      const badPattern = this.patterns.faultOf(builtin, argument, origin.place);
      if (badPattern) return this.fail(origin, new SureFault(badPattern), by);
      const callback = callbackOf(builtin, argument);
      if (callback) this.call(...callback, origin, builtin);
      return result;
    }
    if (!graph) return UNKNOWN;
    if (!graph.bindings.has("!out")) return this.fail(origin, new SureFault(FAULTS.noResult), by);
    this.calls.push({ graph, argument, origin, by });
    return this.shapeOf(graph.bindings.get("!out"));
  }
}

function isInput(edge: ValueEdge): boolean {
  const value = edge.from === "value" && !edge.carried && edge.value;
  return value !== false && value.kind === "name" && value.value === "!in";
}

function importsOf(scope: Scope): Scope[] {
  return [...scope.bindings.values()].flatMap(({ module }) => module?.scope ?? []);
}

/**
 * `root` is a file's graph. Neither it nor its imports may have static errors. `maxSteps` bounds
 * the work on its patterns.
 */
export function sureFailures(root: Scope, maxSteps?: number): Warning[] {
  const source = root.literal.place?.source;
  const patterns = new PatternTrials(source, maxSteps);
  const inference = new Inference(patterns);
  for (const scope of inputsFirst(root, importsOf)) inference.visit(scope);
  inference.checkCalls();
  return [...inference.warnings, ...patterns.warnings].filter(
    ({ place }) => place?.source === source,
  );
}
