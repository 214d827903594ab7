// Leaves a run that has failed, by WebAssembly's exceptions: there is no `setjmp`.
#include "../os/system.h"

// unwind.s
bool gg_catch(void (*work)(void *), void *argument); // Whether `work` came to its end.

bool gg_attempt(void (*work)(void *), void *argument) {
  void *outer = gg.thread.escape;
  int64_t stack_left = gg_stack_left;
  gg.thread.escape = &gg; // The engine knows where to go, so anything but NULL will do.
  bool has_ended = gg_catch(work, argument);
  ASSERT(!has_ended || gg_stack_left == stack_left);
  gg.thread.escape = outer;
  gg_stack_left = stack_left;
  return has_ended;
}
