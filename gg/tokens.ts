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
  while (text.charAt(at) === "*") at = skipBlanks(text, lineEnd(text, at));
  return at;
}

/** The offset after the name at `start`; `start` itself if there is none. */
export function nameEnd(text: string, start: number, takesMark: boolean = true): number {
  let at = start;
  while (at < text.length) {
    const code = text.codePointAt(at) as number;
    const lower = code | 32;
    const belongs =
      code > 127
        ? /[\p{L}\p{M}]/u.test(String.fromCodePoint(code))
        : (lower >= 97 && lower <= 122) ||
          (code === 33 && takesMark) ||
          code === 95 ||
          (at > start && isDigit(code));
    if (!belongs) break;
    at += code > 0xffff ? 2 : 1;
  }
  return at;
}

/** The same in a formula, where `!` is no part of a name. */
export function wordEnd(text: string, start: number): number {
  return nameEnd(text, start, false);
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

const HEX: RegExp = /(-?)(0x[0-9a-fA-F]+)/y;

function scanHex(text: string, start: number): IntSyntax | undefined {
  HEX.lastIndex = start;
  const match = HEX.exec(text);
  if (!match) return undefined;
  const [spelling, sign, digits] = match;
  const end = start + spelling.length;
  if (digits.length > "0x".length + 16) {
    throw new Refusal({ start, end }, `${quoted(spelling)} has more than the 16 digits of an int`);
  }
  return { kind: "int", value: BigInt.asIntN(64, BigInt(digits) * (sign ? -1n : 1n)), start, end };
}

export function scanNumber(text: string, start: number): IntSyntax | FloatSyntax | undefined {
  NUMBER.lastIndex = start;
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [spelling, fraction, exponent] = match;
  const end = start + spelling.length;
  const hex = text.charAt(end) === "x" && scanHex(text, start);
  if (hex) return hex;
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

/** The offset of the `"` that closes the string at `start`, or else of the end of its line. */
export function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && !isLineEnd(text.charCodeAt(at))) {
    at += text[at] === "\\" && !isLineEnd(text.charCodeAt(at + 1)) ? 2 : 1;
  }
  return Math.min(at, text.length);
}

/** `spelling` has its quotes. */
export function decodeString(spelling: string, span: Span): string {
  let value: string;
  try {
    value = JSON.parse(spelling);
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
  return value;
}

export function scanString(text: string, start: number): StringSyntax | undefined {
  if (text.charAt(start) !== '"') return undefined;
  const quote = stringEnd(text, start);
  const span = { start, end: Math.min(quote + 1, text.length) };
  if (text.charAt(quote) !== '"') {
    throw new Refusal(span, 'this string has no closing `"`', "write a line break as `\\n`");
  }
  return { kind: "string", value: decodeString(text.slice(start, span.end), span), ...span };
}
