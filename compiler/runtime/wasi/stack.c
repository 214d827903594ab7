// Learns how much stack the engine has, which only the host can say.
#include "../os/stack.h"

#include <stdlib.h>

#include "../driver/driver.h"
#include "../os/system.h"

#define USUAL_KIB 984 // V8's, on its main thread.
#define FEWEST_KIB 256
#define MOST_KIB (1 << 20)
// For the host's own frames, and the runtime's that are not counted.
#define UNCOUNTED_KIB 32

int64_t gg_stack_left;

// Every call of this becomes a constant: see compiler/toolchain/wasm-frames.ts.
int64_t gg_frame_size(void) { __builtin_trap(); }

// unwind.s
_Noreturn void gg_run_below(void (*task)(void), char *top);

static size_t stack_kib(void) {
  const char *given = getenv("GINGER_STACK_KB");
  if (!given) return USUAL_KIB;
  size_t digits = strspn(given, "0123456789"), kib = digits < 10 ? atoi(given) : MOST_KIB;
  if (given[digits] || kib < FEWEST_KIB)
    gg_bad_input(NULL, "GINGER_STACK_KB must be a whole number of at least %d, not '%.60s'",
                 FEWEST_KIB, given);
  return least(kib, MOST_KIB);
}

static void (*given_task)(void);

static void run_task(void *unused) {
  (void)unused;
  given_task();
}

// An error is reported from an empty stack, since the engine may walk all of it at each write.
static void run_or_report(void) {
  gg_attempt(run_task, NULL);
  gg_exit_failing(NULL, 0);
}

void gg_run_on_large_stack(void (*task)(void)) {
  size_t bytes = (stack_kib() - UNCOUNTED_KIB) << 10;
  gg_stack_left = bytes;
  // C has a second stack in the module's memory. Compiled code keeps nothing there, and a call of
  // the runtime keeps less than an eighth of what it is charged on the engine's stack.
  size_t own = MEBIBYTE + bytes / 8;
  char *stack = malloc(own);
  if (!stack) gg_out_of_memory();
  gg_start_heap();
  given_task = task;
  gg_run_below(run_or_report, stack + own);
}
