// The package as its users get it: packed, and installed outside the checkout.
import { expect, it } from "vitest";
import { ROOT, withFiles } from "../harness/harness.js";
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

it("evaluates and embeds without its optional package, and builds with it", () =>
  withFiles(FILES, async (folder) => {
    const printed = async (script) => {
      const { status, stdout, stderr } = await shellIn(folder, `set -e; root='${ROOT}'; ${script}`);
      return stdout + stderr + (status === 0 ? "" : `exit ${status}`);
    };
    // A copy, since packing runs `prepare`, which would replace dist/ under the other tests.
    const install = `mkdir copy; (cd "$root"; cp -r package.json README.md LICENSE $(node -p 'require("./package.json").files.join(" ")') "$OLDPWD/copy")
      (cd copy; npm pkg delete scripts.prepare; npm pack --silent >/dev/null)
      npm install --loglevel=error --omit=optional --prefer-offline --no-audit ./copy/*.tgz >/dev/null
      "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 host.ts`;
    expect(await printed(install)).toBe("");

    const fib = "node_modules/ginger-lang/examples/fib.gg";
    expect(await printed(`node_modules/.bin/ginger eval ${fib} 5; node host.js`)).toBe(
      "5\n42 function function\nsyntax 1\nToolchainError\n",
    );
    expect(await printed(`node_modules/.bin/ginger build ${fib}`)).toMatch(
      /needs the npm package llvm-bindings.*npm install --include=optional llvm-bindings/s,
    );

    // The checkout's copy saves compiling it again, which takes minutes.
    const add = 'ln -s "$root/node_modules/llvm-bindings" node_modules/';
    expect(await printed(`${add}; node host.js | tail -1; ./fib 69`)).toBe(
      "fib\n117669030460994\n",
    );
  }));
