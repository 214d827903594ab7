// `--profile` on both backends. Copies are exact, and time is checked only where one line has nearly all of it.
import { describe, expect, it } from "vitest";
import { runtimeHeader } from "../compiler/runtime-header.js";
import { C_FLAGS, STRICT_FLAGS } from "../compiler/toolchain/runtime-cache.js";
import { RUNTIME_FOLDER } from "../compiler/toolchain/runtime-files.js";
import { shell, withRunning } from "../conformance/harness/shell.js";

/** Each function gives the old version with the new one, so that the update must copy. */
const COPIES = `{
    stored = a => $((put(a, 0, 1), a));
    pushed = a => $((push(a, 1), a));
    popped = a => $((pop(a), a));
    nested = m => $((putIn(m, [0, 0], 1), m));
    longer = s => $((concat(s, "!"), s));
    record = r => $((put(r, first(keys(r)), 1), r));
    mapped = m => $((put(m, 0, 1), m));
    unique = a => $(put(a, 0, 1));
    !out = $((
        stored(fill(., 0)), pushed(fill(2 * ., 0)), popped(fill(3 * ., 0)),
        nested(toArray([fill(4 * ., 0)])), longer(repeat("a", .)),
        record(parseJson("{\\"a\\": 0, \\"b\\": 0}")), mapped(toMap([(0, .)])), unique(fill(., 2)),
    ));
}`;

/** Nearly all the time is in `sortBy`, in a module, after a callback on another line. Then it fails. */
const SLOW = {
  "p.gg": '{ lib = !import < "./lib.gg"; !out = $(quot(lib.work(.), 0)) }',
  "lib.gg": `{
    rows = $(range(0, 100) |> map(i => push(fill(1000, 0), i)));
    key = i => $(rows[i * 37 % 100]);
    work = n => $(range(0, n) |> sortBy(key) |> size);
}`,
};

const TIMES =
  /^profile: \d+ ms of processor time, in \d+ samples\n {9}time {2}function\n +(\d+)% {2}(.*)\n(?: +\d+%.*\n)* {9}time {2}line\n +(\d+)% {2}(.*)\n/m;

const copiesIn = (stderr) =>
  Array.from(stderr.matchAll(/^ +(\d+) +(\d+) {2}p.gg:(\S+) in (\w+)/gm), (row) =>
    row.slice(1).join(" "),
  );

describe.concurrent("--profile", () => {
  it("counts the bytes that each edge copies, and leaves stdout as it is", async () => {
    const script = `ginger build p.gg --profile --check-leaks && ./p 1000 | cmp - <(ginger eval p.gg 1000)`;
    const { status, stderr } = await shell(script, { "p.gg": COPIES });
    expect(copiesIn(stderr)).toEqual([
      "32008 2 5:22 nested",
      "24000 1 4:22 popped",
      "16000 1 3:22 pushed",
      "8000 1 2:22 stored",
      "1001 1 6:22 longer",
      "40 1 8:22 mapped",
      "24 1 7:22 record",
    ]);
    expect(status).toBe(0);
  });

  it("adds up all records whatever --jobs says, and reports when stdout is closed", async () => {
    const source = `{
      both = a => $((put(a, 0, 1), a));
      !out = $(both(fill(., 0))) }`;
    const script = `ginger build p.gg --profile --each --input jsonl
      seq 2000 | ./p --jobs 4 >/dev/null; echo closed >&2; seq 2000 | ./p | true`;
    const { stderr } = await shell(script, { "p.gg": source });
    const [whole, closed] = stderr.split("closed\n");
    expect(copiesIn(whole)).toEqual([`${8 * 1000 * 2001} 2000 2:22 both`]);
    expect(copiesIn(closed)).toHaveLength(1);
  });

  it.each([
    ["an executable", "ginger build p.gg --profile && ./p 2000"],
    ["the evaluator", "ginger eval p.gg --profile 1000"],
  ])("charges a builtin's time to the line that called it, in %s", async (_, script) => {
    const { status, stdout, stderr } = await shell(script, SLOW);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(/^p.gg:1:40: error\[arithmetic\]/);
    const [, ofFunction, name, ofLine, line] = TIMES.exec(stderr) ?? [];
    expect(name).toBe("work at lib.gg:4:12");
    expect(line).toBe("lib.gg:4 in work: work = n => $(range(0, n) |> sortBy(key) |> size);");
    expect(Math.min(Number(ofFunction), Number(ofLine))).toBeGreaterThan(50);
  });

  it("lets the evaluator recurse deeply, and take the same steps", async () => {
    const source = `{ depth = n => $(n == 0 ? 0 :
      1 + depth(n - 1));
      !out = depth < !in }`;
    const script = `ginger eval p.gg 200000 --profile 2>/dev/null
      for flag in "" --profile; do for steps in 3000 3002; do
        ginger eval p.gg 3000 --max-steps $steps $flag 2>/dev/null; echo $?
      done; done`;
    const { stdout } = await shell(script, { "p.gg": source });
    expect(stdout).toBe(`200000\n${"1\n3000\n0\n".repeat(2)}`);
  });

  it("profiles each run under --watch", () =>
    withRunning("ginger eval -e '{ !out = 7 }' --watch --profile", {}, async (running) => {
      expect(await running.until("watch: waiting")).toMatch(/^7\nprofile: /);
    }));

  it.each([
    ["--emit library", "--profile cannot go with --emit library"],
    ["--target wasm32-wasi", "--profile needs a timer's signal, which wasm32-wasi does not have"],
  ])("is refused with %s", async (flags, message) => {
    const { status, stderr } = await shell(`ginger build --formula 1 --profile ${flags}`);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  });

  it.each(["gcc", "clang-14"])("has C for which %s has no warning", async (cc) => {
    const flags = [...C_FLAGS, ...STRICT_FLAGS, "-DPROFILE -O2 -c"].join(" ");
    const script = `${cc} ${flags} '${RUNTIME_FOLDER}driver/profile.c'`;
    const outcome = await shell(script, { "generated.h": runtimeHeader() });
    expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
