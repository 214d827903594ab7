// The form `!extern`: what it declares, and how a call of it can fail.
import { quoted } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import type { Place } from "../../gg/source.js";
import type { ValueEdge } from "../../gg/value.js";
import type { Fault } from "./faults.js";
import { BOOL, INT, NUMBER, STRING } from "./kinds.js";

/** The kinds of value that each type takes. */
export const C_TYPES = {
  int32_t: INT,
  int64_t: INT,
  double: NUMBER,
  bool: BOOL,
  "const char *": STRING,
} as const;

export type CType = keyof typeof C_TYPES;

export interface Extern {
  readonly name: string;
  readonly result: CType;
  readonly parameters: readonly CType[];
  readonly place?: Place;
}

/** Nothing unless `name` is an identifier, and `signature` is made of our types. */
export function declaration(name: string, signature: string): Extern | undefined {
  const [, result = "", list = ""] = /^([^(]*)\((.*)\)\s*$/s.exec(signature) ?? [];
  const types = [result, ...(/^(void)?$/.test(list.trim()) ? [] : list.split(","))].map((type) =>
    type.replace("*", " *").trim().replace(/\s+/g, " "),
  ) as CType[];
  const isValid = /^[a-z_]\w*$/i.test(name) && types.every((type) => Object.hasOwn(C_TYPES, type));
  return isValid ? { name, result: types[0], parameters: types.slice(1) } : undefined;
}

export function signatureOf({ result, parameters }: Extern): string {
  return `${result}(${parameters.join(", ")})`;
}

/** What an edge that carries `!extern` declares, if it is well formed. */
export function externOf({ ins, carried }: ValueEdge): Extern | undefined {
  const [name, signature] = ins.map((edge) =>
    edge.from === "value" && !edge.carried && edge.value.kind === "string" ? edge.value.value : "",
  );
  const declared = ins.length === 2 ? declaration(name, signature) : undefined;
  return declared && { ...declared, place: carried?.place };
}

/** The `import` error of a C function that cannot be had. */
export function unavailable({ name, place }: Extern, why: string, hint?: string): GingerError {
  const message = `the C function ${quoted(name)} ${why}`;
  return new GingerError({ code: "import", message, hint, place });
}

/** The fault of a result that is no Ginger value. */
export function resultFault({ name, result }: Extern): Fault {
  return result === "double"
    ? { code: "arithmetic", text: `${name} gave a float that is not finite` }
    : { code: "range", text: `${name} gave a string that is not UTF-8` };
}
