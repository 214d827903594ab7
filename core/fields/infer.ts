// Follows the program's input through its functions, and those of `std/`, to every use.
import { inputsFirst } from "../../graph/order.js";
import { argumentKinds, BUILTINS, type BuiltinName, isBuiltin } from "../builtins/builtins.js";
import { FUNCTION, MAP, SEQ, TUPLE } from "../contract/kinds.js";
import type { Lambda, Node, Primitive } from "../resolve/operations.js";
import { applied, constantKey, opened, RULES, tupleOf } from "./primitives.js";
import { Usage } from "./usage.js";

/** Each call gets a copy of its function, so this bounds the work: about 50 ms. */
const MOST_NODES = 50_000;

const HAS_PARTS = TUPLE | SEQ | FUNCTION;

/** One copy of a function. A recursive call uses the copy that it stands in. */
interface Instance {
  readonly lambda: Lambda;
  /** The captures, then the argument. */
  readonly parameters: readonly Usage[];
  readonly result: Usage;
  readonly caller: Instance | undefined;
}

/** The `!get` of `c.key`. For anything but a map that step fails, and the `!get` says as much. */
function stepOf(node: Node): Node | undefined {
  if (node.op !== "if") return undefined;
  const [test, get, otherwise] = node.args;
  const check = otherwise.op === "sequence" ? otherwise.args[0] : otherwise;
  const isStep =
    test.op === "is" &&
    test.kinds === MAP &&
    get.op === "primitive" &&
    get.name === "!get" &&
    check.op === "check" &&
    check.builtin === "!at" &&
    otherwise.args.length === 2 &&
    otherwise.args[1].op === "call" &&
    [test, check].every(({ args }) => args[0] === get.args[0]) &&
    check.args[1] === get.args[1];
  return isStep && constantKey(get.args[1]) !== undefined ? get : undefined;
}

/** The builtin of `std/` that `node` calls with the very arguments that it checks. */
function builtinCall(node: Node): { name: BuiltinName; lambda: Lambda } | undefined {
  if (node.op !== "sequence" || node.args.length !== 2) return undefined;
  const [check, call] = node.args;
  if (check.op !== "check" || call.op !== "call" || call.args.length !== 2) return undefined;
  const passed = check.args.length === 1 ? [call.args[1]] : call.args[1].args;
  const isSame =
    passed.length === check.args.length && passed.every((arg, at) => arg === check.args[at]);
  return isSame ? { name: check.builtin, lambda: call.lambda } : undefined;
}

function inputsOf(node: Node): readonly Node[] {
  const step = stepOf(node);
  if (step) return [step];
  return builtinCall(node) ? node.args[0].args : node.args;
}

function resultOf(
  name: Primitive | BuiltinName,
  usages: readonly Usage[],
  args: readonly Node[],
): Usage {
  const rule = Object.hasOwn(RULES, name) ? RULES[name] : undefined;
  return rule?.(usages, args) ?? opaque(usages, name);
}

/** The result of an operation that may see all of its arguments. */
function opaque(args: readonly Usage[], name: string = ""): Usage {
  const whole = Usage.whole();
  for (const arg of args) whole.unify(arg);
  return isBuiltin(name) && !(BUILTINS[name].result & HAS_PARTS) ? new Usage() : whole;
}

class Inference {
  readonly pending: Instance[] = [];

  instanceOf(lambda: Lambda, given: readonly Usage[], caller: Instance | undefined): Instance {
    let instance = caller;
    while (instance && instance.lambda !== lambda) instance = instance.caller;
    if (!instance) {
      const parameters = Array.from({ length: lambda.captures + 1 }, () => new Usage());
      instance = { lambda, parameters, result: new Usage(), caller };
      this.pending.push(instance);
    }
    for (const [at, usage] of given.entries()) instance.parameters[at].unify(usage);
    return instance;
  }

  /** Gives the number of its nodes. */
  visit(instance: Instance): number {
    const usages = new Map<Node, Usage>();
    // A constant such as `()` holds nothing, so it must not tie its uses together.
    const usageOf = (node: Node): Usage => {
      const usage = usages.get(node) as Usage;
      const isData = node.op === "constant" && !/^(host|function)$/.test(node.constant.kind);
      return isData ? new Usage() : usage;
    };
    for (const node of inputsFirst(instance.lambda.out, inputsOf)) {
      usages.set(node, this.usageOf(node, inputsOf(node).map(usageOf), instance));
    }
    instance.result.unify(usageOf(instance.lambda.out));
    return usages.size;
  }

  private functionOf(lambda: Lambda, captures: readonly Usage[], caller: Instance): Usage {
    const { parameters, result } = this.instanceOf(lambda, captures, caller);
    const usage = new Usage();
    usage.part("function", "argument").unify(parameters[lambda.captures]);
    usage.part("function", "result").unify(result);
    return usage;
  }

  private usageOf(node: Node, args: readonly Usage[], instance: Instance): Usage {
    const [first] = args;
    if (stepOf(node)) return first;
    const builtin = builtinCall(node);
    if (builtin) {
      const kinds = argumentKinds(builtin.name, args.length);
      // The code of one that takes only strings and numbers tells nothing, and can be large.
      if (Object.hasOwn(RULES, builtin.name) || !kinds.some((each) => each & HAS_PARTS)) {
        return resultOf(builtin.name, args, inputsOf(node));
      }
      // A walk goes on with a list, which must not be taken for the map that it started from.
      const given = args.map((arg, at) =>
        kinds[at] === SEQ ? opened(arg) : arg.limitTo(kinds[at]),
      );
      const argument = given.length === 1 ? given[0] : tupleOf(given);
      return this.instanceOf(builtin.lambda, [new Usage(), argument], instance).result;
    }
    switch (node.op) {
      case "constant": {
        const { constant } = node;
        if (constant.kind === "function") return this.functionOf(constant.lambda, [], instance);
        return constant.kind === "host" ? Usage.whole() : new Usage();
      }
      case "parameter":
        return instance.parameters[node.index];
      case "closure":
        return this.functionOf(node.lambda, args, instance);
      case "call":
        return this.instanceOf(node.lambda, args, instance).result;
      case "apply":
        return applied(first, args[1]);
      case "if":
        return args[1].unify(args[2]);
      case "sequence":
        return args[args.length - 1];
      case "tuple":
        return tupleOf(args);
      case "unpack":
        return first.limitSize(node.size, node.size);
      case "field":
        return first.part("tuple", `${node.index}`);
      case "open":
        return opened(first);
      case "check":
        for (const [at, kinds] of argumentKinds(node.builtin, args.length).entries()) {
          args[at].limitTo(kinds);
        }
        return new Usage();
      case "is":
        return new Usage();
      case "fault":
        opaque(args);
        return new Usage();
      case "primitive":
        return resultOf(node.name, args, node.args);
    }
  }
}

/** How `main` uses its argument, given that all of its result is seen. */
export function usageOfInput(main: Lambda): Usage {
  const inference = new Inference();
  const { parameters, result } = inference.instanceOf(main, [], undefined);
  const input = parameters[main.captures];
  result.unify(Usage.whole());
  for (let nodes = 0; inference.pending.length > 0 && !input.root.isWhole; ) {
    nodes += inference.visit(inference.pending.pop() as Instance);
    if (nodes > MOST_NODES) return Usage.whole();
  }
  return input;
}
