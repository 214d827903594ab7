// Turns the use of a builtin into nodes.

import { own } from "../../gg/own.js";
import { BUILTINS, type BuiltinName, type NamesBy, parametersOf } from "../builtins/builtins.js";
import { FAULTS, shapeFault } from "../contract/faults.js";
import { FLOAT, INT, LIST, MAP, SEQ, STRING } from "../contract/kinds.js";
import { keysAndValues } from "../contract/records.js";
import { kindTest } from "./idioms.js";
import { elementsInPlace, extremeOf, putAlong } from "./literal-lists.js";
import {
  bool,
  branch,
  call,
  closure,
  constant,
  fieldsOf,
  hasKind,
  int,
  isTupleOf,
  NIL_NODE,
  parameter,
  primitive,
  raise,
  sequence,
  smallInt,
  tuple,
  UNIT_NODE,
} from "./nodes.js";
import type { Lambda, Node, Primitive } from "./operations.js";
import { recordLiteral } from "./record-literal.js";

/** Finds a function that `std/` exports. Its one capture is the site of its errors. */
export type Library = (name: string) => Lambda;

const CONSTANTS: Partial<Record<BuiltinName, Node>> = {
  "!true": bool(true),
  "!false": bool(false),
  "!nil": NIL_NODE,
  "!pi": constant({ kind: "float", value: Math.PI }),
};

const EMPTY_MAP: Node = constant({ kind: "emptyMap" });

const CELL_READERS: Record<
  Exclude<NamesBy<"core">, "!true" | "!false" | "!nil" | "!pi">,
  Primitive
> = {
  "!isEmpty": "_isEmpty",
  "!first": "_head",
  "!rest": "_tail",
};

/** The tuple sizes that a builtin for many values handles without making a list of them. */
const USUAL_SIZES: readonly number[] = [2, 3, 4];

/** Graphs with no `!out` differ in nothing but what they capture, which is nothing. */
export const WITHOUT_RESULT: Lambda = {
  name: "withoutResult",
  captures: 1,
  takesSite: true,
  out: raise(FAULTS.noResult, [], parameter(0)),
};

export class Builtins {
  private readonly lambdas: Map<BuiltinName, Lambda> = new Map();
  private readonly names: Map<Lambda, BuiltinName> = new Map();

  constructor(private readonly library: Library) {}

  /** The builtin as a value. */
  value(name: BuiltinName): Node {
    return CONSTANTS[name] ?? closure(this.lambdaOf(name), []);
  }

  /** A call of `callee`, which is direct if the callee is known. */
  apply(callee: Node, argument: Node, site: Node): Node {
    if (callee.op === "closure") return call(callee.lambda, callee.args, argument);
    if (callee.op !== "constant" || callee.constant.kind !== "function") {
      return { op: "apply", args: [callee, argument], site };
    }
    const { lambda } = callee.constant;
    const name = this.names.get(lambda);
    const args = name && argumentsInPlace(name, argument);
    if (name && args) return this.expand(name, args, site);
    if (name === "!min" || name === "!max") {
      const elements = elementsInPlace(argument);
      if (elements) return extremeOf(name, elements, site);
      if (isMadeList(argument)) {
        const check: Node = { op: "check", builtin: "!toList", args: [argument], site };
        return sequence([check, call(this.library(`${name.slice(1)}OfSeq`), [site], argument)]);
      }
    }
    return call(lambda, own(lambda, "takesSite") ? [site] : [], argument);
  }

  private lambdaOf(name: BuiltinName): Lambda {
    let lambda = this.lambdas.get(name);
    if (!lambda) {
      // Most uses of a builtin are expanded in place, and never need this body.
      let out: Node | undefined;
      const build = (): Node => this.bodyOf(name);
      lambda = {
        name,
        captures: 1,
        takesSite: true,
        get out(): Node {
          out ??= build();
          return out;
        },
      };
      this.lambdas.set(name, lambda);
      this.names.set(lambda, name);
    }
    return lambda;
  }

  /** Takes apart an argument that was not written in place. */
  private bodyOf(name: BuiltinName): Node {
    const [site, input] = [parameter(0), parameter(1)];
    const parameters = parametersOf(name);
    const { length } = parameters;
    const { many } = parameters[0];
    if (length === 1 && !many) return this.expand(name, [input], site);
    const byLibrary = (suffix: string): Node =>
      call(this.library(name.slice(1) + suffix), [site], input);
    let otherwise = many ? byLibrary("Many") : raise(shapeFault(name), [input], site);
    if (BUILTINS[name].traits.takesSeq) {
      otherwise = branch(hasKind(SEQ, input), byLibrary("OfSeq"), otherwise);
    }
    const sizes = parameters[length - 1].optional ? [length - 1, length] : [length];
    const taking = (rest: Node, size: number): Node =>
      branch(isTupleOf(size, input), this.expand(name, fieldsOf(size, input, site), site), rest);
    if (!many && sizes[0] === 1) return taking(this.expand(name, [input], site), 2);
    return (many ? USUAL_SIZES : sizes).reduceRight(taking, otherwise);
  }

  private expand(name: BuiltinName, args: readonly Node[], site: Node): Node {
    const [first, second] = args;
    const index = second && smallInt(second);
    switch (name) {
      case "!isEmpty":
      case "!first":
      case "!rest":
        return primitive(CELL_READERS[name], [{ op: "open", builtin: name, args, site }], site);
      case "!cons":
        return consAll(args, site);
      case "!range":
        return primitive(name, [first, second, args.at(2) ?? int(1n)], site);
      case "!unpack":
        if (index !== undefined && index >= 2) {
          return { op: "unpack", size: index, args: [first], site };
        }
        break;
      case "!pow": {
        const areInts = branch(hasKind(INT, first), hasKind(INT, second), bool(false));
        const general = this.checked(name, args, site);
        const ofFloats = index === 2 ? squareOr(first, general, site) : general;
        return branch(areInts, primitive("_intPower", args, site), ofFloats);
      }
      case "!putIn": {
        const keys = elementsInPlace(second);
        if (!keys) break;
        const inList = (list: Node, path: Node): Node =>
          this.checked(name, [list, path, args[2]], site);
        return sequence([first, ...keys, args[2], putAlong(first, second, args[2], site, inList)]);
      }
      case "!eq":
        return kindTest(first, second) ?? primitive(name, args, site);
      case "!at":
      case "!lookup": {
        const isKey = second.op === "constant" && second.constant.kind === "string";
        // With no branch between its steps, a path goes straight through a host's objects.
        if (name === "!lookup" && isKey) return primitive("_step", [...args, UNIT_NODE], site);
        if (name === "!at" && !isKey) return primitive("_index", args, site);
        // Nearly always a map, whose `!get` the backends know well.
        const get = primitive("!get", name === "!at" ? args : [...args, UNIT_NODE], site);
        return branch(hasKind(MAP, first), get, this.checked(name, args, site));
      }
      case "!record":
        if (first === NIL_NODE) return primitive("_ordered", [EMPTY_MAP]);
        return recordLiteral(first) ?? this.checked(name, args, site);
      case "!tupEl":
        if (first.op === "unpack" && index !== undefined && index < first.size) {
          return { op: "field", index, args: [first] };
        }
        break;
    }
    if (BUILTINS[name].by === "backend") return primitive(name as Primitive, args, site);
    return this.checked(name, args, site);
  }

  /** A record that is written in place after the first map is not built: its fields are put. */
  private merged(maps: readonly Node[], site: Node): Node {
    const fields = maps.map((map, at) =>
      at > 0 && map.op === "primitive" && map.name === "_record"
        ? keysAndValues(map.args)
        : undefined,
    );
    const operands = maps.flatMap((map, at) => fields[at]?.[1] ?? [map]);
    const args = maps.map((map, at) => (fields[at] ? EMPTY_MAP : map));
    let result = primitive("_ordered", [maps[0]], site);
    for (let at = 1; at < maps.length; at++) {
      const [keys, values] = fields[at] ?? [[], []];
      if (!fields[at]) result = call(this.library("merge"), [site], tuple([result, maps[at]]));
      result = keys.reduce((map, key, i) => primitive("!put", [map, key, values[i]], site), result);
    }
    return sequence([...operands, { op: "check", builtin: "!merge", args, site }, result]);
  }

  /** The call of a builtin that `std/` defines. */
  private checked(name: BuiltinName, args: readonly Node[], site: Node): Node {
    const check: Node = { op: "check", builtin: name, args, site };
    const [first] = args;
    if (name === "!merge") return this.merged(args, site);
    if (name === "!concat" && args.length > 2) {
      const parts = consAll([...args, NIL_NODE], site);
      const general = call(this.library("concatList"), [site], parts);
      if (args.length > MOST_APPENDED) return sequence([check, general]);
      return sequence([check, branch(hasKind(STRING, first), appendAll(args, site), general)]);
    }
    return sequence([check, call(this.library(name.slice(1)), [site], tuple(args))]);
  }
}

/** Whether a builtin that gives a list makes it. The compiler can then join the two in one loop. */
function isMadeList({ op, args: [check] }: Node): boolean {
  return op === "sequence" && check.op === "check" && BUILTINS[check.builtin].result === LIST;
}

/** std/exponentials.gg also squares a float by one multiplication, where that cannot overflow. */
function squareOr(base: Node, general: Node, site: Node): Node {
  const bound = constant({ kind: "float", value: 1e150 });
  const isSmall = primitive("!lt", [primitive("!abs", [base], site), bound], site);
  const squares = branch(hasKind(FLOAT, base), isSmall, bool(false));
  return branch(squares, primitive("!mul", [base, base], site), general);
}

/** Up to this many strings are appended in line, with no list of them. */
const MOST_APPENDED = 16;

/** For a first part that is a string. Appending lets a long part grow without being copied. */
function appendAll([first, ...others]: readonly Node[], site: Node): Node {
  const checks = others.map((part) =>
    branch(hasKind(STRING, part), UNIT_NODE, raise(FAULTS.mixedConcat, [first, part], site)),
  );
  const whole = others.reduce((text, part) => primitive("_append", [text, part], site), first);
  return sequence([...checks, whole]);
}

/** A longer list is a table of data: one step makes it, in place of a step for each element. */
const LONGEST_CONSED = 1000;

function consAll(args: readonly Node[], site: Node): Node {
  if (args.length > LONGEST_CONSED && args.at(-1) === NIL_NODE) {
    return primitive("_elements", [tuple(args.slice(0, -1))], site);
  }
  return args.reduceRight((rest, element) => primitive("!cons", [element, rest], site));
}

/** The builtin's arguments, if the text shows that their number is right. */
function argumentsInPlace(name: BuiltinName, argument: Node): readonly Node[] | undefined {
  const parameters = parametersOf(name);
  const { many } = parameters[0];
  if (parameters.length === 1 && !many) return [argument];
  if (argument.op !== "tuple") return undefined;
  const missing = parameters.length - argument.args.length;
  const fits = many || missing === 0 || (missing === 1 && parameters.at(-1)?.optional);
  return fits ? argument.args : undefined;
}
