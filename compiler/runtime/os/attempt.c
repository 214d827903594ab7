// Leaves a run that has failed, by a jump.
#include <setjmp.h>

#include "../ginger.h"

bool gg_attempt(void (*work)(void *), void *argument) {
  jmp_buf escape;
  void *outer = gg.thread.escape;
  if (setjmp(escape)) {
    gg.thread.escape = outer;
    return false;
  }
  gg.thread.escape = &escape;
  work(argument);
  gg.thread.escape = outer;
  return true;
}

#ifndef LIBRARY
void gg_escape(void) {
  ASSERT(gg.thread.escape);
  longjmp(*(jmp_buf *)gg.thread.escape, 1);
}
#endif
