// Compiles in a process of its own, for a worker thread. llvm-bindings keeps its classes in static
// variables, so loading it in a second thread corrupts memory, even after the first has ended.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Source } from "../../gg/source.js";
import type { BuildOptions } from "../options.js";
import { runTool, ToolchainError } from "./tools.js";

export interface Request {
  readonly name: string;
  readonly text: string;
  readonly options: BuildOptions;
  /** What `name` is relative to. */
  readonly cwd: string;
}

/** The bytes in base 64, or what went wrong. */
export type Reply = { bytes: string } | { message: string; hint?: string };

/** The program must have been checked. The two processes talk through files in `folder`. */
export async function compileInChild(
  { name, text }: Source,
  options: BuildOptions,
  folder: string,
): Promise<Uint8Array> {
  const [asked, answered] = ["request.json", "reply.json"].map((file) => resolve(folder, file));
  const request: Request = { name, text, options, cwd: process.cwd() };
  writeFileSync(asked, JSON.stringify(request));
  const script = fileURLToPath(new URL("../child-main.js", import.meta.url));
  await runTool(process.execPath, [script, asked, answered], folder);
  const reply: Reply = JSON.parse(readFileSync(answered, "utf8"));
  if ("bytes" in reply) return Buffer.from(reply.bytes, "base64");
  throw new ToolchainError(reply.message, reply.hint);
}
