// Fuzzes the C runtime's readers under AddressSanitizer and UBSan. Each input that reached new
// code then goes to both backends, which must accept and refuse the same.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Runner } from "../../cmd/test/runner.js";
import { runtimeHeader } from "../../compiler/runtime-header.js";
import { C_FLAGS, STRICT_FLAGS } from "../../compiler/toolchain/runtime-cache.js";
import { isAmong, RUNTIME_FOLDER, runtimeFiles } from "../../compiler/toolchain/runtime-files.js";
import { INPUT_MODES, type InputMode, RECORD_MODES } from "../../core/contract/modes.js";
import type { Outcome } from "../../tools/outcome.js";
import { EVALUATOR, NATIVE, ROOT, withFiles } from "../harness/harness.js";

export interface ReaderSettings {
  readonly seed: number;
  readonly runs: number;
  /** How many of the inputs found are given to both backends. */
  readonly mostCompared?: number;
}

export interface ReaderReport {
  readonly compared: number;
  readonly accepted: number;
  readonly problems: readonly string[];
}

const MODES = Object.keys(INPUT_MODES) as InputMode[];

/** A refused input leaves its cells behind, so one process does only so many. */
const RUNS_IN_ROUND = 200_000;

const SEEDS: readonly (readonly [InputMode, string | Buffer])[] = [
  ["gg", '(1, -2.5e3, [red, \'é, !true,], "a\\u00e9\\n", ()) * note'],
  ["gg", '!toMap < [("a", !toSet < [9223372036854775807, 1.0])]'],
  ["json", '{"a": [1, -0.5E+2, true, null, "\\ud83d\\ude00"], "a": {"": 18446744073709551616}}'],
  ["jsonl", '\ufeff1\r\n\n{"k": false}\n[]'],
  [
    "jsonl",
    '{"a": 0.30000000000000004, "b": {"a": "é", "z": 1e99}, "c": [{"a": 1, "x": [{}]}]}\n{"z": "\\n"}',
  ],
  ["jsons", '{\n "a": [NaN, -Infinity,], /* b */ "b": {}\n}\n{"a":1}[] 2 "x" // end\n'],
  ["jsons", "[1, 2, 3, 4, 5]\r6\r\roops\r"],
  ["csv", 'sep=;\na; b;;a\r\n1;"x;""y""\nz"\n;;\n2;3;4;5\n'],
  ["csv", "Title,\na,b\n"],
  ["tsv", 'a\tc\n=1\t"é"\n'],
  ["lines", Buffer.from("\ufeffa😀\r\nb", "utf16le")],
  ["text", Buffer.from("\ufeffné\n", "utf16le").swap16()],
];

const PROGRAMS = {
  "same.gg": "{ !out = !in }",
  "some.gg": "{ !out = $({.a, b: ?.b?.a, c: map(x => x?.a, .c ?? [])}) }",
};

/** The options that the bits of an input's second byte stand for, as in readers.c. */
const FLAGS: readonly string[] = [
  "--lenient",
  "--big-ints=string",
  "--skip-errors",
  "--encoding=windows-1252",
];

/** In a record mode, the other bits choose one of these, whether to use it, and the program. */
const EACH_OUTPUTS: readonly string[] = ["raw", "csv", "pretty", "jsonl"];

function run(folder: string, command: string, args: readonly string[]): void {
  const { status, stderr, error } = spawnSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command} failed: ${error ?? stderr.slice(-4000)}`);
}

/** readers.c has its own `main`, and no threads. */
const NOT_FOR_READERS: readonly string[] = [
  ...["split/", "os/recursion.c", "os/stack.c", "driver/chunks.c", "driver/each.c"],
  ...["driver/jobs.c", "driver/main.c", "driver/options.c", "driver/parameters.c"],
];

function fuzz(folder: string, { seed, runs }: ReaderSettings): void {
  const sources = runtimeFiles("linux").filter(
    (file) => file.endsWith(".c") && !isAmong(NOT_FOR_READERS, file),
  );
  writeFileSync(join(folder, "generated.h"), runtimeHeader());
  run(folder, "clang-14", [
    ...[...C_FLAGS, ...STRICT_FLAGS, `-I${RUNTIME_FOLDER}`, "-O1", "-g", "-DUNPOOLED"],
    ...["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"],
    ...["-Dread=fake_read", "-Dwrite=fake_write", "-D_exit=fake_exit"],
    ...[join(ROOT, "conformance/fuzz/readers.c"), ...sources],
    ...["-lm", "-o", "fuzzer"],
  ]);
  for (let done = 0; done < runs; done += RUNS_IN_ROUND) {
    const flags = [`-seed=${seed + done + 1}`, `-runs=${Math.min(RUNS_IN_ROUND, runs - done)}`];
    run(folder, "./fuzzer", [...flags, "-max_len=200", "-detect_leaks=0", "corpus"]);
  }
}

/** An executable takes any character beyond ASCII for a letter, and no graph for a value. */
function mayDiffer(mode: InputMode, stdin: Buffer, evaluated: Outcome, native: Outcome): boolean {
  if (mode !== "gg" || evaluated.status === native.status) return false;
  return native.status === 0
    ? stdin.some((byte) => byte > 0x7f)
    : evaluated.stdout.includes("<fn>");
}

async function compare(folder: string, most: number): Promise<ReaderReport> {
  const prepare = (name: string): Promise<Runner[]> =>
    Promise.all(
      [EVALUATOR, NATIVE].map((backend) =>
        backend.prepare(join(folder, `${name}.gg`), join(folder, name)),
      ),
    );
  const [same, some] = [await prepare("same"), await prepare("some")];
  const inputs = readdirSync(join(folder, "corpus"))
    .map((name) => readFileSync(join(folder, "corpus", name)))
    .map((bytes) => ({
      mode: MODES[Number(bytes.toString("latin1", 0, 1))],
      bits: bytes.at(1) ?? 0,
      stdin: bytes.subarray(2),
    }))
    .filter(({ mode }) => mode && mode !== "args")
    .slice(0, most);
  const problems: string[] = [];
  let accepted = 0;
  const check = async ({ mode, bits, stdin }: (typeof inputs)[number]): Promise<void> => {
    const hasRecords = RECORD_MODES.includes(mode);
    const flags = FLAGS.filter(
      (flag, at) => (bits >> at) & 1 && (hasRecords || flag !== "--skip-errors"),
    );
    const each = hasRecords && bits & 64;
    const output = each
      ? ["--each", "--output", EACH_OUTPUTS[(bits >> 4) & 3]]
      : ["--output", "gg"];
    const args = ["--input", mode, ...flags, ...output];
    const runners = each && bits & 128 ? some : same;
    const [evaluated, native] = await Promise.all(runners.map((runner) => runner({ args, stdin })));
    if (evaluated.status === 0) accepted++;
    const agree = evaluated.status === native.status && evaluated.stdout === native.stdout;
    if (agree || mayDiffer(mode, stdin, evaluated, native)) return;
    problems.push(JSON.stringify({ args, latin1: stdin.toString("latin1"), evaluated, native }));
  };
  await Promise.all(inputs.map(check));
  return { compared: inputs.length, accepted, problems };
}

/** Throws if the fuzzer finds a crash, a leak, or a value that does not read back. */
export function fuzzReaders(settings: ReaderSettings): Promise<ReaderReport> {
  const corpus = SEEDS.map(([mode, stdin], at) => [
    `corpus/${at}`,
    Buffer.concat([Buffer.from(`${MODES.indexOf(mode)}\0`), Buffer.from(stdin)]),
  ]);
  return withFiles({ ...PROGRAMS, ...Object.fromEntries(corpus) }, (folder) => {
    fuzz(folder, settings);
    return compare(folder, settings.mostCompared ?? Number.POSITIVE_INFINITY);
  });
}
