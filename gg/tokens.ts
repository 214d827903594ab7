// Scanners for single tokens. They loop rather than match patterns where a token may be
// megabytes long, and leave Unicode tables unloaded while the text is ASCII.
import { type ErrorCode, quoted } from "./diagnostic.js";
import type { Span } from "./source.js";
import type { FloatSyntax, IntSyntax, StringSyntax } from "./syntax.js";

/** Thrown for text that no other reading could save. */
export class Refusal {
  constructor(
    readonly span: Span,
    readonly message: string,
    readonly hint?: string,
    readonly code: ErrorCode = "syntax",
  ) {}
}

function isLineEnd(code: number): boolean {
  return code === 10 || code === 13;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function lineEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isLineEnd(text.charCodeAt(at))) at++;
  return at;
}

/** The offset after any white space. */
export function skipBlanks(text: string, from: number): number {
  let at = from;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === 32 || (code >= 9 && code <= 13)) at++;
    else if (code > 127 && /\p{White_Space}/u.test(text[at])) at++;
    else break;
  }
  return at;
}

/** The offset after any white space and comments. */
export function skipSpace(text: string, from: number): number {
  let at = skipBlanks(text, from);
  while (text[at] === "*") at = skipBlanks(text, lineEnd(text, at));
  return at;
}

/** The offset after the name at `start`; `start` itself if there is none. */
export function nameEnd(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const code = text.codePointAt(at) as number;
    const lower = code | 32;
    const belongs =
      code > 127
        ? /[\p{L}\p{M}]/u.test(String.fromCodePoint(code))
        : (lower >= 97 && lower <= 122) ||
          code === 33 ||
          code === 95 ||
          (at > start && isDigit(code));
    if (!belongs) break;
    at += code > 0xffff ? 2 : 1;
  }
  return at;
}

/** Whether `text` can be written as a name in an edge. */
export function isName(text: string): boolean {
  return text !== "" && text !== "_" && nameEnd(text, 0) === text.length;
}

const NUMBER: RegExp = /-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?/y;

/** The int that `-?[0-9]+` spells, if it fits in 64 bits. */
export function parseInt64(digits: string): bigint | undefined {
  const trimmed = digits.length > 20 ? digits.replace(/^(-?)0+(?=.)/, "$1") : digits;
  if (trimmed.length > 20) return undefined;
  const value = BigInt(trimmed);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

export function scanNumber(text: string, start: number): IntSyntax | FloatSyntax | undefined {
  NUMBER.lastIndex = start;
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [spelling, fraction, exponent] = match;
  const end = start + spelling.length;
  if (fraction || exponent) {
    const value = Number(spelling);
    if (Number.isFinite(value)) return { kind: "float", value, start, end };
    throw new Refusal({ start, end }, `${quoted(spelling)} is too large for a float`);
  }
  const value = parseInt64(spelling);
  if (value !== undefined) return { kind: "int", value, start, end };
  throw new Refusal(
    { start, end },
    `${quoted(spelling)} does not fit in an int`,
    "ints go from -9223372036854775808 to 9223372036854775807; add `.0` for a float",
  );
}

export function scanString(text: string, start: number): StringSyntax | undefined {
  if (text.charAt(start) !== '"') return undefined;
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && !isLineEnd(text.charCodeAt(at))) {
    at += text[at] === "\\" && !isLineEnd(text.charCodeAt(at + 1)) ? 2 : 1;
  }
  const span = { start, end: Math.min(at + 1, text.length) };
  if (text.charAt(at) !== '"') {
    throw new Refusal(span, 'this string has no closing `"`', "write a line break as `\\n`");
  }
  let value: string;
  try {
    value = JSON.parse(text.slice(start, span.end));
  } catch {
    throw new Refusal(
      span,
      "this string holds an unknown escape or a control character",
      'the escapes are \\" \\\\ \\/ \\b \\f \\n \\r \\t and \\uXXXX',
    );
  }
  if (/[\ud800-\udfff]/u.test(value)) {
    throw new Refusal(span, "this string holds half of a surrogate pair");
  }
  return { kind: "string", value, ...span };
}
