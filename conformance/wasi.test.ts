// A selection of the cases as WebAssembly, and what differs there. docs/testing.md says how to run them all.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readSource } from "../system/source-files.js";
import { parseExpectations } from "../tools/expectations.js";
import { problemsOf, ROOT } from "./harness/harness.js";
import { shell } from "./harness/shell.js";
import { wasi } from "./harness/wasi.js";

const BUILD = "ginger build p.gg --target wasm32-wasi";
const RUN = `node --no-warnings '${join(ROOT, "examples/run-wasm.mjs")}' p.wasm`;

it("makes a small module, which reads files from the folders that are open to it", async () => {
  const script = `set -e; cp '${join(ROOT, "examples/fib.gg")}' p.gg; ${BUILD}; stat -c %s p.wasm
    echo 69 >n; ${RUN} --input json n; ${RUN} --input json absent || echo $?`;
  const { stdout, stderr } = await shell(script);
  const [size, ...lines] = stdout.trim().split("\n");
  expect(lines).toEqual(["117669030460994", "2"]);
  expect(stderr).toMatch(/^error\[input\]: cannot read absent/);
  expect(Number(size)).toBeLessThan(150_000);
});

it.for([
  ["values/floats.gg", {}],
  ["io/each.gg", { textWriter: true }],
  ["limits/deep-calls.gg", {}],
  ["limits/tail-calls.gg", { optimise: 0 }],
  ["optimisations/mixed-widths.gg", {}],
])("%s", async ([name, options]) => {
  const path = join(ROOT, "conformance/cases", name);
  expect(await problemsOf(path, parseExpectations(readSource(path)), [wasi(options)])).toEqual([]);
});

it("skips many failing records, however deep each fails", async () => {
  const files = {
    "p.gg": `{
      down = { !out = !if < (!in, (1, down < $(. - 1)), !fail < "no") };
      !out = !if < ($(. % 1000), down < $(. % 50), !in);
    }`,
  };
  const each = "--each --input jsonl --skip-errors";
  const script = `set -e; seq 20000 >in; ${BUILD}; ${RUN} ${each} --jobs 2 in >module 2>&1
    ginger eval p.gg ${each} in 2>&1 | cmp - module; grep -c '^[0-9]*000$' module`;
  expect(await shell(script, files)).toMatchObject({ stdout: "20\n", stderr: "" });
});

it.for(["-O0", "-O2"])(
  "ends with a limit, and no trap, on Node's usual stack at %s",
  async (level) => {
    const names = Array.from({ length: 40 }, (_, at) => `a${at}`);
    const files = {
      "p.gg": `{
      (case, n) = !in;
      narrow = { !out = !if < (!in, !max < (!in, narrow < $(. - 1)), 0) };
      wide = { ${names.map((name, at) => `${name} = $(. % ${at + 2});`).join(" ")}
        !out = !if < (!in, !max < (${names}, wide < $(. - 1), ${names}), 0) };
      wrap = { !out = !lazyMap < (!neg, 0 < !in) };
      compared = { !out = !defer < ({ !out = [!eq < (compared < !in, [1])] }, !in) };
      !out = !if < (
        !eq < (case, 0), narrow < n,
        !eq < (case, 1), wide < n,
        !eq < (case, 2), !reduce < (wrap, [1], !range < (0, n)),
        !eq < (case, 3), compared < n,
        !size < !fill < ($(n * n), 0),
      );
    }`,
    };
    const script = `${BUILD} ${level}; ${RUN} 0 500
    for case in 0 1 2 3 4; do ${RUN} $case 65536 2>&1 | sed -n '1s/.*error/error/p'; done
    GINGER_STACK_KB=much ${RUN} 0 1 2>&1 | cut -d' ' -f1,2`;
    const { stdout, stderr } = await shell(script, files);
    expect(stderr + stdout).toBe(
      `500\n${"error[limit]: calls are nested too deeply\n".repeat(4)}` +
        "error[limit]: the program ran out of memory\nerror[input]: GINGER_STACK_KB\n",
    );
  },
);

it("names the packages to install when a part of the toolchain is missing", async () => {
  const files = {
    "p.gg": "{ !out = 1 }",
    "clang-14": `#!/bin/sh\nexec clang-14 "$@" --sysroot="$PWD/none"`,
  };
  const script = `chmod +x clang-14; XDG_CACHE_HOME=$PWD/cache GINGER_CLANG=./clang-14 ${BUILD}`;
  expect((await shell(script, files)).stderr).toContain(
    "`sudo apt-get install lld-14 wasi-libc libclang-rt-14-dev-wasm32`",
  );
});
