// Bundles the command line, since Node takes twice as long to load its hundreds of modules one by one.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { bundleForNode, commonJsBanner, moduleBanner } from "./bundler.js";

/** All the commands, as a few chunks in dist/cli/ that load when they are needed. */
async function bundleCommands(): Promise<void> {
  const defineRequire =
    'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';
  await bundleForNode("dist", {
    entryPoints: ["dist/cmd/cli.js"],
    outdir: "dist/cli",
    format: "esm",
    splitting: true,
    // Commander and parsimmon are taken in, since Node scans each CommonJS module that is imported.
    external: ["vscode-*", "@dagrejs/*"],
    banner: { js: defineRequire + moduleBanner("..") },
  });
}

/** A quick path of cmd/start/, as the text of a function that cmd/ginger.cts compiles and calls. */
async function bundleQuickPath(name: string): Promise<void> {
  const opening = '(function (require, __dirname) { "use strict"; const module = { exports: {} };';
  const { outputFiles } = await bundleForNode("dist", {
    entryPoints: [`dist/cmd/start/${name}.js`],
    write: false,
    target: "node20",
    format: "cjs",
    minify: true,
    banner: { js: opening + commonJsBanner("..") },
    footer: { js: "return module.exports; })" },
  });
  const [{ text }] = outputFiles;
  // The cache of bytecode tells bundles apart by their first lines.
  const digest = createHash("sha256").update(text).digest("hex");
  writeFileSync(`dist/cmd/${name}.bundle.js`, `// ${digest}\n${text}`);
}

/** The `ginger` command itself takes in the cache's module, and imports the chunks for `cli.js`. */
async function bundleEntry(): Promise<void> {
  const toChunks: Plugin = {
    name: "to-chunks",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\/cli\.js$/ }, () => ({ path: "../cli/cli.js", external: true })),
  };
  await bundleForNode("dist", {
    entryPoints: ["dist/cmd/ginger.cjs"],
    outfile: "dist/cmd/ginger.cjs",
    allowOverwrite: true,
    target: "node20",
    plugins: [toChunks],
  });
}

export async function bundleCommandLine(): Promise<void> {
  await bundleCommands();
  await bundleQuickPath("quick-eval");
  await bundleQuickPath("quick-build");
  await bundleEntry();
}
