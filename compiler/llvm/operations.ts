// Lowers the instructions that neither branch nor call another typed function.

import { floatBits } from "../layout.js";
import { RUNTIME_FUNCTIONS } from "../runtime-functions.js";
import { faultText } from "../runtime-header.js";
import {
  type Instruction,
  type PureOperation,
  type Representation,
  representationOf,
} from "../typed/form.js";
import { Arrays } from "./arrays.js";
import { Cells, type Held } from "./cells.js";
import { maySplit } from "./countdown.js";
import { callC } from "./externs.js";
import type { Flow } from "./flow.js";
import type { Binary, Callee, Ir, IrValue, Scalar } from "./ir.js";
import { typeTable } from "./type-table.js";
import { Words } from "./words.js";

export type Straight = Exclude<Instruction, { op: "if" | "call" }>;

export function scalarOf(representation: Representation | string): Scalar {
  if (representation === "float") return "double";
  return representation === "bool" ? "i1" : "i64";
}

// biome-ignore format: one row for each family
const BINARY: Partial<Record<PureOperation, Binary>> = {
  add: "Add", sub: "Sub", mul: "Mul", sdiv: "SDiv", srem: "SRem", udiv: "UDiv",
  and: "And", or: "Or", xor: "Xor", shl: "Shl", lshr: "LShr",
  eq: "ICmpEQ", lt: "ICmpSLT", le: "ICmpSLE", below: "ICmpULT",
  fadd: "FAdd", fsub: "FSub", fmul: "FMul", fdiv: "FDiv",
  feq: "FCmpOEQ", flt: "FCmpOLT", fle: "FCmpOLE",
};

/** A routine takes no more arguments than this. */
const MOST_ARGUMENTS = 16;

/** What sets the instruction's code apart from that of others, if that code has branches. */
function routineKey(instruction: Straight): string | undefined {
  switch (instruction.op) {
    case "pure":
      return /^(isLazy|unbox)/.test(instruction.name) ? instruction.name : undefined;
    case "test":
      return `test ${instruction.kinds} ${instruction.possible} ${instruction.size}`;
    case "make":
      return `make ${instruction.tag} ${instruction.reuses} ${instruction.args.length}`;
    case "release":
      return `release ${instruction.fields} ${instruction.kept} ${instruction.results.length} ${instruction.args.map(representationOf)}`;
    case "update":
      return `${instruction.name} ${instruction.packing}`;
    case "box":
      return `box ${representationOf(instruction.args[0])}`;
    case "retain":
    case "drop":
      return `${instruction.op} ${instruction.isNumber} ${representationOf(instruction.args[0])}`;
    default:
      return undefined;
  }
}

export class Operations {
  private readonly ir: Ir;
  private readonly words: Words;
  private readonly cells: Cells;
  private readonly arrays: Arrays;
  private readonly texts: Map<string, IrValue> = new Map();
  private readonly routines: Map<string, { callee: Callee; instruction: Straight }> = new Map();

  /**
   * Without `pooled`, every cell goes through the runtime, so that a sanitizer sees it. If it
   * `verifies`, each value that the runtime gives is held to the type that was declared for it.
   */
  constructor(
    private readonly flow: Flow,
    pooled: boolean,
    private readonly verifies: boolean,
  ) {
    this.ir = flow.ir;
    this.words = new Words(flow);
    this.cells = new Cells(flow, this.words, pooled);
    this.arrays = new Arrays(flow, this.cells);
  }

  /** As `inPlace`, but equal instructions share one routine, which makes far less IR. */
  compactly(instruction: Straight, args: readonly IrValue[]): IrValue[] {
    const key = args.length <= MOST_ARGUMENTS ? routineKey(instruction) : undefined;
    if (!key) return this.inPlace(instruction, args);
    let callee = this.routines.get(key)?.callee;
    if (!callee) {
      const [parameters, results] = [instruction.args, instruction.results].map((atoms) =>
        atoms.map((atom) => scalarOf(representationOf(atom))),
      );
      callee = this.ir.declare(
        `gg.${instruction.op}.${this.routines.size}`,
        parameters,
        results,
        false,
      );
      this.routines.set(key, { callee, instruction });
    }
    return this.ir.call(callee, args);
  }

  /** Defines the routines that `compactly` has called. */
  finish(): void {
    for (const { callee, instruction } of this.routines.values()) {
      const results = this.inPlace(instruction, this.ir.define(callee));
      this.ir.return(results.slice(0, callee.results.length), callee.results);
    }
    this.flow.finish();
  }

  inPlace(instruction: Straight, args: readonly IrValue[]): IrValue[] {
    const { ir, flow, words, cells } = this;
    const [first, second] = args;
    const held = (at: number): Held => ({
      value: args[at],
      representation: representationOf(instruction.args[at]),
    });
    switch (instruction.op) {
      case "pure":
        return [this.pure(instruction.name, args)];
      case "checked":
        throw new Error("a float operation was left without its check");
      case "test":
        return [words.test(first, instruction.kinds, instruction.possible, instruction.size)];
      case "box":
        return [held(0).representation === "float" ? words.boxFloat(first) : words.boxInt(first)];
      case "load":
        return [ir.load("i64", first, ir.binary("Add", second, ir.word(1)))];
      case "make":
        return [
          instruction.reuses
            ? cells.make(instruction.tag, args.slice(0, -1), args.at(-1))
            : cells.make(instruction.tag, args),
        ];
      case "store":
        ir.store("i64", first, 0, second);
        return [];
      case "update":
        return [this.arrays.update(instruction.name, instruction.packing, args)];
      case "runtime":
        return this.callRuntime(instruction, args);
      case "extern":
        return [callC(flow, instruction.extern, args)];
      case "fail": {
        const [site, a = ir.word(0), b = ir.word(0)] = args;
        const fault = this.text(faultText(instruction.fault));
        return flow.external("gg_raise", ["i64", "i64", "i64", "i64"], [], [site, fault, a, b]);
      }
      case "retain":
      case "drop":
        cells[instruction.op](
          instruction.isNumber ? { value: first, representation: "number" } : held(0),
        );
        return [];
      case "release": {
        const kept = new Map(instruction.kept.map((index, at) => [index, held(at + 1)]));
        return [cells.release(first, instruction.fields, kept, instruction.results.length > 0)];
      }
      case "discard":
        cells.discard(first, instruction.size);
        return [];
    }
  }

  private callRuntime(
    { name, gives }: Straight & { op: "runtime" },
    args: readonly IrValue[],
  ): IrValue[] {
    const { flow, cells } = this;
    if (name === "may_split") return [maySplit(flow, cells.freeLists, args[0])];
    const { parameters, result } = RUNTIME_FUNCTIONS[name];
    const results = flow.external(`gg_${name}`, parameters.map(scalarOf), [scalarOf(result)], args);
    if (this.verifies && gives) {
      const checked = [results[0], this.text(name), this.text(typeTable(gives))];
      flow.external("gg_check_type", ["i64", "i64", "i64"], [], checked);
    }
    return results;
  }

  private text(text: string): IrValue {
    const { ir, texts } = this;
    if (!texts.has(text)) texts.set(text, ir.address(ir.text("fault", text, false)));
    return texts.get(text) as IrValue;
  }

  private pure(name: PureOperation, [a, b, c]: readonly IrValue[]): IrValue {
    const { ir, words, flow } = this;
    switch (name) {
      case "select":
        return ir.select(a, b, c);
      case "copy":
        return a;
      case "boolToInt":
        return ir.cast("ZExt", a, "i64");
      case "intToFloat":
        return ir.cast("SIToFP", a, "double");
      case "floatToInt":
        return ir.cast("FPToSI", a, "i64");
      case "floatToBits":
        return ir.cast("BitCast", a, "i64");
      case "bitsToFloat":
        return ir.cast("BitCast", a, "double");
      case "fneg":
        return ir.negateFloat(a);
      case "isFinite": {
        // Tested as an int, which leaves the float units to the program.
        const magnitude = ir.binary("Shl", ir.cast("BitCast", a, "i64"), ir.word(1));
        return ir.binary("ICmpULT", magnitude, ir.word(floatBits(Number.POSITIVE_INFINITY) << 1n));
      }
      case "fabs":
      case "fsqrt":
        return flow.external(
          name === "fabs" ? "llvm.fabs.f64" : "llvm.sqrt.f64",
          ["double"],
          ["double"],
          [a],
        )[0];
      case "stringWord":
        return ir.load("i64", a, ir.binary("Add", b, ir.word(1)));
      case "arraySize":
        return this.arrays.field(a, "size");
      case "arrayPacking":
        return this.arrays.field(a, "packing");
      case "intAt":
        return this.arrays.read(a, b, "int");
      case "floatAt":
        return this.arrays.read(a, b, "float");
      case "boolAt":
        return this.arrays.read(a, b, "bool");
      case "not":
      case "isSmallInt":
      case "isLazy":
      case "unboxInt":
      case "unboxFloat":
      case "boxBool":
      case "cellSize":
        return words[name](a);
      default:
        return ir.binary(BINARY[name] as Binary, a, b);
    }
  }
}
