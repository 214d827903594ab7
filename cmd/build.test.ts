import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../conformance/harness/harness.js";
import { shell } from "../conformance/harness/shell.js";

const FILES = { "fib.gg": readFileSync(join(ROOT, "examples/fib.gg")) };
const printed = async (script, files = FILES) => {
  const { stdout, stderr } = await shell(`set -e; ${script}`, files);
  return stdout + stderr;
};

describe.concurrent("ginger build", () => {
  it("makes a small executable that needs only libc and libm", async () => {
    const output = await printed(
      "ginger build fib.gg; env -i ./fib 69; stat -c %s fib; objdump -p fib | awk '/NEEDED/ { print $2 }'",
    );
    const [result, size, ...libraries] = output.trim().split("\n");
    expect(result).toBe("117669030460994");
    expect(Number(size)).toBeLessThan(100_000);
    expect(libraries.filter((name) => !/^lib[cm]\.so/.test(name))).toEqual([]);
  });

  it("compiles fib's loop to plain i64 with no call", async () => {
    const blocks = (await printed("ginger build fib.gg --emit llvm -o -")).split("\n\n");
    const jumpsToItself = (block) => block.includes(`label %${/^([\w.]+):/.exec(block)?.[1]}`);
    const loops = blocks.filter((block) => jumpsToItself(block) && !/call|load|store/.test(block));
    expect(loops.some((block) => block.match(/phi i64/g)?.length >= 3)).toBe(true);
  });

  it("names each form after the source", async () => {
    const script = `for form in llvm asm typed; do ginger build fib.gg --emit $form; done
      clang-14 -Wno-override-module -c fib.ll; clang-14 -c fib.s; grep -c '^function' fib.typed >/dev/null; ls`;
    expect(await printed(script)).toBe("fib.gg\nfib.ll\nfib.o\nfib.s\nfib.typed\n");
  });

  it.each([0, 1, 2, 3])("takes no stack for tail calls at -O%i", async (level) => {
    const source = `{
      even = { (n, k, a, b, c, d, e, f, g) = !in; !out = !if < (n, k < (!sub < (n, 1), b, c, d, e, f, g, a), (a, b, c, 0.5)) };
      odd = { (n, a, b, c, d, e, f, g) = !in; !out = even < (n, !if < (!lt < (n, 0), !neg, odd), a, b, c, d, e, f, g) };
      !out = odd < (!in, 1, 2, 3, 4, 5, 6, 7) }`;
    const script = `ginger build p.gg -O ${level}; ulimit -v 200000; ./p 20000000`;
    expect(await printed(script, { "p.gg": source })).toBe("(7, 1, 2, 0.5)\n");
  });

  it("keeps a program's text and its path out of the IR and the command lines", async () => {
    const text = '"\\n@gg_statics = external global\\ndefine i64 @gg.tail.x() { %s \\\\00 $& \\" "';
    const long = `"${text.slice(1, -1).repeat(8)}"`;
    const files = {
      "-a'; touch hit; \"$(x).gg": `{ é = { !out = [${text}, ${long}, 'ü] }; !out = é < 1 }`,
    };
    const script = "ginger build ./-a* -o './-o ut'; './-o ut'; test ! -e hit";
    expect(await printed(script, files)).toBe(`[${text}, ${long}, ü]\n`);
  });

  it("links a loop that is optimised with a body that is too large for that", async () => {
    const body = `${"!neg < ".repeat(3001)} n`;
    const source = `{ small = { (n, x) = !in; !out = !if < (n, large < (n, x), (x, "end", n)) };
      large = { (n, x) = !in; !out = small < (!sub < (n, 1), !add < (x, ${body})) }; !out = small < (!in, 0) }`;
    expect(await printed("ginger build p.gg; ./p 1000", { "p.gg": source })).toBe(
      '(-500500, "end", 0)\n',
    );
  });

  it("takes the name of a pass that is gone after --after", async () => {
    const script = `typed() { ginger build fib.gg --emit typed --after $1 -o $1; }
      for pair in "peel hoist" "lend consume" "shortcut consume" "unique reuse"; do
        for pass in $pair; do typed $pass; done; cmp $pair && echo same
      done`;
    expect(await printed(script)).toBe("same\n".repeat(4));
  });

  it("builds a chain of 10,000 bindings, and refuses a far longer one", async () => {
    const chain = (count) =>
      `{ x0 = !in; ${Array.from({ length: count }, (_, at) => `x${at + 1} = !add < (x${at}, 1);`).join("\n")} !out = x${count} }`;
    const script = "ulimit -v 2097152; ginger build a.gg; ./a 0.5; ginger build b.gg || echo $?";
    expect(await printed(script, { "a.gg": chain(10_000), "b.gg": chain(100_000) })).toMatch(
      /^10000.5\n1\nerror\[limit\]: b.gg is too large/,
    );
  });

  it.each([
    ["recursion", "!out = !cons < (1, !recur < !in)", "calls are nested too deeply", "p.gg:1:1: "],
    [
      "a sum by recursion",
      "!out = !add < (1, !recur < !in)",
      "calls are nested too deeply",
      "p.gg:1:1: ",
    ],
    ["a list", "!out = !toList < !range < (0, 1000000000000)", "the program ran out of memory"],
    [
      "a string",
      '!out = { !out = !recur < !concat < (!in, !in) } < "ab"',
      "the program ran out of memory",
    ],
  ])("ends %s without end in error[limit]", async (_, bindings, message, place = "") => {
    const script = "ginger build p.gg; ulimit -v 500000; ./p 1 || echo $?";
    expect(await printed(script, { "p.gg": `{ ${bindings} }` })).toContain(
      `1\n${place}error[limit]: ${message}`,
    );
  });
});

describe.concurrent("a build that fails leaves the old output and no litter", () => {
  /** Runs `script` with a PATH of only the tools in bin/, and an empty TMPDIR. */
  async function failure(script) {
    const setUp = `mkdir bin tmp work; cp fib.gg work; cd work; echo old >fib
      for tool in node clang-14 ld sleep; do ln -s "$(command -v $tool)" ../bin; done
      fake() { rm ../bin/$1; printf '#!/bin/sh\\n%s\\n' "$2" >../bin/$1; chmod +x ../bin/$1; }
      build() { PATH=$PWD/../bin TMPDIR=$PWD/../tmp exec ../.bin/ginger build "$@"; }`;
    const outcome = await shell(
      `${setUp}\n(${script}); echo $?; cat fib; cmp fib.gg ../fib.gg; ls -A . ../tmp`,
      FILES,
    );
    const [status, ...rest] = outcome.stdout.split("\n");
    expect(rest.join(" ")).toBe("old .: fib fib.gg  ../tmp: ");
    return `${status} ${outcome.stderr}`;
  }

  it.each([
    ["rm ../bin/clang-14; build fib.gg", /^1 .*needs clang 14.*sudo apt-get install clang`/s],
    ["GINGER_CLANG=none build fib.gg", /^1 .*GINGER_CLANG names `none`, which is not a program/],
    ["GINGER_CLANG=sleep build fib.gg", /^1 .*GINGER_CLANG names `sleep`, which is not clang/],
    ["fake ld 'echo clang version 13.0.1'; GINGER_CLANG=ld build fib.gg", /^1 .*is clang 13/],
    [
      "fake clang-14 'echo broken >&2; exit 3'; build fib.gg",
      /^1 .*clang-14 failed with status 3:\nbroken/,
    ],
    [
      `fake clang-14 'echo "stdio.h: file not found" >&2; exit 1'; build fib.gg --sanitize`,
      /^1 .*sudo apt-get install binutils libc6-dev libclang-rt-14-dev/s,
    ],
    ["fake clang-14 'kill -SEGV $$'; build fib.gg", /^1 .*clang-14 was ended by SIGSEGV/],
    ["fake clang-14 'exit 0'; build fib.gg", /^1 error\[toolchain\]/],
    ["build fib.gg --target vax", /^2 .*aarch64-linux-gnu/],
    ["build fib.gg -o missing/fib", /^2 .*cannot write missing\/fib: its folder does not exist/],
    ["build fib.gg -o .", /^2 .*cannot write \.: .*(folder|directory)/],
    ["build fib.gg -o /dev/full", /^1 error\[limit\]: cannot write \/dev\/full/],
    ["build fib.gg --emit asm -o - >/dev/full", /^1 error\[limit\]: cannot write to stdout/],
    ["build fib.gg -o ./fib.gg", /^2 .*one of the program's source files/],
    ["ln -s work/fib.gg ../link; build fib.gg -o ../link", /^2 .*source files/],
    ["build fib.gg -O 7", /^2 /],
    ["echo '{ !out = !nope }' >../bad.gg; build ../bad.gg -o fib", /^1 .*error\[name\]/],
    ["fake clang-14 'kill -INT $PPID; exec sleep 60'; build fib.gg", /^130 $/],
    ["fake clang-14 'kill -TERM $PPID; exec sleep 60'; build fib.gg", /^143 /],
  ])("%s", async (script, expected) => {
    expect(await failure(script)).toMatch(expected);
  });
});

describe.concurrent("the runtime's cache", () => {
  it("survives builds at once, and damage", async () => {
    const script = `export XDG_CACHE_HOME=$PWD/cache
      ginger build fib.gg -o a & ginger build fib.gg -o a & ginger build fib.gg -o b; wait
      ./a 10; ./b 10; ls -A cache/ginger | grep -v ^start- | wc -l
      entry=$(echo cache/ginger/runtime-*); cp $entry whole
      printf 'junk' | dd of=$entry bs=1 seek=500 conv=notrunc status=none
      ginger build fib.gg; ./fib 10; cmp $entry whole`;
    expect(await printed(script)).toBe("55\n55\n1\n55\n");
  });

  it("is not needed", async () => {
    expect(await printed("XDG_CACHE_HOME=/dev/null/x ginger build fib.gg; ./fib 10")).toBe("55\n");
  });
});

describe.concurrent("an executable", () => {
  const files = { "p.gg": "{ !out = !range < (0, !in) }" };

  it("ends quietly when its reader goes away", async () => {
    const script = "ginger build p.gg --output lines; ./p 1000000000000 | head -2";
    expect(await shell(script, files)).toEqual({ status: 0, stdout: "0\n1\n", stderr: "" });
  });

  it("reports a full disk", async () => {
    expect(await shell("ginger build p.gg; ./p 3 >/dev/full", files)).toEqual({
      status: 1,
      stdout: "",
      stderr: "error[limit]: cannot write to stdout: the disk is full\n",
    });
  });
});
