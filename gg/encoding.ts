import { GingerError } from "./error.js";
import { MAX_SOURCE_SIZE } from "./limits.js";
import { Source } from "./source.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** The encoding that the first bytes announce. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return "utf-8";
}

/** The text, or nothing if `bytes` are not valid. With `partial` they may stop mid-character. */
function tryDecode(bytes: Uint8Array, encoding: Encoding, partial: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: partial });
  } catch {
    return undefined;
  }
}

/** The text before the first invalid byte. */
function validPrefix(bytes: Uint8Array, encoding: Encoding): string {
  let valid = 0;
  let invalid = bytes.length + 1;
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    if (tryDecode(bytes.subarray(0, middle), encoding, true) === undefined) invalid = middle;
    else valid = middle;
  }
  return tryDecode(bytes.subarray(0, valid), encoding, true) ?? "";
}

export function tooLong(name: string): GingerError {
  const message = `${name} is longer than ${MAX_SOURCE_SIZE >> 20} MiB, the limit for a source file`;
  return new GingerError({ code: "limit", message });
}

/** Decodes a source file: UTF-8, or UTF-16 with a byte-order mark. */
export function sourceFromBytes(name: string, bytes: Uint8Array): Source {
  if (bytes.length > MAX_SOURCE_SIZE) throw tooLong(name);
  const encoding = detectEncoding(bytes);
  const text = tryDecode(bytes, encoding, false);
  if (text !== undefined && !text.includes("\0")) return new Source(name, text);

  const source = new Source(name, new TextDecoder(encoding).decode(bytes));
  const nul = source.text.indexOf("\0");
  const invalid = text === undefined ? validPrefix(bytes, encoding).length : nul;
  const start = nul >= 0 ? Math.min(nul, invalid) : invalid;
  const [expected, withNul, without] =
    encoding === "utf-8"
      ? [
          "UTF-8",
          "binary data, or UTF-16 without a byte-order mark",
          "Windows-1252 or another legacy encoding",
        ]
      : ["UTF-16", "UTF-32 or binary data", "damaged text"];
  const guess = nul >= 0 ? withNul : without;
  throw new GingerError({
    code: "syntax",
    message: `line ${source.position(start).line} is not ${expected} text: it looks like ${guess}`,
    place: { source, span: { start, end: start + 1 } },
    hint: "save the file as UTF-8",
  });
}
