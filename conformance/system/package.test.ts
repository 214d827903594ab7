// The package as its users get it: packed, and installed outside the checkout.
import { readdirSync, readFileSync } from "node:fs";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { expect, it } from "vitest";
import { ROOT, withFiles } from "../harness/harness.js";
import { nodeOfVersion, OTHER_NODES } from "../harness/nodes.js";
import { shellIn } from "../harness/shell.js";

const FILES = {
  "package.json": '{ "type": "module" }',
  "host.ts": `
    import { compile, evaluate, GingerError } from "ginger-lang";
    import { build, ToolchainError } from "ginger-lang/compiler";
    import * as gg from "ginger-lang/gg";
    import * as graph from "ginger-lang/graph";

    console.log(evaluate("{ !out = !add < (!in, 1) }", 41), typeof gg.encode, typeof graph.mapReduce);
    try {
      compile("{");
    } catch (thrown) {
      if (thrown instanceof GingerError) console.log(thrown.code, thrown.line);
    }
    const built = build("node_modules/ginger-lang/examples/fib.gg", { out: "fib" });
    console.log(await built.catch((thrown: unknown) => thrown instanceof ToolchainError && thrown.name));`,
};

const SHARING = `
  const manifest = require("ginger-lang/package.json");
  const entries = Object.keys(manifest.exports).slice(0, -1).map((path) => "ginger-lang" + path.slice(1));
  const { GingerError, Name, Tuple } = require("ginger-lang");
  Promise.all(entries.map((entry) => import(entry))).then((modules) => {
    const names = (module) => String(Object.keys(module).sort());
    const agree = (module, at) => names(module) === names(require(entries[at])) &&
      [module, require(entries[at])].every((each) => (each.GingerError ?? GingerError) === GingerError);
    const pair = modules[0].evaluate("{ !out = ('a, 1) }");
    console.log(modules.every(agree), pair instanceof Tuple, pair.elements[0] instanceof Name);
  });`;

const JEST_TEST = `
  const { formula, GingerError } = require("ginger-lang");
  test("a rule", async () => {
    const rule = formula("f(.total) > 1", { scope: { f: async (x) => x } });
    expect(await rule.runAsync({ total: 2 })).toBe(true);
    expect(() => require("ginger-lang/gg").decode("{")).toThrow(GingerError);
    expect(require("ginger-lang/gg").decode("{ a = 1 }").value).toBeInstanceOf(require("ginger-lang/graph").Graph);
  });`;

const ENDLESS = "{ !out = { !out = !recur < !cons < (1, !in) } < [] }";

// A copy, since packing runs `prepare`, which would replace dist/ under the other tests.
const INSTALL = `mkdir copy; (cd "$root"; cp -r package.json README.md LICENSE $(node -p 'require("./package.json").files.join(" ")') "$OLDPWD/copy")
  (cd copy; npm pkg delete scripts.prepare; npm pack --silent >/dev/null)
  npm install --loglevel=error --prefer-offline --no-audit ./copy/*.tgz >/dev/null`;

async function printedIn(folder, script) {
  const { status, stdout, stderr } = await shellIn(folder, `set -e; root='${ROOT}'; ${script}`);
  return stdout + stderr + (status === 0 ? "" : `exit ${status}`);
}

it("adds few packages, and evaluates, embeds and builds with or without its optional peer", () =>
  withFiles(FILES, async (folder) => {
    const printed = (script) => printedIn(folder, script);
    const install = `${INSTALL}
      "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 host.ts`;
    expect(await printed(install)).toBe("");

    const fib = "node_modules/ginger-lang/examples/fib.gg";
    expect(await printed(`node_modules/.bin/ginger eval ${fib} 5; node host.js`)).toBe(
      "5\n42 function function\nsyntax 1\nfib\n",
    );
    const lock = JSON.parse(readFileSync(`${folder}/package-lock.json`, "utf8"));
    const added = Object.entries(lock.packages).filter(([path]) => path !== "");
    expect(added.length).toBeLessThanOrEqual(15);
    expect(added.filter(([, each]) => each.hasInstallScript)).toEqual([]);

    const build = `rm fib; node_modules/.bin/ginger build ${fib}; ./fib 69`;
    expect(await printed(build)).toBe("117669030460994\n");
    // The checkout's copy saves compiling it again, which takes minutes.
    const add = 'ln -s "$root/node_modules/llvm-bindings" node_modules/';
    expect(await printed(`${add}; ${build}`)).toBe("117669030460994\n");
  }));

it("leaves llvm-bindings out of the lock, from which npm prepares a git dependency", () => {
  const { packages } = JSON.parse(readFileSync(`${ROOT}/package-lock.json`, "utf8"));
  expect(Object.keys(packages)).not.toContain("node_modules/llvm-bindings");
});

it("serves require, Jest, bundlers and each of TypeScript's resolutions", () =>
  withFiles({ "package.json": "{}", "rule.test.js": JEST_TEST }, async (folder) => {
    const jest = `${INSTALL}; rm -r copy/package.json
      "$root/node_modules/.bin/jest" --cacheDirectory "$PWD/cache" --runInBand rule.test.js`;
    expect(await printedIn(folder, jest)).toMatch(/Tests: +1 passed, 1 total/);
    const build = `node -e 'require("ginger-lang/compiler").build("node_modules/ginger-lang/examples/fib.gg", { out: "fib" })'`;
    expect(await printedIn(folder, `${build}; ./fib 10`)).toBe("55\n");

    const packed = readdirSync(`${folder}/copy`).find((name) => name.endsWith(".tgz"));
    const tarball = new Uint8Array(readFileSync(`${folder}/copy/${packed}`));
    const { messages } = await publint({ pack: { tarball: tarball.buffer }, level: "warning" });
    expect(messages).toEqual([]);
    expect((await checkPackage(createPackageFromTarballData(tarball))).problems).toEqual([]);

    const contents = 'export { formula } from "ginger-lang"';
    const { metafile } = buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      format: "esm",
      write: false,
      metafile: true,
    });
    const others = Object.entries(metafile.inputs).filter(([, { format }]) => format !== "esm");
    expect(others.filter(([path]) => path.includes("ginger-lang"))).toEqual([]);
  }));

it("runs on other releases of Node, which share one cache", () =>
  withFiles({ ...FILES, "endless.gg": ENDLESS, "sharing.cjs": SHARING }, async (folder) => {
    expect(await printedIn(folder, INSTALL)).toBe("");
    expect(await printedIn(folder, "find node_modules/ginger-lang -name '*.cache'")).toBe("");
    for (const node of [process.execPath, ...(await Promise.all(OTHER_NODES.map(nodeOfVersion)))]) {
      const setUp = `export XDG_CACHE_HOME="$PWD/cache"; node='${node}'; ginger=node_modules/.bin/ginger`;
      const fib = "node_modules/ginger-lang/examples/fib.gg";
      const script = `${setUp}; for n in 5 10; do "$node" $ginger eval ${fib} $n; done
        "$node" $ginger check ${fib}; echo '!neg < 1' | "$node" $ginger repl
        "$node" -e 'import("ginger-lang").then((g) => console.log(g.evaluate("{ !out = !in }", 7)))'`;
      expect(await printedIn(folder, script), node).toBe("5\n55\n-1\n7\n");
      expect(await printedIn(folder, `'${node}' sharing.cjs`), node).toBe("true true true\n");
      for (const size of [64, 256]) {
        const endless = `${setUp}; "$node" --max-old-space-size=${size} $ginger eval endless.gg`;
        expect(await printedIn(folder, endless), node).toMatch(/error\[limit\].*memory.*exit 1$/s);
      }
    }
  }));
