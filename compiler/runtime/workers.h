// Work that other threads do ahead of its turn. All that they give back is the results of calls, in
// order, for as long as nothing goes wrong. The owner makes the remaining calls itself.
#pragma once
#include "parcels.h"
#include "seq.h"

// One call, or the calls of all the remaining rounds of a loop.
typedef struct Task Task;

// workers.c
int64_t gg_nanoseconds(void);
size_t gg_most_cores(void);
// Takes over the arguments. A loop's task begins `first_round` rounds after them. Gives NULL if no
// worker can be had.
Task *gg_start_task(Thunk thunk, Parcel *arguments, bool is_loop, int64_t first_round);
// Waits until `results` has the next call's, or gives false if they will never come.
bool gg_await_results(Task *task, Unpacker *results);
// Gives whether the task has paid for its copies. Workers that are still at it are not awaited.
bool gg_close_task(Task *task);

// split.c
Unpacker *gg_begin_work(void); // Gives where a worker's arguments go.
void gg_end_work(bool has_failed);
void gg_promote(void); // Gives this thread's oldest offers to the cores that are free.
