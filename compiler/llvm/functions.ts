// Lowers the body of one typed function: its branches, loops and calls.
import type { Atom, Block, Instruction, StaticCell, TypedFunction } from "../typed/form.js";
import { calleesOf, isDoomed } from "../typed/walk.js";
import { TAIL_MARKER } from "./annotate.js";
import type { Depth } from "./depth.js";
import type { Arm, Flow } from "./flow.js";
import type { Callee, Ir, IrValue, Label } from "./ir.js";
import { type Operations, scalarOf } from "./operations.js";
import { Marker, type Profile } from "./profile.js";
import type { Signature } from "./signatures.js";

export interface Declared {
  readonly callee: Callee;
  readonly signature: Signature;
  /** The functions that it reaches, and is reached from, by tail calls. */
  readonly group: readonly TypedFunction[];
  /** Whether its results go through memory: a tail call can hand on only those in registers. */
  readonly spills: boolean;
}

/** What all the functions of a module share. */
export interface ModuleParts {
  readonly flow: Flow;
  readonly operations: Operations;
  readonly depth: Depth | undefined;
  readonly profile: Profile | undefined;
  readonly spillArea: IrValue;
  /** The functions that ask the runtime whether the stack has room for them. */
  readonly checksStack: ReadonlySet<TypedFunction>;
  addressOf(cell: StaticCell): IrValue;
  declared(target: TypedFunction): Declared;
}

export class FunctionLowering {
  private readonly ir: Ir;
  private readonly values: Map<Atom, IrValue> = new Map();
  /** Where a tail call of the function itself jumps to, and the variables there. */
  private loop: { label: Label; variables: IrValue[] } | undefined;
  private marker: Marker | undefined;

  constructor(
    private readonly parts: ModuleParts,
    private readonly self: TypedFunction,
    private compact: boolean,
  ) {
    this.ir = parts.flow.ir;
  }

  run(): void {
    const { ir, self, parts } = this;
    const { callee, signature, spills } = parts.declared(self);
    const given = ir.define(callee);
    let parameters = signature.places.map((place) => given[place]);
    if (parts.checksStack.has(self)) parts.flow.external("gg_check_stack", [], [], []);
    this.marker = parts.profile && new Marker(parts.profile, parts.flow, self);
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
    this.marker?.beforeReturn();
    if (spills) {
      for (const [at, value] of results.entries())
        ir.store(scalarOf(self.results[at]), this.spillSlot(at), 0, value);
    }
    ir.return(spills ? [] : results, callee.results);
  }

  private spillSlot(index: number): IrValue {
    return this.ir.binary("Add", this.parts.spillArea, this.ir.word(8 * index));
  }

  private bind(registers: readonly Atom[], values: readonly IrValue[]): void {
    for (const [at, each] of registers.entries()) this.values.set(each, values[at]);
  }

  private valueOf(atom: Atom): IrValue {
    const { ir, parts } = this;
    switch (atom.kind) {
      case "variable":
        return this.values.get(atom) as IrValue;
      case "int":
      case "word":
        return ir.word(atom.value);
      case "float":
        return ir.float(atom.value);
      case "bool":
        return ir.small("i1", Number(atom.value));
      case "thunk": {
        const address = ir.address(parts.declared(atom.target).callee.handle);
        return ir.binary("Or", ir.binary("Shl", address, ir.word(1)), ir.word(1));
      }
      default:
        return parts.addressOf(atom);
    }
  }

  /** Gives nothing if control does not reach the block's end. */
  private block({ statements, results, diverges }: Block): IrValue[] | undefined {
    for (const instruction of statements) {
      const args = instruction.args.map((arg) => this.valueOf(arg));
      this.marker?.before(instruction);
      const values = this.instruction(instruction, args);
      if (!values) return undefined;
      this.bind(instruction.results, values);
    }
    if (!diverges) return results.map((atom) => this.valueOf(atom));
    this.ir.unreachable();
    return undefined;
  }

  private instruction(instruction: Instruction, args: IrValue[]): IrValue[] | undefined {
    const { flow, operations } = this.parts;
    if (instruction.op === "call") return this.call(instruction, args);
    if (instruction.op !== "if") {
      return this.counted(instruction, () =>
        this.compact
          ? operations.compactly(instruction, args)
          : operations.inPlace(instruction, args),
      );
    }
    const [yes, no] = instruction.arms;
    const types = instruction.results.map(({ representation }) => scalarOf(representation));
    const likely = isDoomed(yes) === isDoomed(no) ? instruction.likely : isDoomed(no);
    const arms: Arm[] = [() => this.arm(yes), () => this.arm(no)];
    const choose = ([first, second]: readonly Arm[]): IrValue[] | undefined =>
      flow.choose(args[0], types, first, second, this.compact ? undefined : likely);
    return this.marker ? this.marker.branch(arms, choose) : choose(arms);
  }

  /** Getting an error's values ready is never worth code of its own. */
  private arm(block: Block): IrValue[] | undefined {
    const { compact } = this;
    this.compact ||= isDoomed(block);
    const results = this.block(block);
    this.compact = compact;
    return results;
  }

  private counted(instruction: Instruction, emit: () => IrValue[]): IrValue[] {
    return this.parts.depth?.around(this.self, instruction, emit) ?? emit();
  }

  private padded({ types, places }: Signature, args: readonly IrValue[]): readonly IrValue[] {
    const { ir } = this;
    const given = new Map(places.map((place, at) => [place, args[at]]));
    return types.map(
      (type, place) =>
        given.get(place) ??
        (type === "double" ? ir.float(0) : type === "i64" ? ir.word(0) : ir.small(type, 0)),
    );
  }

  private call(
    instruction: Instruction & { op: "call" },
    args: readonly IrValue[],
  ): IrValue[] | undefined {
    const { target, tail } = instruction;
    const { ir, parts, loop } = this;
    const { callee, signature, group, spills } = parts.declared(target);
    if (tail && loop && target === this.self) {
      this.marker?.startRound();
      for (const [at, variable] of loop.variables.entries())
        ir.incoming(variable, args[at], ir.here);
      ir.jump(loop.label);
      return undefined;
    }
    if (tail && group === parts.declared(this.self).group) {
      parts.flow.external(TAIL_MARKER, [], [], []);
      ir.returnCall(callee, this.padded(signature, args));
      return undefined;
    }
    const results = this.counted(instruction, () => ir.call(callee, this.padded(signature, args)));
    this.marker?.afterCall();
    return spills
      ? target.results.map((each, at) => ir.load(scalarOf(each), this.spillSlot(at), 0))
      : results;
  }
}
