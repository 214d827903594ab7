// Builds dist/: the ES modules, the library as CommonJS, and the bundles of the command line.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { build, buildSync } from "esbuild";
import { bundleCommandLine } from "./bundle-cli.js";
import { addCommonJs } from "./commonjs.js";

function node(args: string[]): void {
  execFileSync(process.execPath, args, { stdio: ["ignore", "ignore", "inherit"] });
}

/** A function's text, for cmd/ginger.cts to call. */
function bundleForStart(name: string, prologue: string = ""): void {
  const [{ text }] = buildSync({
    entryPoints: [`cmd/start/${name}.ts`],
    write: false,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    define: { "import.meta": "importMeta" },
    banner: {
      js: `(function (require, folder) { "use strict"; const module = { exports: {} };${prologue}`,
    },
    footer: { js: "return module.exports; })" },
    minify: true,
  }).outputFiles;
  const digest = createHash("sha256").update(text).digest("hex");
  writeFileSync(`dist/cmd/${name}.bundle.js`, `// ${digest}\n${text}`);
}

rmSync("dist", { recursive: true, force: true });
node(["scripts/run.js", "scripts/generate-std.ts"]);
node(["scripts/run.js", "scripts/generate-roots.ts"]);
node(["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"]);
addCommonJs();
cpSync("compiler/runtime", "dist/compiler/runtime", { recursive: true });
await bundleCommandLine();
bundleForStart("quick-eval");
// The compiler's users of `import.meta` are all one folder down.
bundleForStart(
  "quick-build",
  'const importMeta = { url: require("node:url").pathToFileURL(folder + "/../compiler/toolchain/").href };',
);
// One file loads sooner than two.
await build({
  entryPoints: ["dist/cmd/ginger.cjs"],
  outfile: "dist/cmd/ginger.cjs",
  allowOverwrite: true,
  bundle: true,
  platform: "node",
  target: "node20",
  plugins: [
    {
      name: "chunks",
      setup: ({ onResolve }) =>
        onResolve({ filter: /^\.\/cli\.js$/ }, () => ({ path: "../cli/cli.js", external: true })),
    },
  ],
});
node(["scripts/run.js", "scripts/build-playground.ts"]);
chmodSync("dist/cmd/ginger.cjs", 0o755);
