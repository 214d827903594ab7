// Work that other threads do ahead of its turn. All that they give back is the results of calls, in
// order, for as long as nothing goes wrong. The owner makes the remaining calls itself.
#pragma once
#include "parcels.h"
#include "../values/seq.h"

// One call, or the calls of all the remaining rounds of a loop.
typedef struct Task Task;

// workers.c
void gg_start_clock(void); // A task's work is timed without the copy of its arguments.
size_t gg_most_cores(void);
// Takes over the arguments. A loop's task begins `first_round` rounds after them. May give NULL.
Task *gg_new_task(Thunk thunk, Parcel *arguments, bool is_loop, int64_t first_round);
bool gg_start_task(Task *task); // False if no worker can be had.
// Waits until `results` has the next call's, or gives false if they will never come.
bool gg_await_results(Task *task, Unpacker *results);
// Gives whether the task has paid for its copies. Workers that are still at it are not awaited.
bool gg_close_task(Task *task);

// alarm.c
bool gg_set_alarm(Task *task);   // Starts it in a few milliseconds. False if another task waits so.
bool gg_clear_alarm(Task *task); // Gives whether it has started.

// split.c
Unpacker *gg_begin_work(void); // Gives where a worker's arguments go.
void gg_end_work(bool has_failed);

// promotion.c
void gg_promote(void); // Gives this thread's oldest offers to the cores that are free.
