// Runs a TypeScript file of this repository, which Node 20 cannot do by itself:
//   node scripts/run.js FILE [ARGUMENT...]
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const [entry] = process.argv.splice(2, 1);
const folder = resolve("node_modules/.cache/ginger");
const outfile = resolve(folder, `${process.pid}.mjs`);
mkdirSync(folder, { recursive: true });
process.on("exit", () => rmSync(outfile, { force: true }));
buildSync({
  entryPoints: [entry],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
await import(pathToFileURL(outfile).href);
