// The values of a program's parameters, from the text of `--param`.

import type { ParameterKind, ProgramParameter } from "../../core/check/parameters.js";
import {
  INPUT_MESSAGES,
  type InputMessage,
  PARAMETER_TEXTS,
  worded,
} from "../../core/contract/input-messages.js";
import { GingerError } from "../../gg/error.js";
import { floatOf, isInt, parseNumber } from "../runtime/numbers.js";
import { textOf } from "../runtime/text/strings.js";
import type { RuntimeValue } from "../runtime/values.js";

function refuse(message: InputMessage, ...values: string[]): never {
  const { text, hint } = worded(message, ...values);
  throw new GingerError({ code: "input", message: text, hint });
}

function readValue(kind: ParameterKind, text: string): RuntimeValue | undefined {
  if (kind === "string") return textOf(text);
  if (kind === "bool") return text === "true" || (text === "false" ? false : undefined);
  const number = parseNumber(text);
  if (number === undefined) return undefined;
  if (kind === "float") return floatOf(Number(text));
  return isInt(number) ? number : undefined;
}

/** Each of `pairs` is `NAME=TEXT`. Throws an `input` error unless they suit the `parameters`. */
export function readParameters(
  parameters: readonly ProgramParameter[],
  pairs: readonly string[],
): Map<string, RuntimeValue> {
  const { unknownParameter, noParameters, badParameter, missingParameter } = INPUT_MESSAGES;
  const values = new Map<string, RuntimeValue>();
  for (const pair of pairs) {
    const name = pair.slice(0, pair.indexOf("="));
    const text = pair.slice(name.length + 1);
    const declared = parameters.filter((each) => each.name === name);
    if (parameters.length === 0) refuse(noParameters, name);
    if (declared.length === 0) {
      refuse(unknownParameter, name, [...new Set(parameters.map((each) => each.name))].join(", "));
    }
    const [{ kind }] = declared;
    values.set(
      name,
      readValue(kind, text) ?? refuse(badParameter, name, PARAMETER_TEXTS[kind], text),
    );
  }
  for (const { name, fallback } of parameters) {
    if (fallback === undefined && !values.has(name)) refuse(missingParameter, name, name);
  }
  return values;
}
