// Many threads in little memory, as in a container on a large machine.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runtimeHeader } from "../../compiler/runtime-header.js";
import { C_FLAGS } from "../../compiler/toolchain/runtime-cache.js";
import { RUNTIME_FOLDER } from "../../compiler/toolchain/runtime-files.js";
import { ROOT } from "../harness/harness.js";
import { shell } from "../harness/shell.js";

const MACHINE = readFileSync(join(ROOT, "conformance/system/small-machine.c"), "utf8");

async function printed(script, files) {
  const setUp = `set -e; cc -shared -fPIC machine.c -o machine.so
    small() { LD_PRELOAD=$PWD/machine.so "$@"; }`;
  const { stdout, stderr } = await shell(`${setUp}\n${script}`, { "machine.c": MACHINE, ...files });
  return stdout + stderr;
}

it("answers every record, with as many jobs as there are cores or with far more", async () => {
  const script = `ginger build p.gg --each --input jsonl; seq 1000000 >in; ./p --jobs 1 in >alone
    small ./p in | cmp - alone; small ./p --jobs 256 in | cmp - alone; tail -1 alone`;
  expect(await printed(script, { "p.gg": "{ !out = $({n: ., text: toString(.)}) }" })).toBe(
    '{"n":1000000,"text":"1000000"}\n',
  );
});

/** Its threads take turns to call, and then all stay alive until the last has called. */
const CROWD = `
  #include <pthread.h>
  #include <stdio.h>
  #include <string.h>
  #include "p.h"
  enum { THREADS = 40 };
  static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
  static pthread_barrier_t end;
  static void *call(void *input) {
    char *output;
    pthread_mutex_lock(&turn);
    p_run(input, strlen(input), &output, NULL);
    fputs(output, stdout);
    pthread_mutex_unlock(&turn);
    pthread_barrier_wait(&end);
    return NULL;
  }
  int main(int count, char **arguments) {
    pthread_t threads[THREADS];
    pthread_barrier_init(&end, NULL, THREADS);
    for (int at = 0; at < THREADS; at++) pthread_create(&threads[at], NULL, call, arguments[1]);
    for (int at = 0; at < THREADS; at++) pthread_join(threads[at], NULL);
  }`;

it("serves a library's forty threads, after small calls and after large ones", async () => {
  const files = {
    "host.c": CROWD,
    "p.gg": "{ !out = $(size(reduce((all, x) => cons(toString(x), all), [], range(0, .)))) }",
  };
  const script = `ginger build p.gg --emit library; cc host.c ./libp.so -pthread -o host
    for size in 3 100000; do small ./host $size | uniq -c | xargs; done`;
  expect(await printed(script, files)).toBe("40 3\n40 100000\n");
});

it("lets many workers hold a small heap each", async () => {
  const main = `
    #include <pthread.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include "os/system.h"
    _Thread_local Context gg;
    void gg_fail(Site site, const char *fault, Value first, Value second) { exit(puts(fault)); }
    static void *work(void *unused) {
      gg.thread.is_worker = true;
      return gg_resize(NULL, 100000);
    }
    int main(void) {
      gg_allow_early(40 * EARLY_BYTES_PER_CORE);
      for (int count = 0; count < 40; count++) {
        pthread_t worker;
        pthread_create(&worker, NULL, work, NULL);
        pthread_join(worker, NULL);
      }
      puts("all fit");
    }`;
  const sources = ["memory/heap.c", "os/system.c", "os/cgroup.c"].map(
    (name) => `'${join(RUNTIME_FOLDER, name)}'`,
  );
  const script = `cc ${C_FLAGS.join(" ")} -I'${RUNTIME_FOLDER}' main.c ${sources.join(" ")} -pthread
    small ./a.out`;
  expect(await printed(script, { "main.c": main, "generated.h": runtimeHeader() })).toBe(
    "all fit\n",
  );
});
