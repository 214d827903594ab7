// Calls of the C functions that a program declares.
import type { CType, Extern } from "../../core/contract/externs.js";
import type { Flow } from "./flow.js";
import type { IrValue, Scalar } from "./ir.js";

/**
 * What the IR calls a C function. Neither LLVM nor the linker can then take it for a function of
 * the C library or of the runtime. toolchain/linked.ts defines these names.
 */
export function privateName(name: string): string {
  return `gg.c.${name}`;
}

/** A pointer travels as an `i64` does. A `bool` is widened by its caller, but not by its callee. */
const SCALARS: Readonly<Record<CType, readonly [parameter: Scalar, result: Scalar]>> = {
  int32_t: ["i32", "i32"],
  int64_t: ["i64", "i64"],
  double: ["double", "double"],
  bool: ["i32", "i8"],
  "const char *": ["i64", "i64"],
};

export function callC(flow: Flow, extern: Extern, args: readonly IrValue[]): IrValue {
  const { ir } = flow;
  const { name, parameters, result } = extern;
  const passed = parameters.map((type, at) => {
    if (type === "const char *") return flow.external("gg_c_text", ["i64"], ["i64"], [args[at]])[0];
    if (type === "int32_t") return ir.cast("Trunc", args[at], "i32");
    return type === "bool" ? ir.cast("ZExt", args[at], "i32") : args[at];
  });
  const scalars = parameters.map((type) => SCALARS[type][0]);
  const [value] = flow.external(privateName(name), scalars, [SCALARS[result][1]], passed);
  if (result === "const char *") return flow.external("gg_from_c", ["i64"], ["i64"], [value])[0];
  if (result === "bool") return ir.cast("Trunc", value, "i1");
  if (result !== "int32_t") return value;
  const high = ir.binary("Shl", ir.cast("ZExt", value, "i64"), ir.word(32));
  return ir.binary("AShr", high, ir.word(32));
}
