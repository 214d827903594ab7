// Work that other threads do ahead of its turn. All that they give back is the results of calls, in
// order, for as long as nothing goes wrong. The owner makes the remaining calls itself.
#pragma once
#include "../os/system.h"
#include "../values/seq.h"
#include "account.h"
#include "parcels.h"

// Makes each site ask the runtime again at its next call.
static inline void restart_countdowns(void) {
  memset(gg.split_countdowns, 0, sizeof gg.split_countdowns);
}

// One call, or the calls of all the remaining rounds of a loop.
typedef struct Task Task;

// What a loop's owner has done, when it makes a task of its offer.
typedef struct {
  int64_t since_offer, in_all;
} Rounds;

// workers.c
size_t gg_most_cores(void);
bool gg_start_task(Task *task); // False if no worker can be had.

// tasks.c
Task *gg_new_task(Thunk thunk, size_t site, const Rounds *of_loop); // May give NULL.
Parcel *gg_arguments_of(Task *task);
// Moves on to the task's next piece. Gives its rounds, which for a call is 1, or 0 if none is left.
int64_t gg_next_piece(Task *task);
// Waits until `results` has the next call's, or gives false if the owner is to make the remaining
// calls of this piece itself.
bool gg_await_results(Task *task, Unpacker *results);
void gg_close_task(Task *task); // Workers that are still at it are not awaited.

// loans.c
bool gg_may_lend(void);
void gg_lend(Task *task, Value value, bool is_counted);
void gg_end_loan(Task *task); // The task must have ended.
void gg_collect_loans(void);  // Takes back those that workers have since stopped reading.

// pieces.c
void gg_start_clock(void);      // A task's work is timed without the copy of its arguments.
void gg_forget_arguments(void); // This worker has unpacked them.

// alarm.c
bool gg_set_alarm(Task *task);   // Starts it in a few milliseconds. False if the alarm is taken.
bool gg_clear_alarm(Task *task); // Gives whether it has started.

// split.c
Unpacker *gg_begin_work(void); // Gives where a worker's arguments go.
void gg_end_work(bool has_failed);

// promotion.c
bool gg_is_forced(void); // Whether `--always-split` still has this thread split at every chance.
void gg_promote(void);   // Gives this thread's oldest offers to the cores that are free.
