// Adds dist/cjs/ to the built package. Under Node, `import` leads there too: so both get the same
// classes, and a few chunks load in a quarter of the time that the ES modules take.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildSync } from "esbuild";
import { bundleForNode, commonJsBanner, wayBetween } from "./bundler.js";

/** Rewrites a chunk in place. Only one that needs Node's `url` gets the banner that requires it. */
function convertToCommonJs(file: string): void {
  const asksForUrl = readFileSync(file, "utf8").includes("urlOfModule");
  const banner = asksForUrl ? commonJsBanner(wayBetween(dirname(file), "dist")) : "";
  buildSync({
    entryPoints: [file],
    outfile: file,
    allowOverwrite: true,
    platform: "node",
    format: "cjs",
    banner: { js: `"use strict";${banner}` },
  });
}

/** Writes the ES module that Node's `import` gets for an entry, which hands on the CommonJS exports. */
function addImportForNode(entry: string, commonJs: string, names: readonly string[]): void {
  const stem = entry.replace(/js$/, "node");
  const from = JSON.stringify(`./${wayBetween(dirname(entry), commonJs)}`);
  writeFileSync(
    `${stem}.js`,
    `import all from ${from};\nexport const { ${names.join(", ")} } = all;\n`,
  );
  writeFileSync(`${stem}.d.ts`, 'export * from "./index.js";\n');
}

export async function addCommonJs(): Promise<void> {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values<string | { default: string }>(manifest.exports).flatMap((entry) =>
    typeof entry === "string" ? [] : [entry.default],
  );
  // Chunks keep one copy of each module for all the entries. esbuild makes them only as ES modules.
  const { metafile } = await bundleForNode("dist", {
    entryPoints: entries,
    outdir: "dist/cjs",
    outbase: "dist",
    splitting: true,
    packages: "external",
    format: "esm",
  });
  for (const [file, { entryPoint, exports }] of Object.entries(metafile.outputs)) {
    if (entryPoint) addImportForNode(entryPoint, file, exports);
    convertToCommonJs(file);
  }
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

  // TypeScript takes a declaration for CommonJS only inside such a package, so they are copied there.
  for (const name of readdirSync("dist").filter((name) => name !== "cjs" && name !== "cmd")) {
    const filter = (path: string): boolean =>
      /(?<!\.node)\.d\.ts$/.test(path) || statSync(path).isDirectory();
    cpSync(`dist/${name}`, `dist/cjs/${name}`, { recursive: true, filter });
  }
}
