// Split work uses other threads, within `--jobs`, and they share nothing that they should not.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { commandRunner, native } from "../../cmd/test/runner.js";
import { build } from "../../compiler/build.js";
import { readSource } from "../../system/source-files.js";
import { parseExpectations } from "../../tools/expectations.js";
import { problemsOf, ROOT, withFiles } from "../harness/harness.js";

const FOLDER = join(ROOT, "conformance/cases/parallel");

const ALWAYS_SPLIT = native(
  "always split",
  { alwaysSplit: true, sanitizeThreads: true, checkLeaks: true, verify: true },
  (path) => commandRunner("env", "TSAN_OPTIONS=atexit_sleep_ms=0", path),
);

it.each(["early-work.gg", "forms.gg", "lending.gg"])(
  "splitting at every chance changes nothing in %s, under ThreadSanitizer",
  async (name) => {
    const cases = parseExpectations(readSource(join(FOLDER, name)));
    expect(cases.length).toBeGreaterThan(5);
    expect(await problemsOf(join(FOLDER, name), cases, [ALWAYS_SPLIT])).toEqual([]);
  },
);

/** Put in front of the C library, this writes a dot for each thread that is started. */
const THREAD_COUNTER = `
#define _GNU_SOURCE
#include <dlfcn.h>
#include <unistd.h>
int pthread_create(void *thread, void *settings, void *task, void *argument) {
  int (*real)(void *, void *, void *, void *) = dlsym(RTLD_NEXT, "pthread_create");
  return write(2, ".", 1) == 1 ? real(thread, settings, task, argument) : 1;
}`;

it("a long run starts workers, unless it has one job", () =>
  withFiles({ "counter.c": THREAD_COUNTER }, async (cwd) => {
    await build(join(FOLDER, "early-work.gg"), { out: join(cwd, "program") });
    spawnSync("cc", ["-shared", "-fPIC", "counter.c", "-o", "counter.so"], { cwd });
    const workersOf = (name, jobs, rounds, result) => {
      const options = { cwd, env: { LD_PRELOAD: "./counter.so" }, encoding: "utf8" } as const;
      const run = spawnSync("./program", ["--jobs", jobs, name, rounds], options);
      expect(run).toMatchObject({ status: 0, stdout: `${result}\n` });
      // One thread is started to run the program, on a large stack.
      expect(run.stderr).toMatch(/^\.+$/);
      return run.stderr.length - 1;
    };
    for (const [name, rounds, result] of [
      ["halves", "1000000", "780"],
      ["floatSum", "1000000", "0.0"],
      ["twoCalls", "30000000", "[1, 2]"],
      ["apart", "30000000", "93"],
      ["listing", "1000000", '[(37, "a"), (38, "a"), (39, "a")]'],
    ]) {
      expect(workersOf(name, "2", rounds, result), name).toBeGreaterThan(0);
      expect(workersOf(name, "1", rounds, result), name).toBe(0);
    }
  }));
