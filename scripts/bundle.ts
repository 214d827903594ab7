// The library as a web application would ship it.
import { buildSync } from "esbuild";

/** One minified ES module, with parsimmon in it. */
export function bundleLibrary(): string {
  const { outputFiles } = buildSync({
    entryPoints: ["index.ts"],
    bundle: true,
    minify: true,
    platform: "browser",
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}
