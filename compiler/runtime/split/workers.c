// The threads that run tasks, and the owner's side of a task. An owner that waits for results
// sleeps and leaves its core to another worker, so early work never runs on a stack or in a heap
// that matters.
#include <stdlib.h>
#include <time.h>

#include "../driver/driver.h"
#include "../os/stack.h"
#include "task.h"

// How often an owner looks into a piece that has not come to its end. It is a little more than the
// longest that a piece is meant to take, so most are never looked into.
#define PEEK_TIME (5 * MILLISECOND)

// How many threads there may be beyond the cores. Those are owners that wait, which takes one for
// each level of a recursion at which work was split, and 24 levels make millions of parts.
#define MOST_SLEEPERS 24

// A worker keeps a heap of up to this many bytes for its next task, and gives a larger one back.
#define KEPT_HEAP (16 * MEBIBYTE)

typedef struct Worker {
  struct Worker *next;
  Task *task;
  pthread_cond_t has_task;
} Worker;

pthread_mutex_t gg_task_lock = PTHREAD_MUTEX_INITIALIZER;

// It is guarded by the tasks' lock too.
static struct {
  Worker *idle;
  Worker *starting; // Those whose threads have yet to pick them up.
  Task *loops;
  size_t threads;
} pool;

size_t gg_most_cores(void) {
  static atomic_size_t known;
  if (known) return known;
  // A test should meet several workers at once on any machine.
  size_t cores = gg_settings.always_splits ? 4 : gg_core_count();
  known = least(gg_options.jobs ? (size_t)gg_options.jobs : cores, MOST_JOBS);
  return known;
}

static void serve(void);

static Worker *new_worker(void) {
  if (pool.threads >= gg_most_cores() + MOST_SLEEPERS) return NULL;
  Worker *worker = malloc(sizeof *worker);
  if (!worker || !gg_start_thread(serve)) {
    free(worker);
    return NULL;
  }
  *worker = (Worker){pool.starting, NULL, PTHREAD_COND_INITIALIZER};
  pool.starting = worker;
  pool.threads++;
  return worker;
}

static bool assign(Task *task) {
  Worker *worker = pool.idle;
  if (worker) {
    pool.idle = worker->next;
    pthread_cond_signal(&worker->has_task);
  } else {
    worker = new_worker();
    if (!worker) return false;
  }
  worker->task = task;
  task->users++;
  gg_busy_cores++;
  return true;
}

// Puts the free cores to work on the loops that have tasks.
static void recruit(void) {
  for (Task *task = pool.loops; task; task = task->next) {
    while (gg_busy_cores < gg_most_cores() && !task->has_ended && has_room(task)) {
      // A paused worker already has a copy of the arguments, so it goes before a new one.
      if (task->paused) {
        pthread_cond_broadcast(&task->may_go_on);
        return;
      }
      if (!assign(task)) return;
    }
  }
}

static void remove_piece(Task *task) {
  Piece *piece = task->first;
  ASSERT(piece->is_done && task->pieces > 0);
  task->first = piece->next;
  if (!task->first) task->end = &task->first;
  task->pieces--;
  gg_free_parcel(&piece->results);
  gg_free_parcel(&task->peeked);
  free(piece);
}

static void let_go(Task *task) {
  ASSERT(task->users > 0);
  if (--task->users > 0) return;
  while (task->first) remove_piece(task);
  gg_free_parcel(&task->arguments);
  free(task);
}

static void serve(void) {
  // Together, the workers' stacks stay within a sixteenth of the memory.
  gg_shrink_stack(gg_memory_limit() / 16 / (gg_most_cores() + MOST_SLEEPERS));
  gg.thread.is_terse = true;
  gg.thread.is_worker = true;
  // A job that needs more stack waits for its turn. A worker's turn never comes, so it gives up.
  gg.thread.share = SIZE_MAX;
  gg.thread.await_turn = gg_out_of_memory;
  pthread_mutex_lock(&gg_task_lock);
  Worker *self = pool.starting;
  pool.starting = self->next;
  for (;;) {
    while (!self->task) pthread_cond_wait(&self->has_task, &gg_task_lock);
    gg_work_on(self->task);
    let_go(self->task);
    gg_busy_cores--;
    self->task = NULL;
    self->next = pool.idle;
    pool.idle = self;
    recruit();
    if (gg.heap.used <= KEPT_HEAP && !gg.heap.failures && !gg_is_memory_scarce()) continue;
    pthread_mutex_unlock(&gg_task_lock);
    gg_give_up_heap();
    gg_start_heap();
    pthread_mutex_lock(&gg_task_lock);
  }
}

Task *gg_new_task(Thunk thunk, Parcel *arguments, bool is_loop, int64_t first_round) {
  Task *task = malloc(sizeof *task);
  if (!task) {
    gg_free_parcel(arguments);
    return NULL;
  }
  *task =
      (Task){.thunk = thunk,
             .arguments = {arguments->words, arguments->count, arguments->capacity, 0},
             .end = &task->first,
             .users = 1,
             .next_round = first_round,
             // A loop is judged after its first few pieces, which could not repay its arguments.
             .words = is_loop ? 0 : arguments->count,
             .is_loop = is_loop,
             .has_results = PTHREAD_COND_INITIALIZER,
             .may_go_on = PTHREAD_COND_INITIALIZER};
  return task;
}

bool gg_start_task(Task *task) {
  pthread_mutex_lock(&gg_task_lock);
  bool has_started = assign(task);
  if (has_started && task->is_loop) {
    task->next = pool.loops;
    pool.loops = task;
    recruit();
  }
  pthread_mutex_unlock(&gg_task_lock);
  return has_started;
}

// A round that the owner will never reach may be endless, and must not hold back those before it in
// its piece. So an owner that has waited long takes what the piece has so far.
static void sleep_or_peek(Task *task) {
  if (!task->is_loop) {
    pthread_cond_wait(&task->has_results, &gg_task_lock);
    return;
  }
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += (until.tv_nsec + PEEK_TIME) / SECOND;
  until.tv_nsec = (until.tv_nsec + PEEK_TIME) % SECOND;
  bool is_late = pthread_cond_timedwait(&task->has_results, &gg_task_lock, &until) != 0;
  if (is_late && task->first) gg_copy_sealed(&task->peeked, &task->first->results);
}

// Before an owner sleeps, it hands its core to a loop or to one of its own offers.
static void give_core_away(void) {
  gg_busy_cores--;
  recruit();
  pthread_mutex_unlock(&gg_task_lock);
  gg_promote();
  pthread_mutex_lock(&gg_task_lock);
}

bool gg_await_results(Task *task, Unpacker *results) {
  bool has_core = true;
  pthread_mutex_lock(&gg_task_lock);
  for (;;) {
    Piece *piece = task->first;
    bool is_done = piece && piece->is_done;
    results->words = is_done ? piece->results.words : task->peeked.words;
    results->end = is_done ? piece->results.sealed : task->peeked.count;
    if (results->at < results->end || (piece ? piece->is_last : task->has_ended)) break;
    if (is_done) {
      remove_piece(task);
      if (task->paused) pthread_cond_broadcast(&task->may_go_on);
      pthread_mutex_unlock(&gg_task_lock);
      gg_end_unpacking(results);
      pthread_mutex_lock(&gg_task_lock);
    } else if (has_core) {
      has_core = false;
      give_core_away();
    } else {
      sleep_or_peek(task);
    }
  }
  if (!has_core) gg_busy_cores++;
  pthread_mutex_unlock(&gg_task_lock);
  return results->at < results->end;
}

bool gg_close_task(Task *task) {
  pthread_mutex_lock(&gg_task_lock);
  Task **link = &pool.loops;
  while (*link && *link != task) link = &(*link)->next;
  if (*link) *link = task->next;
  bool was_worth_it = has_paid(task);
  end_task(task);
  let_go(task);
  pthread_mutex_unlock(&gg_task_lock);
  return was_worth_it;
}
