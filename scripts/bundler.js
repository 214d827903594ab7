// Bundles modules for Node. It is JavaScript because scripts/run.js needs it to run TypeScript.
//
// A module finds the files beside it through `import.meta.url`. In a bundle that would be the
// bundle's URL, and CommonJS has no such thing. So each module that asks gets its URL as a constant:
//
//   new URL("../runtime/", import.meta.url)
//
//   const ownUrl = urlOfModule("compiler/toolchain/runtime-files.js");
//   new URL("../runtime/", ownUrl)
//
// The path starts from a root folder. Only the bundle knows where that is when it runs, so its
// banner defines `urlOfModule`, with one of the two functions below.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { build } from "esbuild";

export function wayBetween(from, to) {
  return relative(from, to).replaceAll("\\", "/");
}

export function moduleBanner(root) {
  return `const urlOfModule = (path) => new URL(${JSON.stringify(`${root}/`)} + path, import.meta.url).href;`;
}

export function commonJsBanner(root) {
  const folder = `__dirname + ${JSON.stringify(`/${root}/`)}`;
  return `const urlOfModule = (path) => require("node:url").pathToFileURL(${folder} + path).href;`;
}

export function bundleForNode(root, options) {
  const declareOwnUrl = ({ path }) => {
    const text = readFileSync(path, "utf8");
    if (!text.includes("import.meta.url")) return undefined;
    const url = `/* @__PURE__ */ urlOfModule(${JSON.stringify(wayBetween(root, path))})`;
    return { contents: `const ownUrl = ${url}; ${text}`, loader: "default" };
  };
  const ownUrls = {
    name: "own-urls",
    setup: ({ onLoad }) => onLoad({ filter: /\.[jt]s$/ }, declareOwnUrl),
  };
  return build({
    bundle: true,
    platform: "node",
    metafile: true,
    define: { "import.meta.url": "ownUrl" },
    ...options,
    plugins: [ownUrls, ...(options.plugins ?? [])],
  });
}
