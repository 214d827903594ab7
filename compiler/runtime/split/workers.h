// Work that other threads do ahead of its turn. All that they give back is the results of calls, in
// order, for as long as nothing goes wrong. The owner makes the remaining calls itself.
#pragma once
#include "../os/system.h"
#include "../values/seq.h"
#include "parcels.h"

// Every time in this folder is a number of nanoseconds. The costs that its constants are derived
// from are rough ones for a server's core. Only speed depends on them, and `npm run bench --
// parallel` shows what a change does to that.
#define NANOSECOND ((int64_t)1)
#define MICROSECOND (1000 * NANOSECOND)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

// What packing a word and unpacking it cost together.
#define WORD_TIME (20 * NANOSECOND)
// Remembering a cell that has several references misses the cache, and costs as much as these
// words.
#define SHARED_CELL_WORDS 32

// Of this thread. Time on the clock would also count waiting for a core, or for another worker.
static inline int64_t cpu_time(void) { return MICROSECOND * gg_thread_microseconds(); }

// Makes each site ask the runtime again at its next call.
static inline void restart_countdowns(void) {
  memset(gg.split_countdowns, 0, sizeof gg.split_countdowns);
}

// One call, or the calls of all the remaining rounds of a loop.
typedef struct Task Task;

// workers.c
size_t gg_most_cores(void);
// Takes over the arguments. A loop's task begins `first_round` rounds after them. May give NULL.
Task *gg_new_task(Thunk thunk, Parcel *arguments, bool is_loop, int64_t first_round);
bool gg_start_task(Task *task); // False if no worker can be had.
// Waits until `results` has the next call's, or gives false if they will never come.
bool gg_await_results(Task *task, Unpacker *results);
// Gives whether the task has paid for its copies. Workers that are still at it are not awaited.
bool gg_close_task(Task *task);

// pieces.c
void gg_start_clock(void); // A task's work is timed without the copy of its arguments.

// alarm.c
bool gg_set_alarm(Task *task);   // Starts it in a few milliseconds. False if the alarm is taken.
bool gg_clear_alarm(Task *task); // Gives whether it has started.

// split.c
Unpacker *gg_begin_work(void); // Gives where a worker's arguments go.
void gg_end_work(bool has_failed);

// promotion.c
void gg_promote(void); // Gives this thread's oldest offers to the cores that are free.
