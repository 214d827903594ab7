// Split work uses other threads, within `--jobs`, and they share nothing that they should not.
import { spawn, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { build } from "../../compiler/build.js";
import { ROOT, withFiles } from "../harness/harness.js";

const CASES = join(ROOT, "conformance/cases/parallel/early-work.gg");

it("splitting at every chance changes nothing, under ThreadSanitizer", () =>
  withFiles({}, async (folder) => {
    const out = join(folder, "program");
    await build(CASES, { out, alwaysSplit: true, sanitizeThreads: true, checkLeaks: true });
    const cases = [...readFileSync(CASES, "utf8").matchAll(/expect: (\w+) (\d+)/g)];
    expect(cases.length).toBeGreaterThan(10);
    for (const [, name, size] of cases) {
      const [alone, split] = ["1", "4"].map((jobs) => {
        const env = { TSAN_OPTIONS: "atexit_sleep_ms=0" };
        const options = { encoding: "utf8", timeout: 60_000, env } as const;
        const { status, stdout, stderr } = spawnSync(out, ["--jobs", jobs, name, size], options);
        return { name, status, stdout, stderr };
      });
      expect(split).toEqual(alone);
      expect([0, 1]).toContain(split.status);
    }
  }));

it("a long run starts workers, unless it has one job", () =>
  withFiles({}, async (folder) => {
    const out = join(folder, "program");
    await build(CASES, { out });
    // The process's first thread only waits for the one that runs the program.
    const workersOf = async (name, jobs) => {
      const child = spawn(out, ["--jobs", jobs, name, "10000000"]);
      let most = 0;
      for (; child.exitCode === null && most < 1; await setTimeout(5))
        most = Math.max(most, readdirSync(`/proc/${child.pid}/task`).length - 2);
      child.kill();
      return most;
    };
    expect(await workersOf("halves", "2")).toBeGreaterThan(0);
    expect(await workersOf("floatSum", "2")).toBeGreaterThan(0);
    expect(await workersOf("twoCalls", "2")).toBeGreaterThan(0);
    expect(await workersOf("apart", "2")).toBeGreaterThan(0);
    expect(await workersOf("listing", "2")).toBeGreaterThan(0);
    expect(await workersOf("halves", "1")).toBe(0);
  }));
