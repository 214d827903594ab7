// Runs the programs that turn LLVM IR into an executable.
import { spawn } from "node:child_process";
import { withCleanup } from "../../system/cleanup.js";
import { reasonOf } from "../../system/file-errors.js";

/** A piece of the native toolchain is missing, or has failed. */
export class ToolchainError extends Error {
  override readonly name: string = "ToolchainError";

  constructor(
    message: string,
    /** What to do about it, with the command if there is one. */
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** How much of a failing tool's output is shown. */
const MOST_OUTPUT = 2000;

/** Runs a tool in `folder`, where it also keeps its own temporary files. No shell is involved. */
export function runTool(path: string, args: readonly string[], folder: string): Promise<void> {
  const child = spawn(path, args, {
    cwd: folder,
    env: { ...process.env, TMPDIR: folder },
    stdio: ["ignore", "ignore", "pipe"],
  });
  return withCleanup(
    () => child.kill("SIGKILL"),
    () =>
      new Promise((done, failed) => {
        let output = "";
        child.stderr.on("data", (chunk: Buffer) => {
          output = (output + chunk).slice(0, MOST_OUTPUT);
        });
        child.on("error", (cause) =>
          failed(new ToolchainError(`cannot run ${path}: ${reasonOf(cause)}`)),
        );
        child.on("close", (status, signal) => {
          const how = signal ? `was ended by ${signal}` : `failed with status ${status}`;
          if (status === 0) done();
          else
            failed(new ToolchainError(`${path} ${how}${output ? `:\n${output.trimEnd()}` : ""}`));
        });
      }),
  );
}
