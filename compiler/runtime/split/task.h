// What the owner of a task shares with its workers. All of it is guarded by `gg_task_lock`.
//
// Work is taken in *pieces*. A call has one. In a loop, a thread takes the next few rounds that
// nobody has and adds a piece for them, so the list is in the order that the owner needs:
//
//   current: [0-7, the owner's]
//   first → [8-15, done] → [16-23, the owner's] → [24-39, at work]       next_round: 40
//
// The owner goes through every round. In a worker's piece it receives the results of the calls.
#pragma once
#include <pthread.h>

#include "workers.h"

// How many pieces a loop may have for each core. The higher number holds while memory is plentiful,
// and lets the others go on while one piece takes as long as dozens.
#define FEWEST_PIECES 4
#define MOST_PIECES 32

typedef struct Worker {
  struct Worker *next; // Among those that are idle.
  Task *task;
  pthread_cond_t has_task;
  clockid_t clock; // Of its CPU time.
  bool is_waiting; // Whether it sleeps as the owner of another task.
} Worker;

typedef struct Piece {
  struct Piece *next;
  int64_t rounds;
  Worker *worker; // NULL if the owner makes the calls.
  int64_t began;  // On the worker's clock.
  int64_t worth;  // Once it is done: how much of what was booked is lost if it is not used.
  Parcel results;
  bool is_done;
  bool is_abandoned; // Whether the owner has gone on without it, so that its worker frees it.
} Piece;

// The owner's cells that workers read in place: see loans.c.
typedef struct {
  bool is_open;
  size_t readers;   // The workers that may be reading them. Only this field is shared.
  size_t heap_used; // By the owner, when it made the loan.
  Task *next_overdue;
  size_t count;
  Value values[MOST_HELD]; // Each with a reference.
} Loan;

struct Task {
  Task *next; // Among the loops that more workers may join.
  Thunk thunk;
  size_t site;
  Parcel arguments;
  Loan loan;
  Parcel peeked; // The owner's copy of what an unfinished piece has so far.
  Piece *current, *first, **end;
  size_t pieces, own_pieces; // In the list.
  size_t users;              // The owner, its loan and the workers. The last to let go frees it.
  size_t workers;
  size_t paused;          // The workers that wait for `may_go_on`.
  int64_t earlier_rounds; // Those before its arguments. The next three count from there.
  int64_t owners_round, next_round, most_rounds;
  int64_t piece_rounds; // How many rounds the next piece gets.
  int64_t work_time;    // Of all workers; 0 until one has begun a piece.
  bool is_loop, has_ended;
  bool is_crowded; // Whether a worker has found no memory for a copy of the arguments.
  pthread_cond_t has_changed, may_go_on;
};

extern pthread_mutex_t gg_task_lock;
extern _Thread_local Worker *gg_worker; // NULL on other threads.

static inline bool has_room(const Task *task) {
  bool is_plentiful = gg_early_room() > gg_early_limit() / 8 * 7;
  return task->pieces < (is_plentiful ? MOST_PIECES : FEWEST_PIECES) * gg_most_cores();
}

// No further piece is begun.
static inline void end_task(Task *task) {
  task->has_ended = true;
  pthread_cond_signal(&task->has_changed);
  pthread_cond_broadcast(&task->may_go_on);
}

// All of these are called with the lock.

// workers.c
void gg_recruit(void);           // Puts the free cores to work on the loops that have tasks.
void gg_unlist_task(Task *task); // No further worker joins it.

// tasks.c
Piece *gg_add_piece(Task *task, Worker *worker); // May give NULL.
void gg_free_piece(Piece *piece);
void gg_let_go(Task *task);
void gg_sleep_on(Task *task, int64_t longest); // Until it has changed.

// loans.c
int64_t gg_most_rounds_on_loan(const Task *task);
void gg_await_loans(void);

// pieces.c
void gg_work_on(Task *task); // A worker's whole part in it. It lets go of the lock while it works.
