// Finds which recursion has filled the stack, by searching it for return addresses. An unwinder
// would lose its way where a tail call has changed the number of arguments on the stack.
#include "stack.h"

// The code of one group of functions that call each other. In the table, each group comes after
// those that it calls. See compiler/llvm/recursions.ts.
typedef struct {
  uintptr_t start, stop;
  Site site;
} Recursion;
extern const Recursion gg_recursions[];

// A program's int can happen to lie in the range too, but hardly ever just after a call.
static bool returns_into(const Recursion *recursion, uintptr_t word) {
  if (word <= recursion->start || word > recursion->stop) return false;
#if defined(__x86_64__)
  return *(const uint8_t *)(word - 5) == 0xe8; // call
#elif defined(__aarch64__)
  return word % 4 == 0 && *(const uint32_t *)(word - 4) >> 26 == 0x25; // bl
#else
  return true;
#endif
}

// Callers come first, because a recursion that has returned leaves its addresses in the unused
// parts of its caller's frames.
__attribute__((no_sanitize_address)) Waiting gg_waiting_in(const uintptr_t *words, size_t count) {
  Waiting waiting = {NO_SITE, 0};
  for (int64_t index = gg_settings.recursion_count; index-- > 0 && waiting.site == NO_SITE;) {
    size_t calls = 0;
    for (size_t at = 0; at < count; at++) calls += returns_into(&gg_recursions[index], words[at]);
    if (calls < 2) continue;
    waiting.site = gg_recursions[index].site;
    if (waiting.calls == 0) waiting.calls = calls;
  }
  return waiting;
}
