// What the owner of a task shares with its workers. All of it is guarded by `gg_task_lock`.
//
// Results come in *pieces*. A call has one. Each worker of a loop takes the next few rounds that
// nobody has, and adds a piece for them, so the list is in the order that the owner needs:
//
//   first → [rounds 0-7, done] → [rounds 8-15, at work] → [rounds 16-31, done]     next_round: 32
#pragma once
#include <pthread.h>

#include "workers.h"

// How many pieces a loop's workers may be ahead of the owner, for each core. It bounds the memory
// of results that wait, and lets the others go on while one piece takes as long as dozens.
#define PIECES_PER_CORE 32

typedef struct Piece {
  struct Piece *next;
  Parcel results;
  bool is_done;
  bool is_last; // Whether its worker has reached the loop's end or failed, so later ones are void.
} Piece;

struct Task {
  Task *next; // Among the loops that more workers may join.
  Thunk thunk;
  Parcel arguments;
  Parcel peeked; // The owner's copy of what an unfinished piece has so far.
  Piece *first, **end;
  size_t pieces;
  size_t users;  // The owner and the workers. The last to let go frees the task.
  size_t paused; // The workers that wait for `may_go_on`.
  int64_t next_round;
  int64_t work_time, words; // What the workers have done, and how much had to be copied for that.
  bool is_loop, has_ended;
  pthread_cond_t has_results, may_go_on;
};

extern pthread_mutex_t gg_task_lock;

static inline bool has_room(const Task *task) {
  return task->pieces < PIECES_PER_CORE * gg_most_cores();
}

static inline bool has_paid(const Task *task) { return task->work_time >= WORD_TIME * task->words; }

// No further piece is begun.
static inline void end_task(Task *task) {
  task->has_ended = true;
  pthread_cond_signal(&task->has_results);
  pthread_cond_broadcast(&task->may_go_on);
}

// pieces.c
// A worker's whole part in the task. It is called with the lock, and lets go of that while it
// works.
void gg_work_on(Task *task);
