// Every time in this folder is a number of nanoseconds. The costs that its constants are derived
// from are rough ones for a server's core. Only speed depends on them, and `npm run bench --
// parallel` shows what a change does to that.
#pragma once
#include <time.h>

#include "../ginger.h"

#define NANOSECOND ((int64_t)1)
#define MICROSECOND (1000 * NANOSECOND)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

// The least work that is given to another thread. Waking one takes about 10 µs, a twentieth of it.
#define GRAIN (200 * MICROSECOND)

static inline int64_t time_on(clockid_t clock) {
  struct timespec time = {0, 0};
  clock_gettime(clock, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

static inline int64_t time_now(void) { return time_on(CLOCK_MONOTONIC); }

// Of this thread. Unlike `time_now`, it takes a system call.
static inline int64_t cpu_time(void) { return time_on(CLOCK_THREAD_CPUTIME_ID); }
