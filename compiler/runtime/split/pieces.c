// A worker's side of a task: it runs the compiled code, and gathers the results into pieces.
#include "../driver/driver.h"
#include "task.h"

// A piece of a loop is meant to last this long, which is fifty times what it costs to hand one
// over.
#define SHORTEST_PIECE (100 * MICROSECOND)
// Pieces grow by a 256th of the task's time so far, up to this. Cores stand idle during a loop's
// last few pieces, which then stay at about a hundredth of the whole.
#define PIECE_GROWTH 256
#define LONGEST_PIECE (2 * MILLISECOND)
// The results of a piece are meant to fill at most the workers' memory over this, for each core.
#define RESULTS_DIVISOR (8 * FEWEST_PIECES)
#define LARGEST_RESULTS ((size_t)64 << 10) // In bytes. So many stay in a core's cache.

// A worker's caches are cold, and it slows the owner's by sharing memory and perhaps a core. So its
// time over this is not counted as saved, and is counted as lost if the work is not used.
#define DISCOUNT_DIVISOR 4

// Beyond this many bytes, giving up a worker's heap is quicker than freeing its cells one by one.
#define LARGEST_FREED_HEAP (4 * MEBIBYTE)

static _Thread_local struct {
  Task *task;
  Piece *piece;
  Packer packer;
  int64_t round;   // Of a loop: the one that this worker's cursors will be at after its piece.
  int64_t rounds;  // How many that piece has.
  bool is_passing; // Whether it is moving its cursors over the rounds that others have taken.
  bool has_arguments;
  int64_t began;
} work;

void gg_start_clock(void) { work.began = cpu_time(); }

void gg_forget_arguments(void) {
  work.has_arguments = true;
  // More workers may join a loop, and need them too.
  if (!work.task->is_loop) gg_free_parcel(&work.task->arguments);
}

static bool begin_piece(Task *task) {
  ASSERT(!work.piece);
  work.piece = gg_add_piece(task, gg_worker);
  if (!work.piece) return false;
  work.piece->began = work.began;
  work.packer = packer_of(&work.piece->results, INT64_MAX, SIZE_MAX);
  work.rounds = work.piece->rounds;
  work.round = task->next_round;
  task->loan.readers++;
  if (!task->work_time) {
    task->work_time = 1;
    pthread_cond_signal(&task->has_changed);
  }
  return true;
}

// The next pieces get as many rounds as would have made this one right, but at most four times its.
static void resize_pieces(Task *task, const Piece *piece, int64_t time) {
  int64_t wanted = least(SHORTEST_PIECE + task->work_time / PIECE_GROWTH, LONGEST_PIECE);
  size_t bytes = least(gg_early_limit() / RESULTS_DIVISOR / gg_most_cores(), LARGEST_RESULTS);
  size_t by_time = piece->rounds * wanted / (time + 1);
  size_t by_size = piece->rounds * (bytes / sizeof(Value)) / (piece->results.count + 1);
  size_t rounds = least(least(by_time, by_size), 4 * piece->rounds);
  task->piece_rounds = rounds > 0 ? rounds : 1;
}

// It takes the lock, and starts the clock for the next piece.
static void end_piece(Task *task, bool has_failed) {
  Piece *piece = work.piece;
  int64_t began = work.began;
  gg_start_clock();
  int64_t time = work.began - began;
  pthread_mutex_lock(&gg_task_lock);
  work.piece = NULL;
  task->work_time += time;
  if (task->is_loop) resize_pieces(task, piece, time);
  if (!has_failed && !piece->is_abandoned) piece->worth = time - copying_time(&piece->results);
  gg_book(task->site, piece->worth - time / DISCOUNT_DIVISOR);
  piece->is_done = true;
  if (piece->is_abandoned) gg_free_piece(piece);
  pthread_cond_signal(&task->has_changed);
  gg_await_loans();
  if (--task->loan.readers == 0) pthread_cond_signal(&task->has_changed);
}

// A worker that fails in any way just stops, and the owner makes the call itself.
static inline void pack_or_give_up(Value value) {
  if (!pack(&work.packer, value)) gg_out_of_memory();
}

// The result of a task that is one call. It must not take longer to copy than it took to make.
static __attribute__((noinline)) void send_result(Value value, bool is_last) {
  if (!gg_settings.always_splits) work.packer.most_weight = (cpu_time() - work.began) / WORD_TIME;
  pack_or_give_up(value);
  if (!is_last) return;
  // Freeing the original can take as long as copying it, and the owner need not wait for that.
  work.piece->results.sealed = work.piece->results.count;
  end_piece(work.task, false);
  pthread_mutex_unlock(&gg_task_lock);
  if (gg.heap.used > LARGEST_FREED_HEAP && !gg_settings.check_leaks) gg_escape();
}

// A call may give several words. The owner sees none of them until the last has been sent.
int64_t gg_send(Value value, int64_t is_last_of_call) {
  if (UNLIKELY(!work.task->is_loop)) {
    send_result(value, is_last_of_call);
    return 0;
  }
  pack_or_give_up(value);
  Parcel *parcel = work.packer.parcel;
  if (is_last_of_call) atomic_store_explicit(&parcel->sealed, parcel->count, memory_order_release);
  return 0;
}

// A worker leaves its core to an owner that has woken, and waits if it is too far ahead.
static void pause_while_unwanted(Task *task) {
  while (!task->has_ended && task->work_time &&
         (gg_busy_cores > gg_most_cores() || !has_room(task))) {
    task->paused++;
    gg_busy_cores--;
    pthread_cond_wait(&task->may_go_on, &gg_task_lock);
    task->paused--;
    gg_busy_cores++;
  }
}

// How many rounds a loop's worker does next, or passes over if negative. Zero ends its work.
int64_t gg_next_rounds(void) {
  Task *task = work.task;
  if (work.is_passing) {
    work.is_passing = false;
    gg_start_clock();
    return work.rounds;
  }
  gg_end_packing(&work.packer);
  gg_collect_loans();
  restart_countdowns();
  if (work.piece) end_piece(task, false);
  else pthread_mutex_lock(&gg_task_lock);
  pause_while_unwanted(task);
  int64_t taken_by_others = task->next_round - work.round;
  ASSERT(taken_by_others >= 0);
  bool goes_on = begin_piece(task);
  pthread_mutex_unlock(&gg_task_lock);
  if (!goes_on) return 0;
  work.is_passing = taken_by_others > 0;
  return work.is_passing ? -taken_by_others : work.rounds;
}

static void run_task(void *unused) {
  (void)unused;
  work.task->thunk(GG_UNIT);
  gg_end_packing(&work.packer);
}

static void collect_loans(void *unused) {
  (void)unused;
  gg_collect_loans();
}

void gg_work_on(Task *task) {
  work = (typeof(work)){.task = task, .began = cpu_time()};
  // A loop begins its pieces itself, through `gg_next_rounds`.
  if (task->is_loop ? !task->has_ended : begin_piece(task)) {
    pthread_mutex_unlock(&gg_task_lock);
    *gg_begin_work() = (Unpacker){.words = task->arguments.words, .end = task->arguments.count};
    bool has_failed = !gg_attempt(run_task, NULL);
    gg_end_work(has_failed);
    if (work.piece) {
      end_piece(task, has_failed);
      pthread_mutex_unlock(&gg_task_lock);
    }
    // Even freeing can fail for want of memory. After a failure, nothing is freed.
    while (!gg_attempt(collect_loans, NULL)) gg.heap.failures++;
    ASSERT(gg.heap.loans == 0);
    if (!gg.heap.failures) gg_check_leaks();
    if (!work.has_arguments) gg_book(task->site, work.began - cpu_time());
    pthread_mutex_lock(&gg_task_lock);
  }
  task->workers--;
  if (work.has_arguments || task->workers == 0) end_task(task);
  else task->is_crowded = true;
}
