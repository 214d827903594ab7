// While the splitting copy of a function runs, it has a frame with offers: calls that it will make
// later, and their arguments.
#pragma once
#include <time.h>

#include "workers.h"

// Times are in nanoseconds. Less work than a grain is not worth waking a thread for.
#define GRAIN 200000
#define SHORTEST_ROUND 30 // Handing over a round's result takes about a third of this.
#define MOST_FRAMES 48
#define FORCED_TASKS 300 // For each thread of a program that is built to split at every chance.

typedef struct {
  Thunk thunk;
  size_t first_held, held_end;
  Task *task;
  bool has_alarm; // Whether the task may still be waiting for that.
} Offer;

typedef struct {
  size_t site, first_held, first_offer, next_offer, offer_end;
  int64_t began, latest, retry_age;
  int64_t rounds, all_rounds; // Of a loop: since its offer, and since its start.
  bool is_loop, is_recursion, is_spent;
  Task *task; // Whose `results` are being read.
  Unpacker results;
} Frame;

typedef struct {
  Frame *top;
  size_t depth, held_count, credit, tasks;
  int64_t backoff[SPLIT_SITES], waits_since[SPLIT_SITES];
  bool is_alarm_idle[SPLIT_SITES]; // Whether the last one was set in vain.
  Frame frames[MOST_FRAMES];
  Offer offers[MOST_FRAMES * MOST_OFFERS];
  Value held[MOST_FRAMES * MOST_HELD];
} Frames;

extern _Thread_local Frames gg_own;

static inline int64_t nanoseconds(void) {
  struct timespec time = {0, 0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000 + time.tv_nsec;
}

static inline bool is_forced(void) {
  return gg_settings.always_splits && gg_own.tasks < FORCED_TASKS;
}

// promotion.c
bool gg_is_alone(void); // Whether the run will never split.
bool gg_is_far_from_limits(void);
void gg_change_caution(size_t site, int change);
void gg_promote_at(int64_t now);
void gg_alarm_for(Frame *frame, int64_t now);
void gg_settle_alarm(Frame *frame, Offer *offer);
