// Each instruction gets and gives the representations that it works on.
import { RUNTIME_FUNCTIONS } from "../runtime-functions.js";
import { C_REPRESENTATIONS } from "../specialise/externs.js";
import {
  type Atom,
  type Block,
  type Instruction,
  isCounted,
  type PureOperation,
  type Representation,
  representationOf,
  type TypedFunction,
} from "../typed/form.js";
import { operationText } from "../typed/print.js";
import { eachInstruction } from "../typed/walk.js";

/** Each signature is written as its arguments, then its results. `value` is any tagged word. */
// biome-ignore format: one row for each family
const PURE: Readonly<Record<PureOperation, readonly string[]>> = {
  ...alike(["add"], "int int -> int", "value int -> int"),
  ...alike(["sub", "mul", "sdiv", "srem", "udiv", "shl", "lshr"], "int int -> int"),
  ...alike(["and", "or", "xor"], "int int -> int", "bool bool -> bool", "value value -> word"),
  ...alike(["eq", "lt", "le", "below"], "int int -> bool", "bool bool -> bool", "value value -> bool"),
  ...alike(["fadd", "fsub", "fmul", "fdiv"], "float float -> float"),
  ...alike(["fsqrt", "fneg", "fabs"], "float -> float"),
  ...alike(["feq", "flt", "fle"], "float float -> bool"),
  ...alike(["isSmallInt", "isLazy"], "value -> bool"),
  ...alike(["unboxInt", "cellSize", "arraySize", "arrayPacking"], "value -> int"),
  select: ["int", "float", "bool", "word"].map((each) => `bool ${each} ${each} -> ${each}`),
  not: ["bool -> bool"], copy: ["value -> word"], isFinite: ["float -> bool"],
  boolToInt: ["bool -> int"], intToFloat: ["int -> float"], floatToInt: ["float -> int"],
  floatToBits: ["float -> int"], bitsToFloat: ["int -> float"],
  ...alike(["intAt", "stringWord"], "value int -> int"), floatAt: ["value int -> float"], boolAt: ["value int -> bool"],
  unboxFloat: ["value -> float"], boxBool: ["bool -> word"],
};

function alike<Name extends string>(
  names: Name[],
  ...signatures: string[]
): Record<Name, string[]> {
  return Object.fromEntries(names.map((name) => [name, signatures])) as Record<Name, string[]>;
}

const OF_RUNTIME = { site: "int", int: "int", float: "float", value: "value", owned: "value" };

function signaturesOf(instruction: Instruction): readonly string[] {
  const words = (skipped: number): string =>
    "value ".repeat(Math.max(0, instruction.args.length - skipped));
  switch (instruction.op) {
    case "pure":
      return PURE[instruction.name];
    case "checked":
      return PURE[instruction.name].map((signature) => `int ${signature}`);
    case "test":
      return ["value -> bool"];
    case "box":
      return ["int -> number", "float -> number"];
    case "load":
      return ["value int -> value"];
    case "make":
      return [`${words(0)} -> cell`];
    case "store":
      return ["int value ->"];
    case "update": {
      const { name, packing } = instruction;
      const more = {
        unshare: "",
        reserve: "",
        set: `int ${packing}`,
        setInRow: `int int ${packing}`,
        append: packing,
        widen: "",
      };
      return [`value ${more[name]} -> cell`];
    }
    case "runtime": {
      const { parameters, result } = RUNTIME_FUNCTIONS[instruction.name];
      return [`${parameters.map((each) => OF_RUNTIME[each]).join(" ")} -> ${result}`];
    }
    case "extern": {
      const { parameters, result } = instruction.extern;
      const takes = parameters.map((each) => C_REPRESENTATIONS[each]);
      return [`${takes.join(" ")} -> ${C_REPRESENTATIONS[result]}`];
    }
    case "call": {
      const { parameters, results } = instruction.target;
      return [`${parameters.map(representationOf).join(" ")} -> ${results.join(" ")}`];
    }
    case "if":
      return [`bool -> ${instruction.results.map(representationOf).join(" ")}`];
    case "fail":
      return [`int ${words(1)} ->`];
    case "retain":
    case "drop":
    case "discard":
      return ["value ->"];
    case "release":
      return [`${words(0)} ->`, `${words(0)} -> word`];
  }
}

/**
 * A test narrows a tagged word without giving it a new register, so one may stand for another.
 * But a counted one must not flow to where nothing would drop it.
 */
function flows(from: Representation, to: Representation): boolean {
  return from === to || (isCounted(to) && (isCounted(from) || from === "word"));
}

function allFlow(atoms: readonly Atom[], to: readonly Representation[]): boolean {
  return (
    atoms.length === to.length && atoms.every((each, at) => flows(representationOf(each), to[at]))
  );
}

function fits({ op, args, results }: Instruction, signature: string): boolean {
  const [takes, gives] = signature
    .split("->")
    .map((side) => (side.match(/\w+/g) ?? []) as Representation[]);
  // What a field or the runtime gives is known better to the specialiser than to the tables here.
  const resultsFit =
    op === "load" || op === "runtime"
      ? allFlow(results, gives)
      : `${results.map(representationOf)}` === `${gives}`;
  return resultsFit && allFlow(args, takes);
}

function describe(atoms: readonly Atom[]): string {
  return `(${atoms.map(representationOf).join(", ")})`;
}

function verifyResults({ results, diverges }: Block, wanted: readonly Representation[]): void {
  if (diverges || allFlow(results, wanted)) return;
  throw new Error(`a block gives ${describe(results)} where (${wanted.join(", ")}) is due`);
}

export function verifyTypes(self: TypedFunction): void {
  eachInstruction(self.body, (instruction) => {
    const { args, results, arms = [] } = instruction;
    if (!signaturesOf(instruction).some((signature) => fits(instruction, signature))) {
      const types = `${describe(args)} and give ${describe(results)}`;
      throw new Error(`\`${operationText(instruction)}\` cannot take ${types}`);
    }
    for (const arm of arms) verifyResults(arm, results.map(representationOf));
  });
  verifyResults(self.body, self.results);
}
