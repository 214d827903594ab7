// Lowers the body of one typed function.

import { RUNTIME_FUNCTIONS } from "../runtime-functions.js";
import { faultText } from "../runtime-header.js";
import {
  type Atom,
  type Block,
  type Instruction,
  type PureOperation,
  type Representation,
  representationOf,
  type TypedFunction,
} from "../typed/form.js";
import { calleesOf, isDoomed } from "../typed/walk.js";
import { TAIL_MARKER } from "./annotate.js";
import type { Binary, Callee, Ir, Label, Scalar, Value } from "./binding.js";
import type { Cells, Held } from "./cells.js";
import type { Flow } from "./flow.js";
import type { Statics } from "./statics.js";
import type { Words } from "./words.js";

export interface Declared {
  readonly callee: Callee;
  /** The functions that it reaches, and is reached from, by tail calls. */
  readonly group: readonly TypedFunction[];
  /** Whether its results go through memory: a tail call can hand on only those in registers. */
  readonly spills: boolean;
}

/** What all the functions of a module share. */
export interface ModuleParts {
  readonly flow: Flow;
  readonly words: Words;
  readonly cells: Cells;
  readonly statics: Statics;
  readonly spillArea: Value;
  declared(target: TypedFunction): Declared;
  text(text: string): Value;
}

export function scalarOf(representation: Representation | string): Scalar {
  if (representation === "float") return "double";
  return representation === "bool" ? "i1" : "i64";
}

const BINARY: Partial<Record<PureOperation, Binary>> = {
  add: "Add",
  sub: "Sub",
  mul: "Mul",
  sdiv: "SDiv",
  srem: "SRem",
  udiv: "UDiv",
  and: "And",
  or: "Or",
  xor: "Xor",
  shl: "Shl",
  lshr: "LShr",
  eq: "ICmpEQ",
  lt: "ICmpSLT",
  le: "ICmpSLE",
  below: "ICmpULT",
  fadd: "FAdd",
  fsub: "FSub",
  fmul: "FMul",
  fdiv: "FDiv",
  feq: "FCmpOEQ",
  flt: "FCmpOLT",
  fle: "FCmpOLE",
};

export class FunctionLowering {
  private readonly ir: Ir;
  private readonly values: Map<Atom, Value> = new Map();
  /** Where a tail call of the function itself jumps to, and the variables there. */
  private loop: { label: Label; variables: Value[] } | undefined;

  constructor(
    private readonly parts: ModuleParts,
    private readonly self: TypedFunction,
  ) {
    this.ir = parts.flow.ir;
  }

  run(): void {
    const { ir, self, parts } = this;
    const { callee, spills } = parts.declared(self);
    let parameters = ir.define(callee);
    if (calleesOf(self, true).includes(self)) {
      const [entry, label] = [ir.here, ir.label()];
      ir.jump(label);
      ir.at(label);
      const variables = self.parameters.map(({ representation }) =>
        ir.phi(scalarOf(representation)),
      );
      for (const [at, variable] of variables.entries())
        ir.incoming(variable, parameters[at], entry);
      this.loop = { label, variables };
      parameters = variables;
    }
    this.bind(self.parameters, parameters);
    const results = this.block(self.body);
    if (!results) return;
    if (spills) {
      for (const [at, value] of results.entries())
        ir.store(scalarOf(self.results[at]), this.spillSlot(at), 0, value);
    }
    ir.return(spills ? [] : results, callee.results);
  }

  private spillSlot(index: number): Value {
    return this.ir.binary("Add", this.parts.spillArea, this.ir.word(8 * index));
  }

  private bind(registers: readonly Atom[], values: readonly Value[]): void {
    for (const [at, each] of registers.entries()) this.values.set(each, values[at]);
  }

  private valueOf(atom: Atom): Value {
    const { ir, parts } = this;
    switch (atom.kind) {
      case "variable":
        return this.values.get(atom) as Value;
      case "int":
      case "word":
        return ir.word(atom.value);
      case "float":
        return ir.float(atom.value);
      case "bool":
        return ir.small("i1", Number(atom.value));
      case "step": {
        const address = ir.address(parts.declared(atom.target).callee.handle);
        return ir.binary("Or", ir.binary("Shl", address, ir.word(1)), ir.word(1));
      }
      default:
        return parts.statics.addressOf(atom);
    }
  }

  private held(atom: Atom): Held {
    return { value: this.valueOf(atom), representation: representationOf(atom) };
  }

  /** Gives nothing if control does not reach the block's end. */
  private block({ statements, results, diverges }: Block): Value[] | undefined {
    for (const instruction of statements) {
      const values = this.instruction(
        instruction,
        instruction.args.map((arg) => this.valueOf(arg)),
      );
      if (!values) return undefined;
      this.bind(instruction.results, values);
    }
    if (!diverges) return results.map((atom) => this.valueOf(atom));
    this.ir.unreachable();
    return undefined;
  }

  private instruction(instruction: Instruction, args: Value[]): Value[] | undefined {
    const { ir, parts } = this;
    const { flow, words, cells } = parts;
    const [first, second] = args;
    switch (instruction.op) {
      case "pure":
        return [this.pure(instruction.name, args)];
      case "checked":
        throw new Error("a float operation was left without its check");
      case "test":
        return [words.test(first, instruction.kinds, instruction.possible, instruction.size)];
      case "box":
        return [
          representationOf(instruction.args[0]) === "float"
            ? words.boxFloat(first)
            : words.boxInt(first),
        ];
      case "load":
        return [ir.load("i64", first, ir.binary("Add", second, ir.word(1)))];
      case "make": {
        const spare = instruction.reuses ? args.pop() : undefined;
        return [cells.make(instruction.tag, args, spare)];
      }
      case "runtime": {
        const { parameters, result } = RUNTIME_FUNCTIONS[instruction.name];
        return flow.external(
          `gg_${instruction.name}`,
          parameters.map(scalarOf),
          [scalarOf(result)],
          args,
        );
      }
      case "call":
        return this.call(instruction.target, instruction.tail, args);
      case "if": {
        const [yes, no] = instruction.arms;
        const types = instruction.results.map(({ representation }) => scalarOf(representation));
        const likely = isDoomed(yes) === isDoomed(no) ? instruction.likely : isDoomed(no);
        return flow.choose(
          first,
          types,
          () => this.block(yes),
          () => this.block(no),
          likely,
        );
      }
      case "fail": {
        const [site, a = ir.word(0), b = ir.word(0)] = args;
        return flow.external(
          "gg_fail",
          ["i64", "i64", "i64", "i64"],
          [],
          [site, parts.text(faultText(instruction.fault)), a, b],
        );
      }
      case "retain":
      case "drop":
        cells[instruction.op](this.held(instruction.args[0]));
        return [];
      case "release": {
        const kept = new Map(
          instruction.kept.map((index, at) => [index, this.held(instruction.args[at + 1])]),
        );
        return [cells.release(first, instruction.fields, kept, instruction.results.length > 0)];
      }
      case "discard":
        cells.discard(first, instruction.size);
        return [];
    }
  }

  private call(target: TypedFunction, tail: boolean, args: readonly Value[]): Value[] | undefined {
    const { ir, parts, loop } = this;
    const { callee, group, spills } = parts.declared(target);
    if (tail && loop && target === this.self) {
      for (const [at, variable] of loop.variables.entries())
        ir.incoming(variable, args[at], ir.here);
      ir.jump(loop.label);
      return undefined;
    }
    if (tail && group === parts.declared(this.self).group) {
      parts.flow.external(TAIL_MARKER, [], [], []);
      ir.returnCall(callee, args);
      return undefined;
    }
    const results = ir.call(callee, args);
    return spills
      ? target.results.map((each, at) => ir.load(scalarOf(each), this.spillSlot(at), 0))
      : results;
  }

  private pure(name: PureOperation, [a, b, c]: readonly Value[]): Value {
    const { ir } = this;
    const { words, flow } = this.parts;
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
      case "fneg":
        return ir.negateFloat(a);
      case "fabs":
      case "fsqrt":
        return flow.external(
          name === "fabs" ? "llvm.fabs.f64" : "llvm.sqrt.f64",
          ["double"],
          ["double"],
          [a],
        )[0];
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
