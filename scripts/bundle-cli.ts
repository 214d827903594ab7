// Puts the full command line into a few chunks in dist/cli/. Node takes twice as long to load the
// hundreds of modules one by one.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { build, type Plugin } from "esbuild";

const FOLDER = "dist/cli";

/** Written in two parts, since scripts/run.js replaces these words in what it runs. */
const OWN_URL: string = ["import.meta", "url"].join(".");

/** In a chunk, each module still finds what lies beside its own file. */
const keepUrls: Plugin = {
  name: "keep-urls",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const way = JSON.stringify(relative(FOLDER, path).replaceAll("\\", "/"));
      const url = `new URL(${way}, ${OWN_URL}).href`;
      return { contents: readFileSync(path, "utf8").replaceAll(OWN_URL, url) };
    }),
};

export async function bundleCommandLine(): Promise<void> {
  await build({
    entryPoints: ["dist/cmd/cli.js"],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    // Commander and parsimmon are taken in, since Node scans each CommonJS module that is imported.
    external: ["vscode-*", "@dagrejs/*"],
    banner: {
      js: `import { createRequire as requireFrom } from "node:module"; const require = requireFrom(${OWN_URL});`,
    },
    platform: "node",
    format: "esm",
    plugins: [keepUrls],
  });
}
