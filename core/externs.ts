// The form `!extern`: what it declares, and the checks around each call.
import { quoted } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import type { Place } from "../gg/source.js";
import type { ValueEdge } from "../gg/value.js";
import type { BuiltinName } from "./builtins.js";
import type { Builtins } from "./expand.js";
import type { Fault } from "./faults.js";
import { BOOL, describeKinds, INT, NUMBER, STRING, UNIT } from "./kinds.js";
import * as nodes from "./nodes.js";
import type { Lambda, Node } from "./operations.js";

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

/** The function that checks its argument, and then calls C or, if it `isHosted`, the host. */
export function externLambda(extern: Extern, isHosted: boolean, builtins: Builtins): Lambda {
  const { name, result, parameters } = extern;
  const [site, input] = [nodes.parameter(0), nodes.parameter(1)];
  const text = (value: string): Node => nodes.constant({ kind: "string", value });
  const apply = (builtin: BuiltinName, ...args: Node[]): Node =>
    builtins.apply(builtins.value(builtin), nodes.tuple(args), site);
  const hint = `it is declared as \`${signatureOf(extern)}\``;
  const refuse = (code: Fault["code"], problem: string, value: Node): Node =>
    nodes.raise({ code, text: `${name} needs ${problem}, but got $1`, hint }, [value], site);

  const checked = (type: CType, value: Node, role: string, others: number = 0): Node => {
    const wanted = C_TYPES[type] | others;
    const only = (test: Node, what: string): Node =>
      nodes.branch(test, value, refuse("range", `${what} as ${role}`, value));
    let fitted = type === "double" ? apply("!toFloat", value) : value;
    if (type === "int32_t") {
      const high = apply("!shiftRight", apply("!add", value, nodes.int(1n << 31n)), nodes.int(32n));
      fitted = only(apply("!eq", high, nodes.int(0n)), "an int that fits in 32 bits");
    } else if (wanted === STRING) {
      const at = apply("!indexOf", value, text("\0"));
      fitted = only(apply("!lt", at, nodes.int(0n)), "a string with no NUL");
    }
    const wrong = refuse("type", `${describeKinds(wanted)} as ${role}`, value);
    return nodes.branch(nodes.hasKind(wanted, value), fitted, wrong);
  };

  const count = parameters.length;
  const given = count === 1 ? [input] : nodes.fieldsOf(count, input, site);
  const args = parameters.map((type, at) => {
    const arg = checked(type, given[at], count === 1 ? "its argument" : `argument ${at + 1}`);
    const needsEnd = !isHosted && C_TYPES[type] === STRING;
    return needsEnd ? nodes.primitive("_append", [arg, text("\0")], site) : arg;
  });
  const host = nodes.constant({ kind: "host", value: name });
  const argument = nodes.tuple(args);
  const orNull = C_TYPES[result] === STRING ? UNIT : 0;
  let out = isHosted
    ? checked(result, builtins.apply(host, argument, site), "the host's result", orNull)
    : nodes.primitive("_extern", [text(name), text(signatureOf(extern)), argument], site);
  if (count !== 1) {
    const fits = count ? nodes.isTupleOf(count, input) : nodes.hasKind(UNIT, input);
    const shape = count ? `a tuple of ${count} elements` : "`()`";
    out = nodes.branch(fits, out, refuse("type", shape, input));
  }
  return { name, captures: 1, takesSite: true, out };
}
