// Builds and verifies IR through llvm-bindings, which no other module knows.
import { createRequire } from "node:module";
import { isMainThread } from "node:worker_threads";
import type * as LLVM from "llvm-bindings";
import type { Target } from "../targets.js";
import type { Binary, Callee, Cast, Global, Ir, IrValue, Label, Scalar } from "./ir.js";

/** Opaque, so that the package's declarations do not need those of llvm-bindings. */
export type Bindings = { readonly opaque: "bindings" };

/** Nothing if the package is missing or was not built, or if this thread may not load it. */
export function loadBindings(): Bindings | undefined {
  // It keeps its classes in static variables, so a second thread would corrupt memory.
  if (!isMainThread) return undefined;
  try {
    const llvm: typeof LLVM = createRequire(import.meta.url)("llvm-bindings");
    // An older clang could not read what a later LLVM prints.
    return llvm.config.LLVM_VERSION_MAJOR === 14 ? outer(llvm) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The builder folds arithmetic on an address into constant expressions, which later LLVMs refuse.
 * So an address first goes through a call of this, which `finish` makes a cast that does nothing.
 */
const UNFOLDED = "gg.unfolded";

function outer<T>(handle: unknown): T {
  return handle as T;
}

function inner<T = LLVM.Value>(handle: IrValue | Label | Global): T {
  return handle as T;
}

export class BindingWriter implements Ir {
  private readonly llvm: typeof LLVM;
  private readonly context: LLVM.LLVMContext;
  private readonly module: LLVM.Module;
  private readonly builder: LLVM.IRBuilder;
  private readonly types: Readonly<Record<Scalar, LLVM.Type>>;
  private readonly unfolded: Callee;
  private readonly constants: Map<bigint, IrValue> = new Map();
  private readonly addresses: Set<IrValue> = new Set();
  private function: LLVM.Function | undefined;

  constructor(bindings: Bindings, { triple, dataLayout }: Target) {
    this.llvm = outer(bindings);
    this.context = new this.llvm.LLVMContext();
    this.module = new this.llvm.Module("ginger", this.context);
    this.builder = new this.llvm.IRBuilder(this.context);
    this.types = {
      i1: this.builder.getInt1Ty(),
      i8: this.builder.getInt8Ty(),
      i32: this.builder.getInt32Ty(),
      i64: this.builder.getInt64Ty(),
      double: this.builder.getDoubleTy(),
    };
    this.module.setTargetTriple(triple);
    this.module.setDataLayout(dataLayout);
    this.unfolded = this.declare(UNFOLDED, ["i64"], ["i64"], true);
  }

  finish(): string {
    if (this.llvm.verifyModule(this.module)) throw new Error("the compiler made invalid LLVM IR");
    const call = new RegExp(`^(  %\\d+ =) call i64 @${UNFOLDED}\\((.*)\\)$`, "gm");
    return this.module.print().replace(call, "$1 bitcast $2 to i64");
  }

  private operand(value: IrValue): LLVM.Value {
    return this.addresses.has(value) ? this.rawCall(this.unfolded, [value]) : inner(value);
  }

  private linkage(exported: boolean): number {
    const { ExternalLinkage, InternalLinkage } = this.llvm.GlobalValue.LinkageTypes;
    return exported ? ExternalLinkage : InternalLinkage;
  }

  private resultType(results: readonly Scalar[]): LLVM.Type {
    const types = results.map((each) => this.types[each]);
    return types.length > 1
      ? this.llvm.StructType.get(this.context, types)
      : (types[0] ?? this.builder.getVoidTy());
  }

  declare(
    name: string,
    parameters: readonly Scalar[],
    results: readonly Scalar[],
    exported: boolean,
  ): Callee {
    const type = this.llvm.FunctionType.get(
      this.resultType(results),
      parameters.map((each) => this.types[each]),
      false,
    );
    return {
      handle: outer(this.llvm.Function.Create(type, this.linkage(exported), name, this.module)),
      results,
    };
  }

  define({ handle }: Callee): IrValue[] {
    const defined = inner<LLVM.Function>(handle);
    this.function = defined;
    this.at(this.label());
    return Array.from({ length: defined.arg_size() }, (_, at) => outer(defined.getArg(at)));
  }

  words(name: string, count: number, exported: boolean): Global {
    const type = this.llvm.ArrayType.get(this.types.i64, count);
    return outer(
      new this.llvm.GlobalVariable(this.module, type, false, this.linkage(exported), null, name),
    );
  }

  fill(global: Global, constants: readonly IrValue[]): void {
    const type = this.llvm.ArrayType.get(this.types.i64, constants.length);
    const values = constants.map((each) => inner<LLVM.Constant>(each));
    inner<LLVM.GlobalVariable>(global).setInitializer(this.llvm.ConstantArray.get(type, values));
  }

  text(name: string, text: string, exported: boolean): Global {
    const data = this.llvm.ConstantDataArray.getString(this.context, text, true);
    const type = this.llvm.ArrayType.get(this.types.i8, Buffer.byteLength(text) + 1);
    return outer(
      new this.llvm.GlobalVariable(this.module, type, true, this.linkage(exported), data, name),
    );
  }

  address(global: Global): IrValue {
    const address = outer<IrValue>(this.builder.CreatePtrToInt(inner(global), this.types.i64));
    this.addresses.add(address);
    return address;
  }

  word(value: bigint | number): IrValue {
    const bits = BigInt.asUintN(64, BigInt(value));
    let constant = this.constants.get(bits);
    if (!constant) {
      // The bindings take only 32 bits exactly, so the builder folds two halves together.
      const half = (part: bigint): IrValue => outer(this.builder.getInt64(Number(part)));
      const high = this.binary("Shl", half(bits >> 32n), half(32n));
      constant = this.binary("Or", high, half(bits & 0xffffffffn));
      this.constants.set(bits, constant);
    }
    return constant;
  }

  small(type: "i1" | "i8" | "i32", value: number): IrValue {
    return outer(this.builder.getIntN(Number(type.slice(1)), value));
  }

  float(value: number): IrValue {
    return outer(this.llvm.ConstantFP.get(this.types.double, value));
  }

  binary(name: Binary, left: IrValue, right: IrValue): IrValue {
    return outer(this.builder[`Create${name}`](this.operand(left), this.operand(right)));
  }

  negateFloat(value: IrValue): IrValue {
    return outer(this.builder.CreateFNeg(inner(value)));
  }

  cast(name: Cast, value: IrValue, type: Scalar): IrValue {
    return outer(this.builder[`Create${name}`](this.operand(value), this.types[type]));
  }

  select(condition: IrValue, yes: IrValue, no: IrValue): IrValue {
    return outer(this.builder.CreateSelect(inner(condition), this.operand(yes), this.operand(no)));
  }

  private pointer(type: Scalar, address: IrValue, index: IrValue | number): LLVM.Value {
    const base = this.builder.CreateIntToPtr(
      inner(address),
      this.llvm.PointerType.getUnqual(this.types[type]),
    );
    if (index === 0) return base;
    const offset = typeof index === "number" ? this.word(index) : index;
    return this.builder.CreateGEP(this.types[type], base, inner(offset));
  }

  load(type: Scalar, address: IrValue, index: IrValue | number): IrValue {
    return outer(this.builder.CreateLoad(this.types[type], this.pointer(type, address, index)));
  }

  store(type: Scalar, address: IrValue, index: IrValue | number, value: IrValue): void {
    this.builder.CreateStore(inner(value), this.pointer(type, address, index));
  }

  private rawCall({ handle }: Callee, args: readonly IrValue[]): LLVM.Value {
    return this.builder.CreateCall(
      inner<LLVM.Function>(handle),
      args.map((arg) => inner(arg)),
    );
  }

  call(callee: Callee, args: readonly IrValue[]): IrValue[] {
    const call = this.rawCall(callee, args);
    const { results } = callee;
    return results.map((_, at) =>
      outer(results.length > 1 ? this.builder.CreateExtractValue(call, [at]) : call),
    );
  }

  returnCall(callee: Callee, args: readonly IrValue[]): void {
    const call = this.rawCall(callee, args);
    if (callee.results.length > 0) this.builder.CreateRet(call);
    else this.builder.CreateRetVoid();
  }

  return(values: readonly IrValue[], types: readonly Scalar[]): void {
    if (values.length === 0) {
      this.builder.CreateRetVoid();
      return;
    }
    let whole =
      values.length > 1 ? this.llvm.UndefValue.get(this.resultType(types)) : inner(values[0]);
    for (let at = 0; values.length > 1 && at < values.length; at++) {
      whole = this.builder.CreateInsertValue(whole, inner(values[at]), [at]);
    }
    this.builder.CreateRet(whole);
  }

  label(): Label {
    return outer(this.llvm.BasicBlock.Create(this.context, "", this.function));
  }

  at(label: Label): void {
    this.builder.SetInsertPoint(inner<LLVM.BasicBlock>(label));
  }

  get here(): Label {
    return outer(this.builder.GetInsertBlock());
  }

  jump(label: Label): void {
    this.builder.CreateBr(inner(label));
  }

  jumpIf(condition: IrValue, yes: Label, no: Label): void {
    this.builder.CreateCondBr(inner(condition), inner(yes), inner(no));
  }

  unreachable(): void {
    this.builder.CreateUnreachable();
  }

  phi(type: Scalar): IrValue {
    return outer(this.builder.CreatePHI(this.types[type], 2));
  }

  incoming(phi: IrValue, value: IrValue, from: Label): void {
    inner<LLVM.PHINode>(phi).addIncoming(inner(value), inner(from));
  }
}
