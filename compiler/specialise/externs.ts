// A call of C, whose arguments have been checked.
import {
  C_TYPES,
  type CType,
  declaration,
  type Extern,
  resultFault,
} from "../../core/contract/externs.js";
import { FLOAT, STRING, UNIT, UNSET } from "../../core/contract/kinds.js";
import type { Representation } from "../typed/form.js";
import type { TypedValue } from "./builder.js";
import type { Lowering } from "./numbers.js";

/** A string is lent for the call. As a result it is a copy, `()`, or unset if it is not UTF-8. */
export const C_REPRESENTATIONS: Readonly<Record<CType, Representation>> = {
  int32_t: "int",
  int64_t: "int",
  double: "float",
  bool: "bool",
  "const char *": "value",
};

function constantText({ atoms: [atom] }: TypedValue): string {
  return atom.kind === "string" ? atom.value : "";
}

export const callExtern: Lowering = (b, [name, signature, argument], site) => {
  const extern = declaration(constantText(name), constantText(signature)) as Extern;
  const { length } = extern.parameters;
  const args = length > 1 ? b.elementsOf(argument, length) : [argument].slice(0, length);
  const atoms = args.map((arg) => arg.atoms[0]);
  const [result] = b.emit({ op: "extern", extern }, atoms, [C_REPRESENTATIONS[extern.result]]);
  if (extern.result === "double") {
    b.require(b.pure("isFinite", "bool", result), resultFault(extern), site);
    return b.scalar(FLOAT, result);
  }
  if (extern.result !== "const char *") return b.scalar(C_TYPES[extern.result], result);
  const text = b.fromWord(result, b.types.of(STRING | UNIT | UNSET));
  b.require(b.not(b.test(text, UNSET)), resultFault(extern), site);
  return b.assume(text, STRING | UNIT);
};
