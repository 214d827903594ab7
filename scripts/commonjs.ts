// Adds dist/cjs/ to the built package. Under Node, `import` leads there too: so both get the same
// classes, and a few chunks load in a quarter of the time that the ES modules take.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { buildSync } from "esbuild";

function importMeta(file: string): string {
  const folder = JSON.stringify(`/${relative(dirname(file), "dist/compiler/toolchain")}/`);
  return `const importMeta = { url: require("node:url").pathToFileURL(__dirname + ${folder}).href };`;
}

function addImportForNode(entry: string, commonJs: string, names: readonly string[]): void {
  const stem = entry.replace(/js$/, "node");
  const from = JSON.stringify(`./${relative(dirname(entry), commonJs)}`.replaceAll("\\", "/"));
  writeFileSync(
    `${stem}.js`,
    `import all from ${from};\nexport const { ${names.join(", ")} } = all;\n`,
  );
  writeFileSync(`${stem}.d.ts`, 'export * from "./index.js";\n');
}

export function addCommonJs(): void {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values<string | { default: string }>(manifest.exports).flatMap((entry) =>
    typeof entry === "string" ? [] : [entry.default],
  );
  // Chunks keep one copy of each module for all the entries. esbuild makes them only as ES modules.
  const { metafile } = buildSync({
    entryPoints: entries,
    outdir: "dist/cjs",
    outbase: "dist",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
  });
  for (const [file, { inputs, entryPoint, exports }] of Object.entries(metafile.outputs)) {
    if (entryPoint) addImportForNode(entryPoint, file, exports);
    const isCompiler = Object.keys(inputs).some((input) => input.startsWith("dist/compiler/"));
    buildSync({
      entryPoints: [file],
      outfile: file,
      allowOverwrite: true,
      platform: "node",
      format: "cjs",
      define: { "import.meta": "importMeta" },
      banner: { js: `"use strict";${isCompiler ? importMeta(file) : ""}` },
    });
  }
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

  // TypeScript tells a declaration's format by the package that it is in.
  for (const name of readdirSync("dist").filter((name) => name !== "cjs" && name !== "cmd")) {
    const filter = (path: string): boolean =>
      /(?<!\.node)\.d\.ts$/.test(path) || statSync(path).isDirectory();
    cpSync(`dist/${name}`, `dist/cjs/${name}`, { recursive: true, filter });
  }
}
