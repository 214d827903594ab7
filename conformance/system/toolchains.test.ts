// Building with other linkers, on other distributions, and with `--static`.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { native } from "../../cmd/test/runner.js";
import { readSource } from "../../system/source-files.js";
import { parseExpectations } from "../../tools/expectations.js";
import { problemsOf, ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const FILES = {
  "p.gg": "{ depth = n => $(n == 0 ? 0 : max(n, depth(n - 1))); !out = depth < !in }",
  "host.c": `#include <stdio.h>
    #include "p.h"
    int main(void) { char *output; p_run("7", 1, &output, NULL); fputs(output, stdout); }`,
};

async function printed(script, files = {}) {
  const { stdout, stderr } = await shell(`set -e; ${script}`, { ...FILES, ...files });
  return stdout + stderr;
}

it.each(["ld.bfd", "ld.gold", "ld.lld-19"])("links under %s", async (linker) => {
  const script = `mkdir bin; printf '#!/bin/sh\\necho >>%s/used; exec ${linker} "$@"' "$PWD" >bin/ld
    chmod +x bin/ld; export COMPILER_PATH=$PWD/bin
    ginger build p.gg; rm used; ./p 5; (ulimit -v 400000; ./p -1 2>&1 | head -1 || true)
    ginger build p.gg --emit library; rm used; cc host.c ./libp.so -o host; ./host
    nm -D --defined-only -j libp.so | grep -v '^_'`;
  expect(await printed(script)).toBe(
    "5\np.gg:1:11: error[limit]: calls are nested too deeply\n7\np_free\np_run\n",
  );
});

it("finds the GCC of a distribution that has its own name for this machine", async () => {
  const script = `triple=$(uname -m)-acme-linux; mkdir -p gcc/lib/gcc/$triple
    cp -rs "$(dirname "$(cc -print-libgcc-file-name)")" gcc/lib/gcc/$triple/12
    CCC_OVERRIDE_OPTIONS="#^--target=$triple ^--gcc-toolchain=$PWD/gcc" ginger build p.gg; ./p 5`;
  expect(await printed(script)).toBe("5\n");
});

describe("WASI's C library", () => {
  const BUILD = "ginger build p.gg --target wasm32-wasi";

  it("is the one that clang has been set up with", async () => {
    const script = `mkdir -p sdk/lib; ln -s /usr/include sdk; cp -rs /usr/lib/wasm32-wasi sdk/lib
      rm sdk/lib/wasm32-wasi/libc.a; echo damaged >sdk/lib/wasm32-wasi/libc.a
      CCC_OVERRIDE_OPTIONS="#^--sysroot=$PWD/sdk" ${BUILD}`;
    expect(await printed(script)).toContain("sdk/lib/wasm32-wasi/libc.a");
  });

  it("is the distribution's if clang finds none", async () => {
    const script = `CCC_OVERRIDE_OPTIONS="#^--sysroot=$PWD/none" ${BUILD}
      node --no-warnings '${join(ROOT, "examples/run-wasm.mjs")}' p.wasm 5`;
    expect(await printed(script)).toBe("5\n");
  });
});

describe("a static executable", () => {
  it.each(["limits/endless.gg", "limits/deep-calls.gg", "io/each.gg"])(
    "passes %s",
    async (name) => {
      const path = join(ROOT, "conformance/cases", name);
      const backend = native("static", { static: true, checkLeaks: true, alwaysSplit: true });
      expect(await problemsOf(path, parseExpectations(readSource(path)), [backend])).toEqual([]);
    },
  );

  it("needs no loader, and shares records out among threads", async () => {
    const script = `ginger build p.gg --static --each --input jsonl; seq 5000 >in
      ./p --jobs 3 in | cmp - in; readelf -lW p | grep -cE 'INTERP|DYNAMIC'`;
    expect(await printed(script)).toBe("0\n");
  });

  it.each([
    ["--emit library", "cannot go with --emit library"],
    ["--link libm.so.6", "cannot go with --link"],
    ["--sanitize-threads", "cannot go with a sanitizer"],
    ["--target wasm32-wasi", "is for Linux"],
  ])("is refused with %s", async (flags, message) => {
    expect(await printed(`ginger build p.gg --static ${flags} || echo $?`)).toMatch(
      new RegExp(`^2\nerror\\[input\\]: --static .*${message}`),
    );
  });

  it("says so when the static C library is missing", async () => {
    const script = "chmod +x bin/ld; COMPILER_PATH=$PWD/bin ginger build p.gg --static";
    // This linker is given no folders to search.
    const ld = `#!/bin/bash\nfor each; do [[ $each = -L* ]] || kept+=("$each"); done
      exec ld.bfd -nostdlib "\${kept[@]}"`;
    expect(await printed(script, { "bin/ld": ld })).toMatch(
      /^error\[toolchain\]: --static needs the static C library.*libc6-dev.*glibc-static/s,
    );
  });
});
