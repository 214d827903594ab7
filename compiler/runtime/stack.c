// Runs the program on a stack that is large enough for deep recursion. A guard area below it
// turns endless recursion into an error, at no cost to each call. Where the calls that have filled
// the stack are few, because their frames are wide, the guard moves down and the program goes on.
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "stack.h"

#define MEBIBYTE ((size_t)1 << 20)
#define USUAL_STACK (1024 * MEBIBYTE)
#define SMALLEST_STACK (4 * MEBIBYTE)
#define GROWTH (128 * MEBIBYTE)
#define GUARD (16 * MEBIBYTE) // Larger than any frame, so that none can jump over it.
#define SAMPLE MEBIBYTE       // How much of the stack's inner end is searched for calls.
#define FEWEST_CALLS 3000000  // A million levels, with a few calls to each.

// The stack is the `usable` bytes below `top`, and may grow to `reserved`.
static char *top;
static size_t usable, reserved;
static void (*work)(void);

static bool grow(size_t bytes) {
  if (bytes > reserved - usable) bytes = reserved - usable;
  if (bytes == 0 || mprotect(top - usable - bytes, bytes, PROT_READ | PROT_WRITE) != 0)
    return false;
  usable += bytes;
  return true;
}

static void on_fault(int number, siginfo_t *details, void *context) {
  (void)context;
  char *end = top - usable;
  if ((uintptr_t)end - 1 - (uintptr_t)details->si_addr >= GUARD) {
    signal(number, SIG_DFL);
    return;
  }
  Waiting waiting = gg_waiting_in((const uintptr_t *)end, SAMPLE / sizeof(uintptr_t));
  bool is_shallow = waiting.calls > 0 && waiting.calls * (usable / SAMPLE) < FEWEST_CALLS;
  if (!is_shallow || !grow(GROWTH)) gg_fail(waiting.site, FAULT_TOO_DEEP, 0, 0);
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
  return size / MEBIBYTE * MEBIBYTE;
}

void gg_run_on_large_stack(void (*task)(void)) {
  work = task;
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1); // Only one thread runs, so a second arena would waste address space.
  // Long strings that come and go would otherwise cost system calls and page faults each time.
  mallopt(M_MMAP_THRESHOLD, 8 * MEBIBYTE);
  mallopt(M_TRIM_THRESHOLD, 16 * MEBIBYTE);
#endif
  for (size_t size = stack_size(); size >= SMALLEST_STACK; size = size / 2 / MEBIBYTE * MEBIBYTE) {
    char *guard =
        mmap(NULL, GUARD + size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (guard == MAP_FAILED) continue;
    top = guard + GUARD + size, reserved = size;
    if (!grow(USUAL_STACK)) {
      munmap(guard, GUARD + size);
      continue;
    }
    // Shallow programs stay in small pages; deep ones save most of their page faults.
    madvise(guard + GUARD, size - SMALLEST_STACK / 2, MADV_HUGEPAGE);
    pthread_attr_t attributes;
    pthread_t thread;
    bool started = pthread_attr_init(&attributes) == 0 &&
                   pthread_attr_setstack(&attributes, guard + GUARD, size) == 0 &&
                   pthread_create(&thread, &attributes, start, NULL) == 0;
    if (started) pthread_join(thread, NULL);
    break;
  }
  gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0);
}
