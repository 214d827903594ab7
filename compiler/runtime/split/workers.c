// The threads that run tasks. An owner that waits for results sleeps and leaves its core to another
// worker, so early work never runs on a stack or in a heap that matters.
#include "workers.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "../driver/driver.h"
#include "../os/stack.h"
#include "../os/system.h"

// Times are in nanoseconds. A piece of a loop is long beside the 10 µs that waking a thread takes.
#define PIECE_TIME 500000
#define LONGEST_PIECE 4000000 // Pieces grow to this with their task, since each wakes the owner.
#define PEEK_TIME 5000000     // How often an owner looks into a piece that has not come to its end.
#define WORD_TIME 20          // What packing a word and unpacking it cost together.
#define SHARED_CELL_WORDS 32  // Remembering a cell misses the cache, and costs as much as these.
#define PIECES_PER_CORE 32
#define SLEEPERS 24 // How many threads there may be beyond the cores, as owners that wait.
#define KEPT_HEAP (16 * MEBIBYTE)
#define FREED_AS_A_WHOLE \
  (4 * MEBIBYTE) // A larger heap is given up sooner than its cells are freed.

typedef struct Piece {
  struct Piece *next;
  Parcel results;
  bool is_done, is_last;
} Piece;

struct Task {
  Task *next; // Among the open loops.
  Thunk thunk;
  Parcel arguments;
  Parcel peeked; // The owner's copy of what an unfinished piece has so far.
  Piece *first, **end;
  size_t pieces, users, paused;
  int64_t next_round, work_time, words;
  bool is_loop, has_ended;
  pthread_cond_t has_results, may_go_on;
};

typedef struct Worker {
  struct Worker *next;
  Task *task;
  pthread_cond_t has_task;
} Worker;

// The lock is also that of every task.
static struct {
  pthread_mutex_t lock;
  Worker *idle, *starting;
  Task *loops;
  size_t threads;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

static _Thread_local struct {
  Task *task;
  Piece *piece;
  Packer packer;
  int64_t round, rounds, due, began; // `due` is the piece's rounds, while others are passed over.
} work;

// Time on the clock would also count waiting for a core, or for another worker.
static int64_t own_time(void) { return 1000 * gg_thread_microseconds(); }

void gg_start_clock(void) { work.began = own_time(); }

size_t gg_most_cores(void) {
  static atomic_size_t known;
  if (known) return known;
  size_t cores = gg_settings.always_splits ? 4 : gg_core_count();
  known = least(gg_options.jobs ? (size_t)gg_options.jobs : cores, MOST_JOBS);
  return known;
}

static void serve(void);

static bool assign(Task *task) {
  Worker *worker = pool.idle;
  if (worker) {
    pool.idle = worker->next;
    pthread_cond_signal(&worker->has_task);
  } else {
    if (pool.threads >= gg_most_cores() + SLEEPERS || !(worker = malloc(sizeof *worker)))
      return false;
    if (!gg_start_thread(serve)) return free(worker), false;
    *worker = (Worker){pool.starting, NULL, PTHREAD_COND_INITIALIZER};
    pool.starting = worker, pool.threads++;
  }
  worker->task = task, task->users++, gg_busy_cores++;
  return true;
}

static bool has_room(const Task *task) { return task->pieces < PIECES_PER_CORE * gg_most_cores(); }

// Puts the free cores to work on the open loops.
static void recruit(void) {
  for (Task *task = pool.loops; task; task = task->next) {
    while (gg_busy_cores < gg_most_cores() && !task->has_ended && has_room(task)) {
      if (task->paused) return (void)pthread_cond_broadcast(&task->may_go_on);
      if (!assign(task)) return;
    }
  }
}

static void remove_piece(Task *task) {
  Piece *piece = task->first;
  if (!(task->first = piece->next)) task->end = &task->first;
  task->pieces--;
  gg_free_parcel(&piece->results);
  gg_free_parcel(&task->peeked);
  free(piece);
}

static void let_go(Task *task) {
  if (--task->users > 0) return;
  while (task->first) remove_piece(task);
  gg_free_parcel(&task->arguments);
  free(task);
}

static void end_task(Task *task) {
  task->has_ended = true;
  pthread_cond_signal(&task->has_results);
  pthread_cond_broadcast(&task->may_go_on);
}

static bool has_paid(const Task *task) { return task->work_time >= WORD_TIME * task->words; }

static bool begin_piece(Task *task) {
  if (task->has_ended || !(work.piece = calloc(1, sizeof(Piece)))) return false;
  *task->end = work.piece, task->end = &work.piece->next, task->pieces++;
  work.packer = (Packer){&work.piece->results, .most_words = SIZE_MAX, .most_shared = SIZE_MAX};
  work.began = own_time();
  return true;
}

// Gives how long it took.
static int64_t end_piece(Task *task, bool is_last) {
  int64_t time = own_time() - work.began;
  task->work_time += time, task->words += work.piece->results.count;
  work.piece->is_done = true, work.piece->is_last = is_last;
  work.piece = NULL;
  pthread_cond_signal(&task->has_results);
  return time;
}

// The result of a task that is one call. It must not take longer to copy than it took to make.
static __attribute__((noinline)) void send_result(Value value, bool is_last) {
  if (!gg_settings.always_splits) {
    work.packer.most_words = (own_time() - work.began) / WORD_TIME;
    work.packer.most_shared = work.packer.most_words / SHARED_CELL_WORDS;
  }
  if (!pack(&work.packer, value)) gg_out_of_memory();
  if (!is_last) return;
  // Freeing the original can take as long as copying it, and the owner need not wait for that.
  work.piece->results.sealed = work.piece->results.count;
  pthread_mutex_lock(&pool.lock);
  end_piece(work.task, true);
  pthread_mutex_unlock(&pool.lock);
  if (gg.heap.used > FREED_AS_A_WHOLE && !gg_settings.check_leaks) gg_escape();
}

int64_t gg_send(Value value, int64_t is_last_of_call) {
  if (UNLIKELY(!work.task->is_loop)) return send_result(value, is_last_of_call), 0;
  if (!pack(&work.packer, value)) gg_out_of_memory();
  Parcel *parcel = work.packer.parcel;
  if (is_last_of_call) atomic_store_explicit(&parcel->sealed, parcel->count, memory_order_release);
  return 0;
}

// How many rounds a loop's worker does next, or passes over if negative. Zero ends its work.
int64_t gg_next_rounds(void) {
  Task *task = work.task;
  if (work.due) return work.due = 0, work.began = own_time(), work.rounds;
  gg_end_packing(&work.packer);
  memset(gg.patience, 0, sizeof gg.patience);
  pthread_mutex_lock(&pool.lock);
  if (work.piece) {
    int64_t time = end_piece(task, false);
    int64_t wanted = least(PIECE_TIME + task->work_time / 128, LONGEST_PIECE);
    if (time < wanted) work.rounds *= time < wanted / 8 ? 4 : 2;
    else if (time > 4 * wanted) work.rounds = (work.rounds + 1) / 2;
    if (task->work_time > 4 * PIECE_TIME && !has_paid(task)) end_task(task);
  }
  while (!task->has_ended && task->first && (gg_busy_cores > gg_most_cores() || !has_room(task))) {
    task->paused++, gg_busy_cores--;
    pthread_cond_wait(&task->may_go_on, &pool.lock);
    task->paused--, gg_busy_cores++;
  }
  int64_t passed = task->next_round - work.round;
  bool goes_on = begin_piece(task);
  if (goes_on) work.round = task->next_round += work.rounds;
  pthread_mutex_unlock(&pool.lock);
  if (!goes_on) return 0;
  return passed ? (work.due = work.rounds, -passed) : work.rounds;
}

static void run_task(void *unused) {
  (void)unused;
  work.task->thunk(GG_UNIT);
  gg_end_packing(&work.packer);
}

static void attempt_task(Task *task) {
  *gg_begin_work() = (Unpacker){.words = task->arguments.words};
  bool has_failed = !gg_attempt(run_task, NULL);
  gg_end_work(has_failed);
  if (!has_failed) gg_check_leaks();
}

static void serve(void) {
  // Together, the workers' stacks stay within a sixteenth of the memory.
  gg_shrink_stack(gg_memory_limit() / 16 / (gg_most_cores() + SLEEPERS));
  gg.thread.is_terse = gg.thread.is_worker = true;
  gg.thread.share = SIZE_MAX, gg.thread.await_turn = gg_out_of_memory;
  pthread_mutex_lock(&pool.lock);
  Worker *self = pool.starting;
  for (pool.starting = self->next;;) {
    while (!self->task) pthread_cond_wait(&self->has_task, &pool.lock);
    Task *task = self->task;
    work = (typeof(work)){.task = task, .rounds = 1};
    if (task->is_loop ? !task->has_ended : begin_piece(task)) {
      pthread_mutex_unlock(&pool.lock);
      attempt_task(task);
      pthread_mutex_lock(&pool.lock);
    }
    if (work.piece) end_piece(task, true);
    end_task(task);
    let_go(task);
    gg_busy_cores--;
    self->task = NULL, self->next = pool.idle, pool.idle = self;
    recruit();
    if (gg.heap.used <= KEPT_HEAP && !gg.heap.failures) continue;
    pthread_mutex_unlock(&pool.lock);
    gg_give_up_heap();
    gg_start_heap();
    pthread_mutex_lock(&pool.lock);
  }
}

Task *gg_new_task(Thunk thunk, Parcel *arguments, bool is_loop, int64_t first_round) {
  Task *task = malloc(sizeof *task);
  if (!task) return gg_free_parcel(arguments), NULL;
  *task = (Task){.thunk = thunk,
                 .arguments = {arguments->words, arguments->count, arguments->capacity, 0},
                 .end = &task->first,
                 .users = 1,
                 .next_round = first_round,
                 .words = is_loop ? 0 : arguments->count,
                 .is_loop = is_loop,
                 .has_results = PTHREAD_COND_INITIALIZER,
                 .may_go_on = PTHREAD_COND_INITIALIZER};
  return task;
}

bool gg_start_task(Task *task) {
  pthread_mutex_lock(&pool.lock);
  bool has_started = assign(task);
  if (has_started && task->is_loop) task->next = pool.loops, pool.loops = task, recruit();
  pthread_mutex_unlock(&pool.lock);
  return has_started;
}

// A round that the owner will never reach may be endless, and must not hold back those before it.
static void sleep_or_peek(Task *task) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += PEEK_TIME;
  until.tv_sec += until.tv_nsec / 1000000000, until.tv_nsec %= 1000000000;
  if (!task->is_loop) pthread_cond_wait(&task->has_results, &pool.lock);
  else if (pthread_cond_timedwait(&task->has_results, &pool.lock, &until) && task->first)
    gg_copy_sealed(&task->peeked, &task->first->results);
}

bool gg_await_results(Task *task, Unpacker *results) {
  bool is_asleep = false;
  pthread_mutex_lock(&pool.lock);
  for (;;) {
    Piece *piece = task->first;
    bool is_done = piece && piece->is_done;
    results->words = is_done ? piece->results.words : task->peeked.words;
    results->end = is_done ? piece->results.sealed : task->peeked.count;
    if (results->at < results->end || (piece ? piece->is_last : task->has_ended)) break;
    if (is_done) {
      remove_piece(task);
      if (task->paused) pthread_cond_broadcast(&task->may_go_on);
      pthread_mutex_unlock(&pool.lock);
      gg_end_unpacking(results);
      pthread_mutex_lock(&pool.lock);
    } else if (is_asleep) {
      sleep_or_peek(task);
    } else {
      is_asleep = true, gg_busy_cores--;
      recruit();
      pthread_mutex_unlock(&pool.lock);
      gg_promote();
      pthread_mutex_lock(&pool.lock);
    }
  }
  gg_busy_cores += is_asleep;
  pthread_mutex_unlock(&pool.lock);
  return results->at < results->end;
}

bool gg_close_task(Task *task) {
  pthread_mutex_lock(&pool.lock);
  Task **link = &pool.loops;
  while (*link && *link != task) link = &(*link)->next;
  if (*link) *link = task->next;
  bool was_worth_it = has_paid(task);
  end_task(task);
  let_go(task);
  pthread_mutex_unlock(&pool.lock);
  return was_worth_it;
}
