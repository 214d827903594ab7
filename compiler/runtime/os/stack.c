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

#define USUAL_STACK (1024 * MEBIBYTE) // Any recursion may fill this much.
#define SMALLEST_STACK (4 * MEBIBYTE)
#define GUARD (16 * MEBIBYTE) // Larger than any frame, so that none can jump over it.
#define SAMPLE MEBIBYTE       // How much of the stack's inner end is searched for calls.
// A full stack with fewer calls than this grows by `GROWTH`. It allows a million levels of
// recursion, with three calls to each.
#define FEWEST_CALLS 3000000
#define GROWTH (128 * MEBIBYTE)
#define HANDLER_STACK ((size_t)256 << 10) // For `on_fault`, and for the report of an error.

// The stack is the `reserved` bytes below `top`. One mapping holds the guard, the stack, and above
// that the stack of the signal handler.
typedef struct {
  void (*task)(void);
  char *top;
  size_t reserved;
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
  ASSERT((char *)__builtin_frame_address(0) > gg.thread.stack.top - bytes);
  madvise(gg.thread.stack.top - usable, usable - bytes, MADV_DONTNEED);
  if (mprotect(gg.thread.stack.top - usable, usable - bytes, PROT_NONE) == 0)
    gg.thread.stack.usable = bytes;
}

static void on_fault(int number, siginfo_t *details, void *context) {
  (void)context;
  size_t usable = gg.thread.stack.usable;
  char *end = gg.thread.stack.top - usable;
  // A fault outside the guard is a true crash, which happens again once the handler has returned.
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
  gg.thread.stack.usable = least(USUAL_STACK, launch.reserved);
  gg.thread.stack.reserved = launch.reserved;
  sigaltstack(&(stack_t){.ss_sp = launch.top, .ss_size = HANDLER_STACK}, NULL);
  gg_start_heap();
  launch.task();
  for (;;) pause();
  return NULL;
}

static void abandon(Launch *launch) {
  munmap(launch->top - launch->reserved - GUARD, GUARD + launch->reserved + HANDLER_STACK);
  free(launch);
}

// Gives NULL if there is no memory for such a stack.
static COLD Launch *prepare_launch(void (*task)(void), size_t reserved) {
  ASSERT(reserved >= SMALLEST_STACK && reserved % MEBIBYTE == 0);
  Launch *launch = malloc(sizeof *launch);
  if (!launch) return NULL;
  size_t bytes = GUARD + reserved + HANDLER_STACK;
  char *guard = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (guard == MAP_FAILED) {
    free(launch);
    return NULL;
  }
  *launch = (Launch){task, guard + GUARD + reserved, reserved};
  // Shallow programs stay in small pages; deep ones save most of their page faults.
  madvise(guard + GUARD, reserved - SMALLEST_STACK / 2, MADV_HUGEPAGE);
  if (open_stack(guard + bytes, least(USUAL_STACK, reserved) + HANDLER_STACK)) return launch;
  abandon(launch);
  return NULL;
}

static COLD bool launch_thread(Launch *launch) {
  pthread_attr_t attributes;
  pthread_t thread;
  char *bottom = launch->top - launch->reserved;
  return pthread_attr_init(&attributes) == 0 &&
         pthread_attr_setstack(&attributes, bottom, launch->reserved) == 0 &&
         pthread_create(&thread, &attributes, start, launch) == 0;
}

// What `ulimit` lets the process map.
static size_t address_space(void) {
  struct rlimit all = {RLIM_INFINITY, 0}, data = all;
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  return least(all.rlim_cur, data.rlim_cur);
}

// Every thread's stack is as large as that of the first one to run the program.
static size_t stack_bytes;

bool gg_start_thread(void (*task)(void)) {
  // Under a `ulimit`, another stack would take the room that the heap may need.
  if (address_space() != SIZE_MAX) return false;
  Launch *launch = prepare_launch(task, stack_bytes);
  if (!launch) return false;
  if (launch_thread(launch)) return true;
  abandon(launch);
  return false;
}

static sem_t has_errand;
static void (*errand)(void);

void gg_wake_first_thread(void (*task)(void)) {
  ASSERT(!errand);
  errand = task;
  sem_post(&has_errand);
}

static void tune_malloc(void) {
#ifdef M_ARENA_MAX
  // Under a `ulimit` only one thread runs, so a second arena would waste address space.
  if (address_space() != SIZE_MAX) mallopt(M_ARENA_MAX, 1);
  // Long strings that come and go would otherwise cost system calls and page faults each time.
  mallopt(M_MMAP_THRESHOLD, 8 * MEBIBYTE);
  mallopt(M_TRIM_THRESHOLD, 16 * MEBIBYTE);
  mallopt(M_TOP_PAD, MEBIBYTE);
#endif
}

static void catch_faults(void) {
  // The handler may leave by a jump, so the signal is not blocked while it runs.
  int flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = flags}, NULL);
  // A process inherits its parent's mask, and a fault whose signal is blocked kills it outright.
  sigset_t faults;
  sigemptyset(&faults);
  sigaddset(&faults, SIGSEGV);
  pthread_sigmask(SIG_UNBLOCK, &faults, NULL);
}

static Launch *first_launch;

static void start_without_thread(void) { start(first_launch); }

COLD void gg_run_on_large_stack(void (*task)(void)) {
  tune_malloc();
  catch_faults();
  sem_init(&has_errand, 0, 0);
  // A third of what the process may have, which leaves the heap its half.
  for (size_t size = least(gg_memory_limit(), address_space()) / 3; !first_launch; size /= 2) {
    if (size < SMALLEST_STACK) gg_out_of_memory();
    stack_bytes = size / MEBIBYTE * MEBIBYTE;
    first_launch = prepare_launch(task, stack_bytes);
  }
  // A limit on processes, or a sandbox, may forbid threads. The program then runs on this one.
  if (!launch_thread(first_launch)) gg_call_at(start_without_thread, first_launch->top);
  while (sem_wait(&has_errand) != 0) continue;
  errand();
  __builtin_unreachable();
}
