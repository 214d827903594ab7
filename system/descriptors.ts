// Blocking reads and writes on descriptors that the process was given.
import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type { WriteStream } from "node:tty";
import { errorCode } from "./file-errors.js";

/** Repeats `operation` while a descriptor that someone left non-blocking is not ready. */
export function blocking(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (thrown) {
      if (errorCode(thrown) !== "EAGAIN" && errorCode(thrown) !== "EINTR") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Whether a write failed because the other end of a pipe or a socket has gone. */
export function isReaderGone(thrown: unknown): boolean {
  return ["EPIPE", "ECONNRESET", "ECONNABORTED", "EOF"].includes(errorCode(thrown) ?? "");
}

// Loading `node:tty` takes time, and `process.stdout` would make a pipe non-blocking.
function tty(): typeof import("node:tty") {
  return createRequire(process.execPath)("node:tty");
}

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && tty().isatty(descriptor);
}

const consoles: Map<number, WriteStream | undefined> = new Map();

/** A Windows console reads plain bytes in its legacy code page. Node's stream sends it Unicode. */
function windowsConsole(descriptor: number): WriteStream | undefined {
  if (process.platform !== "win32") return undefined;
  if (!consoles.has(descriptor)) {
    const stream = isTerminal(descriptor) ? new (tty().WriteStream)(descriptor) : undefined;
    consoles.set(descriptor, stream);
  }
  return consoles.get(descriptor);
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  const stream = windowsConsole(descriptor);
  if (stream) {
    stream.write(bytes);
    return;
  }
  for (let done = 0; done < bytes.length; )
    done += blocking(() => writeSync(descriptor, bytes, done));
}
