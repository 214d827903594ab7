// A demanding host, for library.test.ts. It loads ./libtrials.so again and again, calls it from
// threads with small stacks, and prints only what is wrong.
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#define THREADS 4

static int (*run)(const char *, size_t, char **, size_t *);
static void (*release)(char *);
static pthread_barrier_t barrier;

static void expect(const char *input, int wanted_status, const char *wanted) {
  char *output;
  size_t size;
  int status = run(input, strlen(input), &output, &size);
  if (status != wanted_status || size != strlen(output) || !strstr(output, wanted))
    printf("%s gave %d: %s\n", input, status, output);
  release(output);
}

static void *call_often(void *outlives_library) {
  for (int round = 0; round < 100; round++) {
    char input[64], wanted[64];
    snprintf(input, sizeof input, "[\"table\", %d]", round);
    snprintf(wanted, sizeof wanted, "{\"square\":%d}\n", round * round);
    expect(input, 0, wanted);
    expect("[\"fail\", 10]", 1, "error[fail]: at the bottom");
    expect("[\"table\", ", 2, "error[input]");
    if (round % 20 == 0) expect("[\"lazy\", 3]", 1, "error[arithmetic]");
  }
  expect("[\"deep\", 200000]", 0, "200000\n");
  if (outlives_library) {
    // The library is unloaded between these two.
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
  }
  return NULL;
}

// In mebibytes, of the mappings that can be a stack or a heap of the library's.
static size_t mapped(void) {
  FILE *maps = fopen("/proc/self/smaps", "r");
  size_t total = 0, size = 0;
  for (char line[512]; fgets(line, sizeof line, maps);) {
    sscanf(line, "Size: %zu", &size);
    if (strncmp(line, "VmFlags:", 8) == 0 && strstr(line, " hg")) total += size >> 10;
  }
  fclose(maps);
  return total;
}

static void use_library(int exhausts) {
  void *library = dlopen("./libtrials.so", RTLD_NOW);
  run = dlsym(library, "trials_run");
  release = dlsym(library, "trials_free");
  pthread_t threads[THREADS];
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, 128 << 10);
  for (int at = 0; at < THREADS; at++)
    pthread_create(&threads[at], &small, call_often, at == 0 ? library : NULL);
  if (exhausts) {
    expect("[\"deep\", -1]", 1, "error[limit]: calls are nested too deeply");
    expect("[\"huge\", 1000000000000]", 1, "error[limit]");
    expect("[\"chain\", 300000]", 0, "300000\n");
  }
  expect("[\"deep\", 3]", 0, "3\n");
  for (int at = 1; at < THREADS; at++) pthread_join(threads[at], NULL);
  pthread_barrier_wait(&barrier);
  dlclose(library);
  if (dlopen("./libtrials.so", RTLD_NOW | RTLD_NOLOAD)) puts("the library is still loaded");
  pthread_barrier_wait(&barrier);
  pthread_join(threads[0], NULL);
}

int main(int count, char **arguments) {
  (void)arguments;
  pthread_barrier_init(&barrier, NULL, 2);
  struct sigaction before, after;
  sigaction(SIGSEGV, NULL, &before);
  size_t at_first = mapped();
  use_library(count > 1);
  use_library(0);
  sigaction(SIGSEGV, NULL, &after);
  if (before.sa_handler != after.sa_handler) puts("a signal handler was installed");
  if (mapped() > at_first) printf("%zu MiB are still mapped\n", mapped() - at_first);
  puts("done");
}
