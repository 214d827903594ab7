// The reserved names that `std/` may use beside the builtins.
import { FAULTS, type FaultName } from "../contract/faults.js";
import {
  ARRAY,
  INT,
  type Kinds,
  LIST,
  MAP,
  NUMBER,
  SEQ,
  SET,
  STRING,
  UNIT,
} from "../contract/kinds.js";
import { constant, isTupleOf, primitive, raise } from "./nodes.js";
import { INTRINSICS, type Node, type Primitive } from "./operations.js";

const KIND_TESTS: Readonly<Record<string, Kinds>> = {
  "!_isInt": INT,
  "!_isNumber": NUMBER,
  "!_isString": STRING,
  "!_isUnit": UNIT,
  "!_isList": LIST,
  "!_isSet": SET,
  "!_isMap": MAP,
  "!_isArray": ARRAY,
  "!_isSeq": SEQ,
};

const SPECIAL: readonly string[] = [
  "!_emptySet",
  "!_emptyMap",
  "!_isPair",
  "!_open",
  "!_fault",
  "!_unicode",
];

export function isIntrinsic(name: string): boolean {
  return name in KIND_TESTS || SPECIAL.includes(name) || Object.hasOwn(INTRINSICS, name.slice(1));
}

/**
 * Every intrinsic stands on an edge: `!_emptySet < ()`, `!_fault < ('mapEntry, value)`. The build
 * itself expands `!_unicode < 'upper`, to that table of scripts/unicode-tables.ts.
 */
export function expandIntrinsic(name: string, argument: Node, site: Node): Node {
  const args = argument.op === "tuple" ? argument.args : [argument];
  if (name in KIND_TESTS) return { op: "is", kinds: KIND_TESTS[name], args: [argument] };
  switch (name) {
    case "!_emptySet":
      return constant({ kind: "emptySet" });
    case "!_emptyMap":
      return constant({ kind: "emptyMap" });
    case "!_isPair":
      return isTupleOf(2, argument);
    case "!_open":
      return { op: "open", builtin: "!toList", args, site };
    case "!_fault": {
      const [which, ...values] = args;
      const fault =
        which.op === "constant" && which.constant.kind === "name" && which.constant.value;
      if (!fault || !(fault in FAULTS)) throw new Error(`std names an unknown fault: ${fault}`);
      return raise(FAULTS[fault as FaultName], values, site);
    }
    default:
      return primitive(name.slice(1) as Primitive, args, site);
  }
}
