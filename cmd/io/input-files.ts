// The FILEs that a program reads as its input.
import { closeSync, openSync, readSync } from "node:fs";
import { INPUT_MESSAGES, worded } from "../../core/contract/input-messages.js";
import { GingerError } from "../../gg/error.js";
import { blocking } from "../../system/descriptors.js";
import { reasonOf } from "../../system/file-errors.js";
import type { ByteSource } from "../../vm/formats/decoder.js";
import { flush, readStdin } from "./stdio.js";

export const STDIN: ByteSource = { name: "stdin", read: readStdin };

/** A file is opened at its first read and closed at its end, so there may be any number. */
export function inputFile(operand: string, onRead?: (bytes: number) => void): ByteSource {
  if (operand === "-") return STDIN;
  let descriptor: number | undefined;
  const read = (buffer: Uint8Array, offset: number): number => {
    // It may be a pipe, whose writer waits for the answers so far.
    flush();
    let count: number;
    try {
      descriptor ??= openSync(operand, "r");
      const opened = descriptor;
      count = blocking(() => readSync(opened, buffer, offset, buffer.length - offset, null));
      if (count === 0) closeSync(opened);
    } catch (thrown) {
      const { text } = worded(INPUT_MESSAGES.unreadable, operand, reasonOf(thrown));
      throw new GingerError({ code: "input", message: text });
    }
    onRead?.(count);
    return count;
  };
  return { name: operand, read };
}
