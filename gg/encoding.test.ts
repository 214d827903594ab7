import { expect, it } from "vitest";
import { sourceFromBytes } from "./encoding.js";

const TEXT = '{\r\n    a = "é😀";\r\n}';
const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
])("reads %s", (_, bytes) => {
  expect(sourceFromBytes("p.gg", bytes).text).toBe(TEXT);
});

it.each([
  ["Windows-1252", Buffer.from('{\n a = "\xe9" }', "latin1"), 2, 7],
  ["Windows-1252", Buffer.from("{}\n\n* caf\xe9", "latin1"), 3, 6],
  ["UTF-16 without a byte-order mark", utf16(TEXT), 1, 2],
  ["binary data", Buffer.from("\x7fELF\x02\x01\x00\xff", "latin1"), 1, 7],
  ["damaged text", utf16("\ufeff{\n\ud800}"), 2, 1],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 1, 1],
])("names %s and its line", (guess, bytes, line, column) => {
  const message = expect.stringMatching(`^line ${line} is not .*${guess}`);
  expect(() => sourceFromBytes("p.gg", bytes)).toThrow(
    expect.objectContaining({ code: "syntax", message, line, column }),
  );
});
