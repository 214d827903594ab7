// A FILE operand, where `-` is stdin.

import { sourceFromBytes } from "../../gg/encoding.js";
import { MAX_SOURCE_SIZE } from "../../gg/limits.js";
import type { Source } from "../../gg/source.js";
import { readSource } from "../../system/source-files.js";
import { readStdin } from "./stdio.js";

/** The operand that stands for stdin, or for stdout. */
export const STANDARD_STREAM = "-";

/** Stdin as a source file. Reading stops just past the limit for one. */
function readStdinSource(): Source {
  const buffer = Buffer.allocUnsafe(MAX_SOURCE_SIZE + 1);
  let size = 0;
  for (let count = 1; count > 0 && size < buffer.length; size += count) {
    count = readStdin(buffer, size);
  }
  return sourceFromBytes("<stdin>", buffer.subarray(0, size));
}

export function readOperand(path: string): Source {
  return path === STANDARD_STREAM ? readStdinSource() : readSource(path);
}
