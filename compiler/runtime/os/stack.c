// Runs the program on stacks that are large enough for deep recursion. A guard area below each
// turns endless recursion into an error, at no cost to each call. Where the calls that have filled
// the stack are few, because their frames are wide, the guard moves down and the program goes on.
#include "stack.h"

#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "system.h"

#define USUAL_STACK (1024 * MEBIBYTE)
#define SMALLEST_STACK (4 * MEBIBYTE)
#define GROWTH (128 * MEBIBYTE)
#define GUARD (16 * MEBIBYTE) // Larger than any frame, so that none can jump over it.
#define SAMPLE MEBIBYTE       // How much of the stack's inner end is searched for calls.
#define FEWEST_CALLS 3000000  // A million levels, with a few calls to each.
#define HANDLER_STACK ((size_t)256 << 10)

typedef struct {
  void (*task)(void);
  char *top;
  size_t usable, reserved;
} Launch;

static bool open_stack(char *top, size_t bytes) {
  return mprotect(top - bytes, bytes, PROT_READ | PROT_WRITE) == 0;
}

static bool grow_to(size_t bytes) {
  bytes = least(bytes, gg.thread.stack.reserved);
  if (bytes <= gg.thread.stack.usable || !open_stack(gg.thread.stack.top, bytes)) return false;
  gg.thread.stack.usable = bytes;
  return true;
}

void gg_shrink_stack(size_t bytes) {
  // The C library puts the thread's own variables at the top of its stack.
  bytes = (bytes + gg_settings.static_words * sizeof(Value) + SMALLEST_STACK) / MEBIBYTE * MEBIBYTE;
  size_t usable = gg.thread.stack.usable;
  if (bytes >= usable) return;
  madvise(gg.thread.stack.top - usable, usable - bytes, MADV_DONTNEED);
  if (mprotect(gg.thread.stack.top - usable, usable - bytes, PROT_NONE) == 0)
    gg.thread.stack.usable = bytes;
}

static void on_fault(int number, siginfo_t *details, void *context) {
  (void)context;
  size_t usable = gg.thread.stack.usable;
  char *end = gg.thread.stack.top - usable;
  if ((uintptr_t)end - 1 - (uintptr_t)details->si_addr >= GUARD) {
    signal(number, SIG_DFL);
    return;
  }
  if (gg.thread.await_turn) gg.thread.await_turn();
  if (grow_to(USUAL_STACK)) return;
  Waiting waiting = gg_waiting_in((const uintptr_t *)end, SAMPLE / sizeof(uintptr_t));
  bool is_shallow = waiting.calls > 0 && waiting.calls * (usable / SAMPLE) < FEWEST_CALLS;
  if (!is_shallow || !grow_to(usable + GROWTH)) gg_fail(waiting.site, FAULT_TOO_DEEP, 0, 0);
}

static void *start(void *argument) {
  Launch launch = *(Launch *)argument;
  free(argument);
  gg.thread.stack.top = launch.top;
  gg.thread.stack.usable = launch.usable, gg.thread.stack.reserved = launch.reserved;
  sigaltstack(&(stack_t){.ss_sp = launch.top, .ss_size = HANDLER_STACK}, NULL);
  gg_start_heap();
  launch.task();
  for (;;) pause();
  return NULL;
}

// One mapping holds the guard, the stack, and above that the stack of the signal handler.
static COLD bool launch(void (*task)(void), size_t reserved) {
  size_t bytes = GUARD + reserved + HANDLER_STACK;
  char *guard = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (guard == MAP_FAILED) return false;
  size_t usable = least(USUAL_STACK, reserved);
  // Shallow programs stay in small pages; deep ones save most of their page faults.
  madvise(guard + GUARD, reserved - SMALLEST_STACK / 2, MADV_HUGEPAGE);
  Launch *given = malloc(sizeof *given);
  if (given) *given = (Launch){task, guard + GUARD + reserved, usable, reserved};
  pthread_attr_t attributes;
  pthread_t thread;
  if (given && open_stack(guard + bytes, usable + HANDLER_STACK) &&
      pthread_attr_init(&attributes) == 0 &&
      pthread_attr_setstack(&attributes, guard + GUARD, reserved) == 0 &&
      pthread_create(&thread, &attributes, start, given) == 0)
    return true;
  free(given);
  munmap(guard, bytes);
  return false;
}

// What `ulimit` lets the process map.
static size_t address_space(void) {
  struct rlimit all = {RLIM_INFINITY, 0}, data = all;
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  return least(all.rlim_cur, data.rlim_cur);
}

bool gg_start_thread(void (*task)(void)) {
  // Under a `ulimit`, another stack would take the room that the heap may need.
  if (address_space() != SIZE_MAX) return false;
  return launch(task, gg.thread.stack.reserved);
}

static sem_t has_errand;
static void (*errand)(void);

void gg_wake_first_thread(void (*task)(void)) {
  errand = task;
  sem_post(&has_errand);
}

COLD void gg_run_on_large_stack(void (*task)(void)) {
#ifdef M_ARENA_MAX
  // Only one thread runs then, so a second arena would waste address space.
  if (address_space() != SIZE_MAX) mallopt(M_ARENA_MAX, 1);
  // Long strings that come and go would otherwise cost system calls and page faults each time.
  mallopt(M_MMAP_THRESHOLD, 8 * MEBIBYTE);
  mallopt(M_TRIM_THRESHOLD, 16 * MEBIBYTE);
  mallopt(M_TOP_PAD, MEBIBYTE);
#endif
  // The handler may leave by a jump, so the signal is not blocked while it runs.
  int flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = flags}, NULL);
  sem_init(&has_errand, 0, 0);
  // A third of what the process may have, which leaves the heap its half.
  for (size_t size = least(gg_memory_limit(), address_space()) / 3; size >= SMALLEST_STACK;
       size /= 2) {
    gg.thread.stack.reserved = size / MEBIBYTE * MEBIBYTE;
    if (!launch(task, gg.thread.stack.reserved)) continue;
    while (sem_wait(&has_errand) != 0) continue;
    errand();
  }
  gg_out_of_memory();
}
