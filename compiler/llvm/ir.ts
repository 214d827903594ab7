// All that the lowering needs of LLVM. binding.ts and text-writer.ts each provide it.

export type Scalar = "i1" | "i8" | "i32" | "i64" | "double";

// Opaque to the rest of the compiler.
export type IrValue = { readonly opaque: "value" };
export type Label = { readonly opaque: "label" };
export type Global = { readonly opaque: "global" };

export interface Callee {
  readonly handle: Global;
  readonly results: readonly Scalar[];
}

export type Binary =
  | (
      | "Add"
      | "Sub"
      | "Mul"
      | "SDiv"
      | "SRem"
      | "UDiv"
      | "And"
      | "Or"
      | "Xor"
      | "Shl"
      | "LShr"
      | "AShr"
    )
  | ("FAdd" | "FSub" | "FMul" | "FDiv" | "FCmpOEQ" | "FCmpOLT" | "FCmpOLE")
  | ("ICmpEQ" | "ICmpNE" | "ICmpSLT" | "ICmpSLE" | "ICmpULT");

export type Cast = "Trunc" | "ZExt" | "BitCast" | "SIToFP" | "FPToSI";

/** One LLVM module, and a place in it where instructions are added. */
export interface Ir {
  /** The module as text. */
  finish(): string;

  declare(
    name: string,
    parameters: readonly Scalar[],
    results: readonly Scalar[],
    exported: boolean,
  ): Callee;
  /** Starts the body of `callee`, and gives its parameters. */
  define(callee: Callee): IrValue[];
  /** An array of words. It is defined by `fill`, or else elsewhere. */
  words(name: string, count: number, exported: boolean): Global;
  fill(global: Global, constants: readonly IrValue[]): void;
  /** Constant text in UTF-8, with a zero at its end. */
  text(name: string, text: string, exported: boolean): Global;

  // Constants, which any function of the module may use.
  address(global: Global): IrValue;
  word(value: bigint | number): IrValue;
  small(type: "i1" | "i8" | "i32", value: number): IrValue;
  float(value: number): IrValue;

  binary(name: Binary, left: IrValue, right: IrValue): IrValue;
  negateFloat(value: IrValue): IrValue;
  cast(name: Cast, value: IrValue, type: Scalar): IrValue;
  select(condition: IrValue, yes: IrValue, no: IrValue): IrValue;
  /** Element `index` of the array of `type` at the word `address`. */
  load(type: Scalar, address: IrValue, index: IrValue | number): IrValue;
  store(type: Scalar, address: IrValue, index: IrValue | number, value: IrValue): void;

  call(callee: Callee, args: readonly IrValue[]): IrValue[];
  /** Calls `callee`, which has the results of the current function, and returns what it gives. */
  returnCall(callee: Callee, args: readonly IrValue[]): void;
  return(values: readonly IrValue[], types: readonly Scalar[]): void;

  label(): Label;
  at(label: Label): void;
  readonly here: Label;
  jump(label: Label): void;
  jumpIf(condition: IrValue, yes: Label, no: Label): void;
  unreachable(): void;
  phi(type: Scalar): IrValue;
  incoming(phi: IrValue, value: IrValue, from: Label): void;
}
