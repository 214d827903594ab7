// Blocking reads and buffered writes. The evaluator is synchronous, so it cannot use streams.
import { readSync } from "node:fs";
import { GingerError } from "../../gg/error.js";
import { blocking, isReaderGone, writeAll } from "../../system/descriptors.js";
import { errorCode, reasonOf } from "../../system/file-errors.js";

/** Thrown when the reader of stdout has gone away, which ends a program quietly. */
export class OutputClosed {}

const BUFFER_SIZE: number = 1 << 16;
let buffered: string = "";

/** What to throw after a write to stdout has failed. */
export function stdoutFailure(thrown: unknown): OutputClosed | GingerError {
  if (isReaderGone(thrown)) return new OutputClosed();
  return new GingerError({ code: "limit", message: `cannot write to stdout: ${reasonOf(thrown)}` });
}

export function flush(): void {
  const text = buffered;
  buffered = "";
  try {
    writeAll(1, Buffer.from(text));
  } catch (thrown) {
    throw stdoutFailure(thrown);
  }
}

export function print(text: string): void {
  buffered += text;
  if (buffered.length >= BUFFER_SIZE) flush();
}

function writeError(text: string): void {
  try {
    writeAll(2, Buffer.from(text));
  } catch {
    // There is nowhere left to report that.
  }
}

let status: string = "";

/** Puts a passing line on stderr, which is a terminal, in place of the last. */
export function showStatus(line: string): void {
  if (line !== status) writeError(`\r${line}\x1b[K`);
  status = line;
}

/** Writes a line to stderr, after all that is due on stdout. */
export function printError(line: string): void {
  flush();
  showStatus("");
  writeError(`${line}\n`);
}

/** Fills `buffer` from `offset` with what stdin has. Gives the count, which is 0 at its end. */
export function readStdin(buffer: Uint8Array, offset: number): number {
  flush();
  try {
    return blocking(() => readSync(0, buffer, offset, buffer.length - offset, null));
  } catch (thrown) {
    if (errorCode(thrown) === "EOF") return 0;
    throw new GingerError({ code: "input", message: `cannot read stdin: ${reasonOf(thrown)}` });
  }
}
