// Structured branches, and calls of functions that are defined elsewhere.
import { COLD_PREFIX } from "./annotate.js";
import type { Callee, Ir, IrValue, Scalar } from "./ir.js";

/** Emits one arm. Gives nothing if the arm has ended its block itself. */
export type Arm = () => readonly IrValue[] | undefined;

export class Flow {
  private readonly declared: Map<string, Callee> = new Map();
  private readonly detours: Map<string, { parameter: Scalar; callee: Callee }> = new Map();

  constructor(readonly ir: Ir) {}

  /** Calls the runtime or an LLVM intrinsic, which is declared on first use. */
  external(
    name: string,
    parameters: readonly Scalar[],
    results: readonly Scalar[],
    args: readonly IrValue[],
  ): IrValue[] {
    if (!this.declared.has(name))
      this.declared.set(name, this.ir.declare(name, parameters, results, true));
    return this.ir.call(this.declared.get(name) as Callee, args);
  }

  /** As `external`, through a routine that saves all registers, so that the usual path need not. */
  rarely(name: string, parameter: Scalar, results: readonly Scalar[], arg: IrValue): IrValue {
    if (!this.detours.has(name)) {
      this.detours.set(name, {
        parameter,
        callee: this.ir.declare(COLD_PREFIX + name, [parameter], results, false),
      });
    }
    return this.ir.call(this.detours.get(name)?.callee as Callee, [arg])[0];
  }

  /** Defines the routines that `rarely` has called. */
  finish(): void {
    for (const [name, { parameter, callee }] of this.detours) {
      const { results } = callee;
      this.ir.return(this.external(name, [parameter], results, this.ir.define(callee)), results);
    }
  }

  /** Gives nothing if neither arm goes on. */
  choose(
    condition: IrValue,
    types: readonly Scalar[],
    yes: Arm,
    no: Arm,
    likely?: boolean,
  ): IrValue[] | undefined {
    const { ir } = this;
    const labels = [ir.label(), ir.label()];
    const [hinted] =
      likely === undefined
        ? [condition]
        : this.external(
            "llvm.expect.i1",
            ["i1", "i1"],
            ["i1"],
            [condition, ir.small("i1", Number(likely))],
          );
    ir.jumpIf(hinted, labels[0], labels[1]);
    const ends = [yes, no].flatMap((arm, side) => {
      ir.at(labels[side]);
      const values = arm();
      return values ? [{ values, label: ir.here }] : [];
    });
    if (ends.length === 0) return undefined;
    if (ends.length === 1) {
      ir.at(ends[0].label);
      return [...ends[0].values];
    }
    const join = ir.label();
    for (const { label } of ends) {
      ir.at(label);
      ir.jump(join);
    }
    ir.at(join);
    return types.map((type, at) => {
      const phi = ir.phi(type);
      for (const { values, label } of ends) ir.incoming(phi, values[at], label);
      return phi;
    });
  }

  either(
    condition: IrValue,
    type: Scalar,
    yes: () => IrValue,
    no: () => IrValue,
    likely?: boolean,
  ): IrValue {
    return (
      this.choose(
        condition,
        [type],
        () => [yes()],
        () => [no()],
        likely,
      ) as IrValue[]
    )[0];
  }

  when(
    condition: IrValue,
    yes: () => void,
    no: () => void = (): void => undefined,
    likely?: boolean,
  ): void {
    const arm =
      (emit: () => void): Arm =>
      () => {
        emit();
        return [];
      };
    this.choose(condition, [], arm(yes), arm(no), likely);
  }
}
