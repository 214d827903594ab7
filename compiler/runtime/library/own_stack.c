// Runs the program on a stack of its own, since the host's may be small. Signals are the host's,
// so there is no guard: every function of a recursion checks that there is room.
#include <setjmp.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "../os/stack.h"
#include "library.h"

// One mapping holds these, from its lowest address up:
//
//   GUARD | not yet open | MARGIN | usable | LEDGE
//                                          ^ top
#define LARGEST_STACK (1024 * MEBIBYTE)
#define SMALLEST_STACK (16 * MEBIBYTE)
#define FIRST_USABLE (2 * MEBIBYTE) // What a thread keeps between calls.
#define MOST_GROWTH (8 * MEBIBYTE)
#define LARGEST_PAGE ((size_t)64 << 10) // Of the machines that Linux runs this on.
#define MARGIN (8 * MEBIBYTE)           // For the calls that check nothing, those of C among them.
#define GUARD MEBIBYTE
#define SAMPLE MEBIBYTE    // How much of the stack's inner end is searched for calls.
#define LEDGE LARGEST_PAGE // A small stack that `gg_escape` jumps from.

// A host that runs under AddressSanitizer has these, and must be told of each switch.
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **saved, const void *bottom,
                                                          size_t bytes);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *saved, const void **old_bottom,
                                                           size_t *old_bytes);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *start, size_t bytes);

static _Thread_local void (*pending)(void);

// Sets the access to the part that makes the difference between `from` and `to` usable bytes.
static bool protect(const Stack *stack, size_t from, size_t to, int access) {
  ASSERT(from < to && to <= stack->reserved && to % LARGEST_PAGE == 0);
  return mprotect(stack->top - to - MARGIN, to - from, access) == 0;
}

// This runs on the host's stack, which may be too small for the work of `gg_memory_limit`.
static COLD bool map_stack(Stack *stack) {
  struct rlimit space = {RLIM_INFINITY, 0};
  getrlimit(RLIMIT_AS, &space);
  // A third of what the process may map, which leaves the heap its half.
  size_t reserved = LARGEST_STACK;
  while (reserved > SMALLEST_STACK && reserved > space.rlim_cur / 3) reserved /= 2;
  for (; reserved >= SMALLEST_STACK; reserved /= 2) {
    size_t below = GUARD + MARGIN + reserved, open = MARGIN + FIRST_USABLE;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    char *start = mmap(NULL, below + LEDGE, PROT_NONE, flags, -1, 0);
    if (start == MAP_FAILED) continue;
    *stack = (Stack){start + below, FIRST_USABLE, reserved};
    // Shallow programs stay in small pages; deep ones save most of their page faults.
    madvise(start, below - FIRST_USABLE, MADV_HUGEPAGE);
    if (mprotect(stack->top - open, open + LEDGE, PROT_READ | PROT_WRITE) == 0) return true;
    gg_unmap_stack(stack);
  }
  return false;
}

void gg_unmap_stack(Stack *stack) {
  size_t below = GUARD + MARGIN + stack->reserved;
  if (stack->top) munmap(stack->top - below, below + LEDGE);
  *stack = (Stack){0};
}

// The stacks of all threads count toward the memory limit, with their heaps. So a stack grows by a
// quarter at a time, and many threads that are each a little deep are not charged for much more.
static COLD void deepen(const uintptr_t *frame) {
  Stack *stack = &gg_caller.stack;
  size_t growth = least(stack->usable / 4 / LARGEST_PAGE * LARGEST_PAGE, MOST_GROWTH);
  size_t usable = least(stack->usable + growth, stack->reserved), more = usable - stack->usable;
  if (more > 0 && gg_take_memory(more)) {
    if (protect(stack, stack->usable, usable, PROT_READ | PROT_WRITE)) {
      stack->usable = usable;
      return;
    }
    gg_return_memory(more);
  }
  gg_fail(gg_waiting_in(frame, SAMPLE / sizeof *frame).site, FAULT_TOO_DEEP, 0, 0);
}

void gg_check_stack(void) {
  char *frame = __builtin_frame_address(0);
  ASSERT(frame < gg_caller.stack.top);
  if (UNLIKELY(frame < gg_caller.stack.top - gg_caller.stack.usable)) deepen((uintptr_t *)frame);
}

static COLD void shrink(Stack *stack) {
  size_t grown = stack->usable - FIRST_USABLE;
  madvise(stack->top - stack->usable - MARGIN, grown + MARGIN, MADV_DONTNEED);
  protect(stack, FIRST_USABLE, stack->usable, PROT_NONE);
  gg_return_memory(grown);
  stack->usable = FIRST_USABLE;
}

static __attribute__((no_sanitize_address)) void jump(void) {
  longjmp(*(jmp_buf *)gg.thread.escape, 1);
}

// AddressSanitizer warns on stderr of a jump from far down a stack, so this jumps from the ledge.
void gg_escape(void) {
  ASSERT(gg.thread.escape);
  Stack *stack = &gg_caller.stack;
  char *frame = __builtin_frame_address(0);
  if (!POOLED && __asan_unpoison_memory_region)
    __asan_unpoison_memory_region(frame, stack->top - frame);
  gg_call_at(jump, stack->top + LEDGE);
  __builtin_unreachable();
}

static __attribute__((no_sanitize_address)) void start_announced(void) {
  const void *bottom;
  size_t bytes;
  __sanitizer_finish_switch_fiber(NULL, &bottom, &bytes);
  pending();
  __sanitizer_start_switch_fiber(NULL, bottom, bytes);
}

bool gg_run_on_own_stack(void (*task)(void)) {
  Stack *stack = &gg_caller.stack;
  if (UNLIKELY(!stack->top) && !map_stack(stack)) return false;
  if (UNLIKELY(__sanitizer_start_switch_fiber)) {
    void *saved;
    size_t below = MARGIN + stack->reserved;
    pending = task;
    __sanitizer_start_switch_fiber(&saved, stack->top - below, below + LEDGE);
    gg_call_at(start_announced, stack->top);
    __sanitizer_finish_switch_fiber(saved, NULL, NULL);
  } else {
    gg_call_at(task, stack->top);
  }
  if (UNLIKELY(stack->usable > FIRST_USABLE)) shrink(stack);
  return true;
}
