// Other releases of Node, which npm has as packages. Each is fetched once, into the user's cache.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { withScratchFolder } from "../../system/cleanup.js";

/** The first has the same V8 version as later releases of Node 20, but not the same bytecode. */
export const OTHER_NODES: readonly string[] = ["20.11.1", "22.24.0", "24.24.0"];

/** The path of that release's executable. */
export async function nodeOfVersion(version: string): Promise<string> {
  const name = `node-${process.platform}-${process.arch}`;
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "ginger-tests");
  const executable = join(cache, `${name}-${version}`);
  if (existsSync(executable)) return executable;
  mkdirSync(cache, { recursive: true });
  await withScratchFolder(join(cache, "fetching-"), async (folder) => {
    const flags = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--prefer-offline"];
    await promisify(execFile)("npm", ["install", ...flags, `${name}@${version}`]);
    renameSync(join(folder, "node_modules", name, "bin/node"), executable);
  });
  return executable;
}
