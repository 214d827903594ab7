// `--emit library`, from C, C++ and Python.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const EXAMPLE = `'${join(ROOT, "examples/library")}'`;

const TRIALS = {
  "host.c": readFileSync(join(ROOT, "conformance/system/library-host.c"), "utf8"),
  "table.gg": "{ squares = !trace < !tabulate < (n => $(n * n), 100) }",
  "trials.gg": `{
    table = !import < "./table.gg";
    nest = n => $(n == 0 ? [] : [nest(n - 1)]);
    depth = list => $(isEmpty(list) ? 0 : 1 + depth(first(list)));
    sink = n => $(n == 0 ? fail("at the bottom") : [toString(n * 1000000007), sink(n - 1)]);
    !out = !match < (!in,
        ["table", n] => $({square: trace(table.squares[n])}),
        ["deep", n] => depth < nest < n,
        ["fail", n] => sink < n,
        ["lazy", n] => $(lazyMap(x => quot(1, x - 2), range(0, n))),
        ["huge", n] => $(size(fill(n, 0))),
        ["chain", n] => $(first(reduce((list, _) => lazyMap(x => x + 1, list), [0], range(0, n)))),
        ["hoard", n] => $(size(reduce((all, x) => cons(x, all), [], range(0, n)))),
    );
  }`,
};

/** Calls the library that its first argument names on each of the others. */
const CALLER = `
import ctypes as c, sys
library = c.CDLL(f"./lib{sys.argv[1]}.so")
for given in sys.argv[2:]:
    data, output, size = given.encode(), c.c_void_p(), c.c_size_t()
    status = library[sys.argv[1] + "_run"](data, c.c_size_t(len(data)), c.byref(output), c.byref(size))
    print(c.string_at(output, size.value).decode() + str(status))
    library[sys.argv[1] + "_free"](output)`;

async function printed(script, files = {}) {
  const { stdout, stderr } = await shell(`set -e; ${script}`, { "call.py": CALLER, ...files });
  return stdout + stderr;
}

it("serves the examples, and shows only its two functions", async () => {
  const script = `ginger build ${EXAMPLE}/price.gg --emit library
    cc -fsanitize=address,undefined ${EXAMPLE}/host.c -I. ./libprice.so -o host
    ./host '{"price": 450, "quantity": 12}'; python3 ${EXAMPLE}/host.py | sed 's/.*error/error/'
    nm -D --defined-only -j libprice.so`;
  expect(await printed(script)).toBe(
    `{"bulk":true,"total":4860}\n{'bulk': True, 'total': 4860}\nerror[fail]: there is nothing to sell\nprice_free\nprice_run\n`,
  );
});

it("survives errors, depth, threads and unloading, with no leak and no race", async () => {
  const script = `ginger build trials.gg --emit library
    clang-14 -fsanitize=address,undefined host.c -o host && ./host exhaust
    clang-14 -fsanitize=thread host.c -o host && ./host
    (ulimit -v 400000; python3 call.py trials '["hoard", 1000000000]' '["hoard", 5]' | grep -o 'error.*\\|^[0-9]$')`;
  expect(await printed(script, TRIALS)).toBe(
    "done\ndone\nerror[limit]: the program ran out of memory\n1\n5\n0\n",
  );
});

it("is clean inside under AddressSanitizer", async () => {
  const script = `ginger build trials.gg --emit library --sanitize
    clang-14 -fsanitize=address host.c -o host && ./host`;
  expect(await printed(script, TRIALS)).toBe("done\n");
});

it("shares a C++ program with another archive, whatever the files are called", async () => {
  const files = {
    "2 é-fold.gg": "{ !out = $(. == 0 ? [] : [recur(. - 1)]) }",
    "gg.gg": "{ !out = $(. == 0 ? 1 : {a: recur(. - 1)}) }",
    "host.cc": `#include <stdio.h>
      #include "2 é-fold.h"
      #include "gg.h"
      int main() {
        char *one, *other;
        size_t size;
        ginger_2_fold_run("2", 1, &one, &size), gg_run("2", 1, &other, &size);
        printf("%s%s", one, other);
        ginger_2_fold_free(one), gg_free(other);
      }`,
  };
  const script = `ginger build 2*.gg --emit library -o one.a; ginger build gg.gg --emit library -o other.a
    clang-14 -Wall -Wextra -Werror -pedantic host.cc one.a other.a -lm -o host && ./host
    cc -std=c89 -pedantic -Werror -fsyntax-only gg.h; nm -g --defined-only -j other.a | grep _`;
  expect(await printed(script, files)).toBe('[[[]]]\n{"a":{"a":1}}\ngg_free\ngg_run\n');
});

// biome-ignore format: one row for each program
it.each([
  ["--each --input csv --output csv --skip-errors --param by=3", '{.name, n: toNumber(.n) * param("by", 1)}', ["name,n\na,1\nb,x\nc,2", "n;name\r5;z", "", "title,,\na,b,c"]],
  ["--each --input jsonl --output json", "quot(6, .n)", ['{"n":1}\n{"n":2}', '{"n":0}', '{"n":3}\n{', "", '{"n":6}']],
  ["--input lines --output lines", "take(2, .)", ["a\nb\nc", "", "\ufeffd\r\ne"]],
])("answers each call as the evaluator does: %s", async (flags, formula, inputs) => {
  const quotedInputs = inputs.map((input) => `'${input}'`).join(" ");
  const script = `ginger build --formula '${formula}' ${flags} --emit library
    python3 call.py formula ${quotedInputs}; echo ---
    for input in ${quotedInputs}; do
      status=0; printf %s "$input" | ginger eval --formula '${formula}' ${flags} >0 2>errors || status=$?
      if [ $status = 0 ]; then cat 0; else cat errors; fi; echo $status
    done`;
  const [library, evaluator] = (await printed(script)).split("---\n");
  expect(library).toBe(evaluator);
});

it("refuses what no call could mend, and keeps a header that is not its own", async () => {
  const script = `echo '// mine' >formula.h; for flags in --each '--input args' '' '--param a=1 --param b=2' '--param a=1'; do
    ginger build --formula 'param("a")' --emit library $flags 2>&1 | head -1 || true; done; cat formula.h`;
  expect((await printed(script)).split("\n")).toEqual(
    [
      /--each/,
      /no arguments/,
      /needs the parameter `a`/,
      /no parameter `b`/,
      /did not write/,
      /mine/,
      /^$/,
    ].map((text) => expect.stringMatching(text)),
  );
});
