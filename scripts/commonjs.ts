// Adds dist/cjs/ to the built package, for `require` where that cannot load an ES module.
import { cpSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { buildSync } from "esbuild";

/** The modules with the classes that `import` and `require` share, by their names in `imports`. */
const SHARED: Readonly<Record<string, string>> = {
  "#error": "gg/error",
  "#host-types": "vm/host/host-types",
};

/** Stands for `import.meta` in the compiler, whose users of it are all one folder down. */
function importMeta(file: string): string {
  const folder = JSON.stringify(`/${relative(dirname(file), "dist/compiler/toolchain")}/`);
  return `const importMeta = { url: require("node:url").pathToFileURL(__dirname + ${folder}).href };`;
}

export function addCommonJs(): void {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values<string | { default: string }>(manifest.exports).flatMap((entry) =>
    typeof entry === "string" ? [] : [entry.default],
  );
  const shared = Object.values(SHARED).map((path) => `./dist/${path}.js`);
  // Chunks keep one copy of each module for all the entries. esbuild makes them only as ES modules.
  const { metafile } = buildSync({
    entryPoints: [...entries, ...shared],
    outdir: "dist/cjs",
    outbase: "dist",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
  });
  for (const [file, { inputs }] of Object.entries(metafile.outputs)) {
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
      path.endsWith(".d.ts") || statSync(path).isDirectory();
    cpSync(`dist/${name}`, `dist/cjs/${name}`, { recursive: true, filter });
  }

  // Under Node these lead to the CommonJS classes, and in a bundle to the ES modules.
  for (const [name, path] of Object.entries(SHARED)) {
    renameSync(`dist/${path}.js`, `dist/${path}.esm.js`);
    writeFileSync(`dist/${path}.js`, `export * from "${name}";\n`);
  }
}
