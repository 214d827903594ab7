// A worker's side of a task: it runs the compiled code, and gathers the results into pieces.
#include <stdlib.h>

#include "../driver/driver.h"
#include "task.h"

// A worker takes as many rounds of a loop at once as last about this long, which is fifty times
// what it costs to wake the owner for them.
#define SHORTEST_PIECE (500 * MICROSECOND)
// Pieces grow by a 128th of the task's time so far, up to this. Cores stand idle during a loop's
// last piece, which then stays below a hundredth of the whole.
#define PIECE_GROWTH 128
#define LONGEST_PIECE (4 * MILLISECOND)

// A loop's task is ended if it has not paid for its copies after this much work.
#define TRIAL_TIME (4 * SHORTEST_PIECE)

// Beyond this many bytes, giving up a worker's heap is quicker than freeing its cells one by one.
#define LARGEST_FREED_HEAP (4 * MEBIBYTE)

static _Thread_local struct {
  Task *task;
  Piece *piece;
  Packer packer;
  int64_t round;   // Of a loop: the one that this worker's cursors will be at after its piece.
  int64_t rounds;  // How many its pieces have.
  bool is_passing; // Whether it is moving its cursors over the rounds that others have taken.
  int64_t began;
} work;

void gg_start_clock(void) { work.began = cpu_time(); }

static bool begin_piece(Task *task) {
  ASSERT(!work.piece);
  if (task->has_ended) return false;
  work.piece = calloc(1, sizeof(Piece));
  if (!work.piece) return false;
  *task->end = work.piece;
  task->end = &work.piece->next;
  task->pieces++;
  work.packer = (Packer){&work.piece->results, .most_words = SIZE_MAX, .most_shared = SIZE_MAX};
  gg_start_clock();
  return true;
}

// Gives how long it took.
static int64_t end_piece(Task *task, bool is_last) {
  int64_t time = cpu_time() - work.began;
  task->work_time += time;
  task->words += work.piece->results.count;
  work.piece->is_done = true;
  work.piece->is_last = is_last;
  work.piece = NULL;
  pthread_cond_signal(&task->has_results);
  return time;
}

// A worker that fails in any way just stops, and the owner makes the call itself.
static inline void pack_or_give_up(Value value) {
  if (!pack(&work.packer, value)) gg_out_of_memory();
}

// The result of a task that is one call. It must not take longer to copy than it took to make.
static __attribute__((noinline)) void send_result(Value value, bool is_last) {
  if (!gg_settings.always_splits) {
    work.packer.most_words = (cpu_time() - work.began) / WORD_TIME;
    work.packer.most_shared = work.packer.most_words / SHARED_CELL_WORDS;
  }
  pack_or_give_up(value);
  if (!is_last) return;
  // Freeing the original can take as long as copying it, and the owner need not wait for that.
  work.piece->results.sealed = work.piece->results.count;
  pthread_mutex_lock(&gg_task_lock);
  end_piece(work.task, true);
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

// The first piece has one round, and the number then moves toward the length that is wanted.
static void resize_pieces(const Task *task, int64_t time_of_last) {
  int64_t wanted = least(SHORTEST_PIECE + task->work_time / PIECE_GROWTH, LONGEST_PIECE);
  if (time_of_last < wanted) work.rounds *= time_of_last < wanted / 8 ? 4 : 2;
  else if (time_of_last > 4 * wanted) work.rounds = (work.rounds + 1) / 2;
}

// A worker leaves its core to an owner that has woken, and waits if it is too far ahead.
static void pause_while_unwanted(Task *task) {
  while (!task->has_ended && task->first && (gg_busy_cores > gg_most_cores() || !has_room(task))) {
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
  restart_countdowns();
  pthread_mutex_lock(&gg_task_lock);
  if (work.piece) {
    resize_pieces(task, end_piece(task, false));
    if (task->work_time > TRIAL_TIME && !has_paid(task)) end_task(task);
  }
  pause_while_unwanted(task);
  int64_t taken_by_others = task->next_round - work.round;
  ASSERT(taken_by_others >= 0);
  bool goes_on = begin_piece(task);
  if (goes_on) {
    task->next_round += work.rounds;
    work.round = task->next_round;
  }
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

void gg_work_on(Task *task) {
  work = (typeof(work)){.task = task, .rounds = 1};
  // A loop begins its pieces itself, through `gg_next_rounds`.
  if (task->is_loop ? !task->has_ended : begin_piece(task)) {
    pthread_mutex_unlock(&gg_task_lock);
    *gg_begin_work() = (Unpacker){.words = task->arguments.words, .end = task->arguments.count};
    bool has_failed = !gg_attempt(run_task, NULL);
    gg_end_work(has_failed);
    if (!has_failed) gg_check_leaks();
    pthread_mutex_lock(&gg_task_lock);
  }
  if (work.piece) end_piece(task, true);
  end_task(task);
}
