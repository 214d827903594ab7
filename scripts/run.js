// Runs a TypeScript file of this repository, which Node 20 cannot do by itself:
//   node scripts/run.js FILE [ARGUMENT...]
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const [entry] = process.argv.splice(2, 1);
const folder = resolve("node_modules/.cache/ginger");
const outfile = resolve(folder, `${process.pid}.mjs`);
mkdirSync(folder, { recursive: true });
process.on("exit", () => rmSync(outfile, { force: true }));

/** In the bundle, each file still finds what lies beside its source. */
const keepUrls = {
  name: "keep-urls",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const url = JSON.stringify(pathToFileURL(path).href);
      return {
        contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url),
        loader: "ts",
      };
    }),
};

await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  // An example imports the package by its name.
  alias: { "ginger-lang": "./index.ts" },
  packages: "external",
  platform: "node",
  format: "esm",
  plugins: [keepUrls],
});
await import(pathToFileURL(outfile).href);
