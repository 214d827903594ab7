// The values of a program's parameters, from the option `params`.
import type { ParameterKind, ProgramParameter } from "../../core/check/parameters.js";
import { quoted } from "../../gg/diagnostic.js";
import { floatOf, intOf } from "../runtime/numbers.js";
import { textOf } from "../runtime/text/strings.js";
import type { RuntimeValue } from "../runtime/values.js";
import { entriesOf, refuseOption } from "./options.js";

type Values = ReadonlyMap<string, RuntimeValue>;

/** Nothing if the value is not of that kind. */
function valueOfKind(kind: ParameterKind, value: unknown): RuntimeValue | undefined {
  if (kind === "bool") return typeof value === "boolean" ? value : undefined;
  if (kind === "float") return Number.isFinite(value) ? floatOf(value as number) : undefined;
  if (kind === "string")
    return typeof value === "string" && !/\p{Cs}/u.test(value) ? textOf(value) : undefined;
  const isInt =
    typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
  return isInt ? intOf(BigInt(value as number | bigint)) : undefined;
}

/** `usual`, with the values in `params` put in. */
export function convertParams(
  parameters: readonly ProgramParameter[],
  params: object,
  usual: Values,
): Values {
  const values = new Map(usual);
  for (const [name, value] of entriesOf("params", params)) {
    const declared = parameters.find((each) => each.name === name);
    if (!declared) {
      const names = parameters.map((each) => each.name).join(", ");
      refuseOption(
        `the program has no parameter ${quoted(name)}`,
        names ? `its parameters are: ${names}` : undefined,
      );
    }
    if (value === undefined) continue;
    const { kind } = declared;
    const got =
      typeof value === "number" || value === null ? value : `a value of type ${typeof value}`;
    values.set(
      name,
      valueOfKind(kind, value) ??
        refuseOption(
          `the parameter ${quoted(name)} needs ${kind === "int" ? "an" : "a"} ${kind}, but got ${got}`,
        ),
    );
  }
  return values;
}

export function missingParameter(
  parameters: readonly ProgramParameter[],
  values: Values,
): string | undefined {
  return parameters.find(({ name, fallback }) => fallback === undefined && !values.has(name))?.name;
}

export function requireParams(parameters: readonly ProgramParameter[], values: Values): void {
  const name = missingParameter(parameters, values);
  if (name)
    refuseOption(`the parameter ${quoted(name)} must be given`, "put it in the option params");
}
