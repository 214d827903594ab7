// Builds dist/: the ES modules, the library as CommonJS, and the bundles of the command line.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync } from "node:fs";
import { bundleCommandLine } from "./bundle-cli.js";
import { addCommonJs } from "./commonjs.js";

function node(args: string[]): void {
  execFileSync(process.execPath, args, { stdio: ["ignore", "ignore", "inherit"] });
}

rmSync("dist", { recursive: true, force: true });
node(["scripts/run.js", "scripts/generate-std.ts"]);
node(["scripts/run.js", "scripts/generate-roots.ts"]);
node(["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"]);
await addCommonJs();
cpSync("compiler/runtime", "dist/compiler/runtime", { recursive: true });
await bundleCommandLine();
node(["scripts/run.js", "scripts/build-playground.ts"]);
chmodSync("dist/cmd/ginger.cjs", 0o755);
