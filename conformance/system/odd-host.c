// A host with unusual floats and the smallest stack that a thread can have, for odd-host.test.ts.
// It calls odd.gg on each of its arguments, and prints the outputs.
#define _GNU_SOURCE
#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "odd.h"

static void disturb_floats(void) {
  fesetround(FE_UPWARD);
  feenableexcept(FE_OVERFLOW);
  fenv_t mode;
  fegetenv(&mode);
#ifdef __x86_64__
  mode.__mxcsr |= 0x8040; // Flushes subnormal results and operands to zero.
#else
  mode.__fpcr |= 1 << 24;
#endif
  fesetenv(&mode);
}

static void *call(void *input) {
  disturb_floats();
  fenv_t before = {0}, after = {0};
  char *output;
  fegetenv(&before);
  odd_run(input, strlen(input), &output, NULL);
  fegetenv(&after);
  return memcmp(&before, &after, sizeof before) == 0 ? output : "the host's floats have changed\n";
}

int main(int count, char **arguments) {
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, PTHREAD_STACK_MIN);
  for (int at = 1; at < count; at++) {
    pthread_t thread;
    void *output = "no thread could start\n";
    if (pthread_create(&thread, &small, call, arguments[at]) == 0) pthread_join(thread, &output);
    fputs(output, stdout);
  }
}
