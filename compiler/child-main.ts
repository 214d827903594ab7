// The process that toolchain/child.ts starts: `node child-main.js REQUEST REPLY`.
import { readFileSync, writeFileSync } from "node:fs";
import { Source } from "../gg/source.js";
import { compileSource } from "./build.js";
import type { Reply, Request } from "./toolchain/child.js";
import { ToolchainError } from "./toolchain/tools.js";

async function answer({ name, text, options, cwd }: Request): Promise<Reply> {
  try {
    process.env.TMPDIR = process.cwd();
    process.chdir(cwd);
    const bytes = await compileSource(new Source(name, text), options);
    return { bytes: Buffer.from(bytes).toString("base64") };
  } catch (thrown) {
    const hint = thrown instanceof ToolchainError ? thrown.hint : undefined;
    return { message: thrown instanceof Error ? thrown.message : `${thrown}`, hint };
  }
}

const [asked, answered] = process.argv.slice(2);
writeFileSync(answered, JSON.stringify(await answer(JSON.parse(readFileSync(asked, "utf8")))));
