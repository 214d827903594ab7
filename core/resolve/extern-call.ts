// The checks around each call of a C function, which both backends share.
import type { BuiltinName } from "../builtins/builtins.js";
import { C_TYPES, type CType, type Extern, signatureOf } from "../contract/externs.js";
import type { Fault } from "../contract/faults.js";
import { describeKinds, STRING, UNIT } from "../contract/kinds.js";
import type { Builtins } from "./expand.js";
import * as nodes from "./nodes.js";
import type { Lambda, Node } from "./operations.js";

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
