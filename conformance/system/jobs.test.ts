// `--jobs` changes nothing that can be seen, and errors leak nothing.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { build } from "../../compiler/build.js";

const MODULE = `{
    table = !trace < {scale: 2.5, word: !repeat < ("é", 3)};
    inverses = !lazyMap < (n => $(12 / (2 - n)), !range < (0, 5));
}`;

const PROGRAM = `{
    m = !import < "m.gg";
    deep = { !out = $(1 + deep(. + 1)) };
    climb = { !out = $(. == 0 ? 1 : climb(. - 1) * 3 % 7) };
    !out = $(match(.do,
        "copy" => {.n, .text, size: size(.text)},
        "scale" => {n: .n * m.table.scale, text: m.table.word ++ param("end", "!")},
        "trace" => trace({.n}),
        "fail" => fail(repeat(.text, 40)),
        "force" => {n: m.inverses[.n % 4]},
        "match" => matches(.text, "^x+$") ? {.n} : null,
        "deep" => deep(0),
        "large" => {n: size(reverse(toList(range(0, 1000000)))) + climb(1000000)},
        _ => null,
    ));
}`;

const folder = mkdtempSync(join(tmpdir(), "ginger-jobs-"));
const at = (name) => join(folder, name);
const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
const record = (what, n, text = "xx") => JSON.stringify({ do: what, n, text });
const usual = (n) => record(["copy", "scale", "match", "none"][n % 4], n);

function dirty(n) {
  if (n % 9001 === 9000) return record("copy", n, "é".repeat(400_000));
  if (n % 7001 === 7000) return '{"do": "copy", "text": "", "n": 18000000000000000123}';
  if (n % 5003 === 5002) return "{oops";
  if (n % 4001 === 4000) return record("fail", n);
  if (n > 20_000 && n % 101 === 0) return record("force", n);
  return n % 997 === 0 ? record("trace", n) : usual(n);
}

const INPUTS = {
  "dirty.jsonl": lines(40_000, dirty),
  "failing.jsonl": lines(40_000, (n) => (n >= 30_000 ? record("fail", n, `${n}`) : usual(n))),
  "deep.jsonl": lines(40_000, (n) => (n === 30_000 ? record("deep", n) : usual(n))),
  "large.jsonl": lines(40_000, (n) => (n % 8000 === 7999 ? record("large", n) : usual(n))),
  "late.jsonl": lines(40_000, (n) => record(n < 30_000 ? "none" : "copy", n)),
  "laid-out.json": lines(30_000, (n) =>
    JSON.stringify(JSON.parse(record("copy", n, '}\n"{')), null, 1),
  ),
  "quoted.csv": `do,n,text\r\n${lines(40_000, (n) => `copy,${n},"a\ncopy,0,""b""\r\n"${n % 9000 === 8999 ? ",more" : ""}`)}`,
};

/** Stdout and stderr are one stream here, so their order is compared too. */
function run(program, args) {
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout } = spawnSync("sh", ["-c", `exec ./${program} ${args} 2>&1`], options);
  return { status, text: stdout };
}

const count = (text, pattern) => text.match(pattern)?.length ?? 0;

beforeAll(async () => {
  for (const [name, text] of Object.entries({ ...INPUTS, "m.gg": MODULE, "t.gg": PROGRAM }))
    writeFileSync(at(name), text);
  const defaults = { each: true, input: "jsonl", checkLeaks: true } as const;
  await build(at("t.gg"), { ...defaults, out: at("plain") });
  await build(at("t.gg"), { ...defaults, out: at("threads"), sanitizeThreads: true });
  await build(at("t.gg"), { ...defaults, out: at("address"), sanitize: true });
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true }));

// biome-ignore format: one row for each run
describe.each([
  ["errors, traces and long lines", "--skip-errors --param end=. dirty.jsonl dirty.jsonl", 0, /\n\d+ records were skipped\n$/],
  ["the first error", "failing.jsonl", 1, /"n":29998}\n.*error\[fail\]: 30000.*line 30001 of failing/s],
  ["a file that is missing", "late.jsonl nowhere", 2, /"n":39999.*\nerror\[input\]: cannot read nowhere/],
  ["a header that comes late", "--output csv late.jsonl", 0, /^trace: .*\nn,text,size\n30000,xx,2\n/],
  ["one list", "--output json late.jsonl", 0, /^trace: .*\n\[{"n":30000,.*"n":39999[^{]*\]\n$/],
  ["documents over several lines", "--input jsons laid-out.json", 0, /"n":29999,"text":"}\\n\\"{","size":4}\n$/],
  ["quoted line ends", "--input csv --output csv --skip-errors quoted.csv", 0, /skipped: line 26999 of quoted.csv.*\n4 records were skipped\n$/s],
])("%s", (_title, args, status, pattern) => {
  it("are the same with 1, 2 and 7 jobs, and under the sanitizers", () => {
    const alone = run("plain", `--jobs 1 ${args}`);
    expect(alone.status, alone.text.slice(-500)).toBe(status);
    expect(pattern.test(alone.text), alone.text.slice(-500)).toBe(true);
    expect(count(alone.text, /^trace: .*scale/gm)).toBe(1);
    for (const [program, jobs] of [["plain", 2], ["plain", 7], ["threads", 7], ["address", 2]]) {
      const other = run(program, `--jobs ${jobs} ${args}`);
      const report = `${program}, ${jobs} jobs: ${/WARNING: Thread.*/s.exec(other.text)?.[0].slice(0, 3000) ?? other.text.slice(-1000)}`;
      expect(other.status === status && other.text === alone.text, report).toBe(true);
    }
  });
});

it("reports ten skipped records and one rounded int", () => {
  const { text } = run("plain", "--jobs 7 --skip-errors dirty.jsonl");
  expect([count(text, /^skipped:/gm), count(text, /^warning/gm)]).toEqual([10, 1]);
});

it("does not skip endless recursion, whichever thread meets it", () => {
  const [alone, shared] = [1, 7].map((jobs) =>
    run("plain", `--jobs ${jobs} --skip-errors deep.jsonl`),
  );
  expect(alone.text.slice(-400)).toMatch(/error\[limit\]: calls are nested.*line 30001 of deep/s);
  expect(shared.status === 1 && shared.text === alone.text).toBe(true);
});

it("lets a job grow past its share of the memory, and start afresh", () => {
  const [alone, shared] = [1, 256].map((jobs) => run("plain", `--jobs ${jobs} large.jsonl`));
  expect(count(alone.text, /^{"n":1000004}$/gm)).toBe(5);
  expect(shared.status === 0 && shared.text === alone.text).toBe(true);
});

/** Gives the input to a run that then waits for more, and tells of that run once it has answered. */
async function whileWaiting(args, input) {
  const child = spawn(at("plain"), args, { stdio: ["pipe", "pipe", "ignore"] });
  child.stdin.write(`${input}${record("copy", -1)}\n`);
  for await (const piece of child.stdout.iterator({ destroyOnReturn: false })) {
    if (piece.includes('"n":-1')) break;
  }
  const status = readFileSync(`/proc/${child.pid}/status`, "utf8");
  const threads = readdirSync(`/proc/${child.pid}/task`).length;
  child.stdin.end();
  await once(child, "exit");
  return { threads, peakKilobytes: Number(/VmHWM:\s*(\d+)/.exec(status)[1]) };
}

it("answers a slow pipe at once, and starts workers only for a long input", async () => {
  const short = await whileWaiting(["--jobs=7"], "");
  const long = await whileWaiting(["--jobs=7"], lines(200_000, usual));
  expect(long.threads - short.threads).toBe(6);
});

it("keeps nothing of the runs that failed", async () => {
  // Each holds more than 1 kB when it fails, which would come to 200 MB.
  const input = lines(200_000, (n) => record("fail", n, "x".repeat(30)));
  const { peakKilobytes } = await whileWaiting(["--jobs=2", "--skip-errors"], input);
  expect(peakKilobytes).toBeLessThan(20_000);
});
