// `!extern` and `--link`, against libraries that the tests compile.
import { describe, expect, it } from "vitest";
import { compile, evaluate } from "../../index.js";
import { shell } from "../harness/shell.js";

const LIBRARY = String.raw`
  #include <stdbool.h>
  #include <stdint.h>
  #include <string.h>
  int32_t negate(int32_t a) { return (int32_t)(0u - a); }
  int64_t same(int64_t a) { return a; }
  double over(double a, double b) { return a / b; }
  bool odd(int32_t a, bool flips) { return (a & 1) != flips; }
  const char *after(const char *text, int32_t byte) { return strchr(text, byte); }
  const char *damaged(void) { return "\xff"; }
  double cbrt(double a) { return a + 1; }
  double wide(int32_t a, double b, int64_t c, int32_t d, int32_t e, int32_t f, int32_t g, int32_t h, bool i) {
    return a + b + c + d + e + f + g + h + i;
  }
  int64_t counted(int64_t a) { static int64_t calls; return ++calls - a; }
  int variable = 1;`;

const CALLS = `
* expect: negate 5 => -5
* expect: negate -2147483648 => -2147483648
* expect: negate 2147483648 => error[range]
* expect: negate -2147483649 => error[range]
* expect: negate 9223372036854775807 => error[range]
* expect: negate 1.0 => error[type]
* expect: same -9223372036854775807 => -9223372036854775807
* expect: over (1, 4) => 0.25
* expect: over (4.0, 2.0) => 2.0
* expect: over (1, 0) => error[arithmetic]
* expect: over (0, 0) => error[arithmetic]
* expect: over (1, 2, 3) => error[type]
* expect: over ("1", 2) => error[type]
* expect: odd (3, !false) => !true
* expect: odd (3, !true) => !false
* expect: odd (3, 1) => error[type]
* expect: after ("a long text, né \ufffd😀 and so on", 110) => ng text, né \ufffd😀 and so on
* expect: after ("abc", 120) => ()
* expect: after ("é", 169) => error[range]
* expect: nul "a" => error[range]
* expect: damaged () => error[range]
* expect: damaged 1 => error[type]
* expect: cbrt () => 9.0
* expect: wide (-1, 0.5, 3, 4, 5, 6, 7, -8, !true) => 17.5
* expect: mapped [1, 2] => [-1, -2]
* expect: mapped [1, "2"] => error[type]
{
    c = !import < "./c.gg";
    same = !extern < ("same", "int64_t(int64_t)");
    over = !extern < ("over", "double(double, double)");
    odd = !extern < ("odd", "bool(int32_t,bool)");
    after = !extern < ("after", "const char*(const char *, int32_t)");
    damaged = !extern < ("damaged", "const char *(void)");
    cbrt = !extern < ("cbrt", "double(double)");
    wide = !extern < ("wide", "double(int32_t, double, int64_t, int32_t, int32_t, int32_t, int32_t, int32_t, bool)");
    !out = !match < (!in,
        ('negate, x) => c.minus < x,
        ('same, x) => same < x,
        ('over, x) => over < x,
        ('odd, x) => odd < x,
        ('after, x) => after < x,
        ('nul, x) => after < (!concat < (x, !fromCodes < [0]), 97),
        ('damaged, x) => damaged < x,
        ('cbrt, _) => cbrt < 8,
        ('wide, x) => wide < x,
        ('mapped, x) => !map < (c.minus, x),
    );
}`;

const calling = (name, signature = "int64_t(int64_t)") =>
  `{ f = !extern < ("${name}", "${signature}"); !out = f < !in }`;

const FILES = {
  "mine.c": LIBRARY,
  "calls.gg": CALLS,
  "c.gg": '{ minus = !extern < ("negate", "int32_t(int32_t)") }',
};
const COMPILE = "cc -shared -fPIC -fno-builtin -Wl,-soname,libother.so.1 mine.c -o libmine.so";

async function printed(script, files = {}) {
  const { stdout, stderr } = await shell(`${COMPILE}\n${script}`, { ...FILES, ...files });
  return stdout + stderr;
}

describe("a C function", () => {
  it("takes and gives each type, alike on both backends", async () => {
    expect(await printed("ginger test --native --link libmine.so calls.gg")).toMatch(
      /^ok .* 26 passed\n/,
    );
  });

  it("is found from another folder, whatever its path, and leaks nothing", async () => {
    const script = `mkdir 'a, b:"c' && mv libmine.so 'a, b:"c/-x.so'
      ginger build calls.gg --check-leaks -O0 --link 'a, b:"c/-x.so' && cd / &&
      "$OLDPWD/calls" after '("a text of some length", 115)'`;
    expect(await printed(script)).toBe("some length\n");
  });

  it("runs on one thread", async () => {
    const script = `ginger build n.gg --link libmine.so --each --input jsonl --jobs 4
      seq 400000 | ./n | uniq`;
    expect(await printed(script, { "n.gg": calling("counted") })).toBe("0\n");
  });

  it("works in the REPL", async () => {
    const entries = 'f = !extern < ("negate", "int32_t(int32_t)")\nf < 2\n:load c.gg\nminus < 3\n';
    const script =
      "ginger repl --link libmine.so <entries; head -1 entries | ginger repl 2>&1 | head -1";
    expect(await printed(script, { entries })).toMatch(
      /^-2\n-3\n.*error\[import\].*needs a library\n$/,
    );
  });

  it.each([
    ["same", "", "needs a library"],
    ["same", "--link none.so", "cannot link none.so"],
    ["same", "--link mine.c", "not a 64-bit ELF shared library"],
    ["same", "--link cut.so", "missing or damaged"],
    ["strchr", "--link libmine.so", "`strchr` is not defined in"],
    ["variable", "--link libmine.so", "`variable` is not defined in"],
    ["gg_power", "--link libmine.so", "`gg_power` is not defined in"],
  ])("is an import error: %s %s", async (name, flags, message) => {
    const script = `head -c 999 libmine.so >cut.so; ginger eval ${flags} f.gg 1; ginger build ${flags} f.gg`;
    const errors = (await printed(script, { "f.gg": calling(name) })).match(/error\[.*/g);
    expect(errors).toEqual([expect.stringContaining(message), errors[0]]);
    expect(errors[0]).toMatch(/^error\[import\]/);
  });

  it("cannot come from another machine's library", async () => {
    const script = "ginger build f.gg --link other.so";
    const altered =
      "cp libmine.so other.so; printf '\\363' | dd of=other.so bs=1 seek=18 conv=notrunc status=none";
    expect(await printed(`${altered}; ${script}`, { "f.gg": calling("same") })).toMatch(
      /^error\[import\].*is not built for/,
    );
  });

  it("needs no library in the tools", async () => {
    const script =
      "ginger check calls.gg c.gg && ginger fmt calls.gg >/dev/null && ginger graph calls.gg | grep -c extern";
    expect(await printed(script)).toMatch(/^[1-9]\d*\n$/);
  });
});

describe("a name", () => {
  const CALLER = `#include <stdio.h>
    #include <stdint.h>
    #include "f.h"
    #ifndef ARCHIVE
    int64_t first(int64_t a) { return -1; }
    #endif
    int main(void) { char *output; f_run("0", 1, &output, NULL); fputs(output, stdout); }`;
  const define = (name, body) => `long ${name}(long a) { return ${body}; }\n`;
  const files = {
    "one.c": define("helper", "1") + define("first", "helper(a)") + define("main", "5"),
    "two.c": define("helper", "2") + define("second", "helper(a)") + define("first", "0"),
    "needy.c": `long first(long);\n${define("same", "first(a) + 10")}`,
    "versions.c": `${define("old", "3") + define("new", "4")}
      __asm__(".symver old, changed@V1; .symver new, changed@@V2");`,
    versions: "V1 {}; V2 {} V1;",
    "f.gg": `{
      first = !extern < ("first", "int64_t(int64_t)");
      second = !extern < ("second", "int64_t(int64_t)");
      changed = !extern < ("changed", "int64_t(int64_t)");
      !out = [first < !in, second < !in, changed < !in];
    }`,
    "host.c": CALLER,
  };
  const MAKE = `for each in one two needy; do cc -shared -fPIC $each.c -o $each.so; done
    cc -shared -fPIC versions.c -Wl,--version-script=versions -o versions.so`;
  const LINK = "--link one.so --link two.so --link versions.so";

  it("means the default version in its own library, whoever else defines it", async () => {
    const script = `${MAKE}; ginger eval f.gg ${LINK} --output json 0
      ginger build f.gg ${LINK} --output json; ./f 0
      ginger build f.gg ${LINK} --emit library; cc -rdynamic host.c ./libf.so -o host; ./host
      rm two.so; ./f 0 2>&1; echo $?; ./host`;
    const gone = "error\\[import\\]: cannot link /.*/two.so: .*No such file.*\n";
    expect(await printed(script, files)).toMatch(
      new RegExp(`^(\\[1,2,4\\]\n){3}${gone}1\n${gone}$`),
    );
  });

  it("is left to the host's linker by an archive", async () => {
    const script = `${MAKE}; ginger build f.gg ${LINK} --emit library -o f.a; mv two.so moved.so
      cc -DARCHIVE host.c f.a ./moved.so ./versions.so -lm -o host; ./host`;
    expect(await printed(script, files)).toBe("[0,2,4]\n");
  });

  it("may be one of the runtime's, or come from a library that leans on another", async () => {
    const script = `${MAKE}; ginger build main.gg --link one.so; ./main 0
      ginger build same.gg --link needy.so --link one.so; ./same 0`;
    const programs = { "main.gg": calling("main"), "same.gg": calling("same") };
    expect(await printed(script, { ...files, ...programs })).toBe("5\n11\n");
  });
});

describe("the form", () => {
  const EXTERN = '!extern < ("f", "double(double)")';
  const scope = { f: (x) => x };

  it.each([
    calling("f", "float(double)"),
    calling("f", "double(double,)"),
    calling("f", "void(double)"),
    calling("f", "double"),
    calling("f g"),
    '{ f = !extern < "f"; !out = f }',
    `{ !out = ${EXTERN} }`,
    `{ !out = (1, ${EXTERN}) }`,
    `{ g = !size < ${EXTERN}; !out = g }`,
    `{ !out = { f = ${EXTERN}; !out = f < 1 } < () }`,
    `{ f = ${EXTERN}; g = !extern < ("f", "bool(bool)"); !out = 1 }`,
    `{ f = ${EXTERN}; m = !macro < e => ('literal, f < 1); !out = m < 1 }`,
  ])("is refused in %s", (text) => {
    expect(() => compile(text, { scope })).toThrow(expect.objectContaining({ code: "form" }));
  });

  it("is supplied by a host's scope, with the same checks", () => {
    const text = '{ root = !extern < ("cbrt", "double(double)"); !out = !show < root < !in }';
    const failure = (code) => expect.objectContaining({ code });
    expect(evaluate(text, 27, { scope: { cbrt: Math.cbrt } })).toBe("3.0");
    expect(() => evaluate(text, "27", { scope: { cbrt: Math.cbrt } })).toThrow(failure("type"));
    expect(() => evaluate(text, 27, { scope: { cbrt: String } })).toThrow(failure("type"));
    expect(() => compile(text)).toThrow(failure("import"));
    expect(() => compile(text, { scope: { cbrt: 1 } })).toThrow(failure("import"));
  });
});
