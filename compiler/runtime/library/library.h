// The runtime of `--emit library`. The files of this folder stand in for an executable's `main`,
// stack, jobs, stdin, stdout and stderr.
#pragma once
#include <stdatomic.h>

#include "../driver/driver.h"
#include "../os/system.h"

// The bytes from `top - usable` to `top` can be used, and that may grow to `reserved`.
typedef struct {
  char *top;
  size_t usable, reserved;
} Stack;

// A thread is `UNKNOWN` while it is not on the list of callers, and so holds nothing.
enum { UNKNOWN, IDLE, BUSY };

// What a thread keeps between its calls. Whoever unloads the library must be able to free it.
typedef struct Caller {
  struct Caller *next, **link; // `link` is what points to this one.
  Context *context;
  Value *statics;
  Stack stack;
  atomic_int state;
} Caller;

extern _Thread_local Caller gg_caller;

// threads.c
bool gg_begin_call(void); // False if this thread is in a call already, which C could bring about.
void gg_end_call(void);
void gg_configure(void); // Loads what is linked and reads the build's options, unless that is done.

// own_stack.c
bool gg_run_on_own_stack(void (*task)(void)); // False if there is no memory for one.
void gg_unmap_stack(Stack *stack);

// streams.c
void gg_open_streams(Text input);
void gg_report_to_output(const char *file, size_t line); // In place of what has been written.
Buffer gg_take_output(void); // From `malloc`, with a NUL after it. Its data is NULL if that failed.
