// Runs the program on a stack that is large enough for deep recursion. A guard area below it
// turns endless recursion into an error, at no cost to each call.
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "stack.h"

#define MEBIBYTE ((size_t)1 << 20)
#define LARGEST_STACK (1024 * MEBIBYTE)
#define SMALLEST_STACK (4 * MEBIBYTE)
#define GUARD (16 * MEBIBYTE) // Larger than any frame, so that none can step over it.

static char *guard;
static void (*work)(void);

static void on_fault(int number, siginfo_t *details, void *context) {
  (void)context;
  if ((uintptr_t)details->si_addr - (uintptr_t)guard < GUARD)
    gg_fail(NO_SITE, FAULT_TOO_DEEP, 0, 0);
  signal(number, SIG_DFL);
}

static void *start(void *unused) {
  static char handler_stack[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
  sigaction(SIGSEGV,
            &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK},
            NULL);
  work();
  return unused;
}

// A third of what the process may have, which leaves the heap its half.
static size_t stack_size(void) {
  size_t size = gg_memory_limit() / 3;
  int resources[] = {RLIMIT_AS, RLIMIT_DATA};
  for (int at = 0; at < 2; at++) {
    struct rlimit limit;
    if (getrlimit(resources[at], &limit) == 0 && limit.rlim_cur / 3 < size)
      size = limit.rlim_cur / 3;
  }
  return size < LARGEST_STACK ? size / MEBIBYTE * MEBIBYTE : LARGEST_STACK;
}

void gg_run_on_large_stack(void (*task)(void)) {
  work = task;
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1); // Only one thread runs, so a second arena would waste address space.
  // Long strings that come and go would otherwise cost system calls and page faults each time.
  mallopt(M_MMAP_THRESHOLD, 8 * MEBIBYTE);
  mallopt(M_TRIM_THRESHOLD, 16 * MEBIBYTE);
#endif
  for (size_t size = stack_size(); size >= SMALLEST_STACK; size /= 2) {
    guard = mmap(NULL, GUARD + size, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (guard == MAP_FAILED) continue;
    // Shallow programs stay in small pages; deep ones save most of their page faults.
    madvise(guard + GUARD, size - SMALLEST_STACK / 2, MADV_HUGEPAGE);
    pthread_attr_t attributes;
    pthread_t thread;
    bool started = mprotect(guard, GUARD, PROT_NONE) == 0 && pthread_attr_init(&attributes) == 0 &&
                   pthread_attr_setstack(&attributes, guard + GUARD, size) == 0 &&
                   pthread_create(&thread, &attributes, start, NULL) == 0;
    if (started) pthread_join(thread, NULL);
    break;
  }
  gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0);
}
