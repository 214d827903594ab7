// Finds and runs the programs that turn LLVM IR into an executable.
import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { withCleanup } from "../../system/cleanup.js";
import { reasonOf } from "../../system/file-errors.js";
import { loadBindings } from "../llvm/binding.js";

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

export type Tool = "opt" | "llc" | "cc";

const PACKAGES: Readonly<Record<Tool, string>> = {
  opt: "llvm-14",
  llc: "llvm-14",
  cc: "gcc libc6-dev",
};

function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  return folders
    .map((folder) => resolve(join(folder, name)))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

/** Only version 14 reads the IR that llvm-bindings writes. */
function llvmTool(name: string): string | undefined {
  const isRightVersion = (path: string): boolean =>
    /LLVM version 14\./.test(spawnSync(path, ["--version"], { encoding: "utf8" }).stdout ?? "");
  const unversioned = (): string | undefined =>
    [onPath(name)].find((path) => path && isRightVersion(path));
  return onPath(`${name}-14`) ?? unversioned();
}

export function findTool(tool: Tool): string {
  const path = tool === "cc" ? (onPath("cc") ?? onPath("gcc")) : llvmTool(tool);
  if (path) return path;
  const what = tool === "cc" ? "a C compiler, `cc`" : `LLVM 14's \`${tool}-14\``;
  throw new ToolchainError(
    `building needs ${what}, which is not on the PATH`,
    `install it with \`sudo apt-get install ${PACKAGES[tool]}\``,
  );
}

export function requireBindings(): void {
  try {
    loadBindings();
  } catch (thrown) {
    const absent = reasonOf(thrown).includes("Cannot find module 'llvm-bindings'");
    const command = absent
      ? "npm install --include=optional llvm-bindings@0.4.2"
      : "npm rebuild llvm-bindings";
    throw new ToolchainError(
      `building needs the npm package llvm-bindings, which ${absent ? "is not installed" : "does not load"}`,
      `install it with \`sudo apt-get install llvm-14-dev cmake g++ && ${command}\``,
    );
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
