// A module can neither see the engine's stack nor survive its overflow. So it counts what its calls
// take of it: see compiler/llvm/depth.ts. system.h includes this.
#pragma once

extern int64_t gg_stack_left; // In bytes.

// The engine's frames for computing a lazy cell that another one's thunk has given.
#define FORCING_BYTES 256

static inline void descend(void) {
  if (UNLIKELY((gg_stack_left -= FORCING_BYTES) < 0)) gg_fail(NO_SITE, FAULT_TOO_DEEP, 0, 0);
}

static inline void ascend(void) { gg_stack_left += FORCING_BYTES; }

// With one thread there are no locks, and the count is never tested inside `malloc`.
static inline void probe_stack(void) {}
