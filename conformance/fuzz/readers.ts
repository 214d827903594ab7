// Fuzzes the C runtime's readers under AddressSanitizer and UBSan. The inputs that reached new
// code then go to both backends, as they are and with more damage.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runtimeHeader } from "../../compiler/runtime-header.js";
import { C_FLAGS, STRICT_FLAGS } from "../../compiler/toolchain/runtime-cache.js";
import { isAmong, RUNTIME_FOLDER, runtimeFiles } from "../../compiler/toolchain/runtime-files.js";
import { hasRecords, INPUT_MODES, type InputMode } from "../../core/contract/modes.js";
import { ROOT, withFiles } from "../harness/harness.js";
import { compareReaders, type ReaderReport } from "./reader-runs.js";
import { randomTrials, SAMPLES, type Trial, WHOLE_INPUT } from "./reader-trials.js";

export interface ReaderSettings {
  readonly seed: number;
  readonly runs: number;
}

const MODES = Object.keys(INPUT_MODES) as InputMode[];

/** A refused input leaves its cells behind, so one process does only so many. */
const RUNS_IN_ROUND = 200_000;

/** A run of libFuzzer costs far less than a comparison, which starts a process. */
const RUNS_PER_TRIAL = 40;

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
    ...[...C_FLAGS, ...STRICT_FLAGS, `-I${RUNTIME_FOLDER}`, "-O1", "-g", "-DUNPOOLED", "-DVERIFY"],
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

/** Reads the mode and the options from an input's first two bytes, as readers.c does. */
function trialOf(found: Buffer): Trial[] {
  const input = MODES[found[0] - "0".charCodeAt(0)];
  if (found.length < 2 || !Object.hasOwn(SAMPLES, input)) return [];
  const options = {
    input,
    output: "gg",
    lenient: (found[1] & 1) > 0,
    bigInts: found[1] & 2 ? "string" : "float",
    skipErrors: (found[1] & 4) > 0 && hasRecords(input),
    encoding: found[1] & 8 ? "windows-1252" : "utf-8",
  } as const;
  const bytes = found.subarray(2);
  return [{ formula: WHOLE_INPUT, options, bytes, operandCount: 0, readSize: bytes.length }];
}

/**
 * Gives the inputs that reached new code, which vary even for one seed. Throws if the fuzzer finds
 * a crash, a leak, a broken assertion, or a value that does not read back.
 */
export function exploreReaders(settings: ReaderSettings): Promise<Trial[]> {
  const seeds = Object.entries(SAMPLES).flatMap(([mode, texts]) =>
    texts.map((text, at) => {
      // The second sample of each mode is in UTF-16, whose mark the fuzzer would seldom guess.
      const saved = at === 1 ? Buffer.from(`\ufeff${text}`, "utf16le") : Buffer.from(text);
      const start = Buffer.from(`${MODES.indexOf(mode as InputMode)}\0`);
      return [`corpus/${mode}${at}`, Buffer.concat([start, saved])];
    }),
  );
  return withFiles(Object.fromEntries(seeds), (folder) => {
    fuzz(folder, settings);
    const corpus = join(folder, "corpus");
    return readdirSync(corpus).flatMap((name) => trialOf(readFileSync(join(corpus, name))));
  });
}

export async function fuzzReaders(settings: ReaderSettings): Promise<ReaderReport> {
  const found = await exploreReaders(settings);
  const count = Math.ceil(settings.runs / RUNS_PER_TRIAL);
  return compareReaders([...found, ...randomTrials(settings.seed, count, found)]);
}
