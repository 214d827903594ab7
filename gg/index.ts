import { desugarValue } from "./desugar/desugar.js";
import type { Diagnostic } from "./diagnostic.js";
import { GingerError } from "./error.js";
import { own } from "./own.js";
import { parseValue, parseValues } from "./parse.js";
import { Source } from "./source.js";
import type { ValueSyntax } from "./syntax.js";
import type { Value } from "./value.js";

export { encode } from "./encode.js";
export { GingerError } from "./error.js";
export { Literal, type Value } from "./value.js";

export interface DecodeOptions {
  /** The name that errors give the text. */
  readonly filename?: string;
}

function expanded(syntax: ValueSyntax, source: Source): Value {
  const errors: Diagnostic[] = [];
  const value = desugarValue(syntax, source, {
    hostNames: new Set(),
    fragment: true,
    expanded: undefined,
    macros: undefined,
    isReserved: (): boolean => true,
    mention: (): undefined => undefined,
    refuse: (error: Diagnostic): number => errors.push(error),
    warn: (): undefined => undefined,
  });
  if (errors.length > 0) throw new GingerError(errors);
  return value;
}

/** The one value that `text` spells: a name, a number, a string or a graph. */
export function decode(text: string, options: DecodeOptions = {}): Value {
  const source = new Source(own(options, "filename") ?? "<source>", text);
  return expanded(parseValue(source), source);
}

/** The values that `text` spells, one after another. */
export function decodeAll(text: string, options: DecodeOptions = {}): Value[] {
  const source = new Source(own(options, "filename") ?? "<source>", text);
  return parseValues(source).map((syntax) => expanded(syntax, source));
}
