import { desugarValue } from "./desugar.js";
import { own } from "./own.js";
import { parseValue, parseValues } from "./parse.js";
import { Source } from "./source.js";
import type { Value } from "./value.js";

export { encode } from "./encode.js";
export { GingerError } from "./error.js";
export { Literal, type Value } from "./value.js";

export interface DecodeOptions {
  /** The name that errors give the text. */
  readonly filename?: string;
}

/** The one value that `text` spells: a name, a number, a string or a graph. */
export function decode(text: string, options: DecodeOptions = {}): Value {
  const source = new Source(own(options, "filename") ?? "<source>", text);
  return desugarValue(parseValue(source), source);
}

/** The values that `text` spells, one after another. */
export function decodeAll(text: string, options: DecodeOptions = {}): Value[] {
  const source = new Source(own(options, "filename") ?? "<source>", text);
  return parseValues(source).map((syntax) => desugarValue(syntax, source));
}
