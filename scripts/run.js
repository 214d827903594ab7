// Runs a TypeScript file of this repository, which Node 20 cannot do by itself:
//   node scripts/run.js FILE [ARGUMENT...]
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleForNode, moduleBanner } from "./bundler.js";

const [entry] = process.argv.splice(2, 1);
const folder = resolve("node_modules/.cache/ginger");
const outfile = resolve(folder, `${process.pid}.mjs`);
mkdirSync(folder, { recursive: true });
process.on("exit", () => rmSync(outfile, { force: true }));

await bundleForNode(".", {
  entryPoints: [entry],
  outfile,
  // An example imports the package by its name.
  alias: { "ginger-lang": "./index.ts" },
  packages: "external",
  format: "esm",
  banner: { js: moduleBanner(pathToFileURL(process.cwd()).href) },
});
await import(pathToFileURL(outfile).href);
