// The owner's side of a task. task.h explains pieces.
#include <stdlib.h>

#include "../driver/driver.h"
#include "task.h"

// The owner of a loop keeps this many of the coming pieces for itself. A worker's piece is then not
// needed until it has had twice the usual time, so the owner seldom sleeps.
#define OWN_PIECES 2

// It does so only once the loop has had this many rounds. A loop of a few long rounds would else
// end with the owner at its own while the other cores stand idle.
#define LONG_LOOP 64

// How often an owner looks at a piece that it waits for. It is a few times the longest that a piece
// is meant to take, so most are never looked into.
#define PEEK_TIME (5 * MILLISECOND)

Piece *gg_add_piece(Task *task, Worker *worker) {
  Piece *piece = task->has_ended ? NULL : malloc(sizeof *piece);
  if (!piece) return NULL;
  *piece = (Piece){.rounds = task->piece_rounds, .worker = worker};
  *task->end = piece;
  task->end = &piece->next;
  task->pieces++;
  if (!worker) task->own_pieces++;
  task->next_round += piece->rounds;
  if (task->next_round >= task->most_rounds) end_task(task);
  return piece;
}

static Piece *take_first(Task *task) {
  Piece *piece = task->first;
  if (!piece) return NULL;
  task->first = piece->next;
  if (!task->first) task->end = &task->first;
  task->pieces--;
  if (!piece->worker) task->own_pieces--;
  return piece;
}

void gg_free_piece(Piece *piece) {
  gg_free_parcel(&piece->results);
  free(piece);
}

static void discard(Piece *piece) {
  if (piece->worker && !piece->is_done) piece->is_abandoned = true;
  else gg_free_piece(piece);
}

static void leave_current(Task *task) {
  if (task->current) discard(task->current);
  task->current = NULL;
  gg_free_parcel(&task->peeked);
}

static bool is_long_loop(const Task *task) {
  return task->is_loop && task->earlier_rounds + task->next_round >= LONG_LOOP;
}

static void keep_own_pieces(Task *task, size_t count) {
  while (is_long_loop(task) && task->own_pieces < count && gg_add_piece(task, NULL)) continue;
}

Task *gg_new_task(Thunk thunk, size_t site, const Rounds *of_loop) {
  Task *task = malloc(sizeof *task);
  if (!task) return NULL;
  *task = (Task){.thunk = thunk,
                 .site = site,
                 .end = &task->first,
                 .users = 1,
                 .most_rounds = INT64_MAX,
                 .piece_rounds = 1,
                 .has_changed = PTHREAD_COND_INITIALIZER,
                 .may_go_on = PTHREAD_COND_INITIALIZER};
  if (!of_loop) return task;
  task->is_loop = true;
  task->earlier_rounds = of_loop->in_all;
  task->owners_round = task->next_round = of_loop->since_offer;
  task->piece_rounds = of_loop->since_offer / 2 + 1;
  keep_own_pieces(task, 1 + OWN_PIECES);
  return task;
}

Parcel *gg_arguments_of(Task *task) { return &task->arguments; }

void gg_let_go(Task *task) {
  ASSERT(task->users > 0);
  if (--task->users > 0) return;
  ASSERT(!task->first && !task->current && !task->loan.is_open);
  gg_free_parcel(&task->arguments);
  free(task);
}

void gg_sleep_on(Task *task, int64_t longest) {
  int64_t until = time_on(CLOCK_REALTIME) + longest;
  pthread_cond_timedwait(&task->has_changed, &gg_task_lock,
                         &(struct timespec){until / SECOND, until % SECOND});
}

static int64_t time_spent_on(const Piece *piece) {
  return time_on(piece->worker->clock) - piece->began;
}

// A worker books a piece only at its end, so those under way are counted here.
static bool is_losing(const Task *task, int64_t now) {
  int64_t funds = gg_funds(task->site, now);
  for (const Piece *piece = task->first; piece && funds < 0; piece = piece->next) {
    if (piece->worker && !piece->is_done) funds += time_spent_on(piece);
  }
  return funds < 0 && !gg_settings.always_splits;
}

int64_t gg_next_piece(Task *task) {
  int64_t now = time_now();
  gg_settle_tab(task->site, now);
  pthread_mutex_lock(&gg_task_lock);
  leave_current(task);
  // A test must reach the workers' code, however short the work is.
  while (gg_settings.always_splits && !task->work_time && !task->has_ended)
    gg_sleep_on(task, PEEK_TIME);
  if (!task->is_loop || is_losing(task, now)) end_task(task);
  else task->most_rounds = gg_most_rounds_on_loan(task);
  if (!task->first) gg_add_piece(task, NULL);
  task->current = take_first(task);
  keep_own_pieces(task, OWN_PIECES);
  if (task->paused) gg_recruit();
  int64_t rounds = task->current ? task->current->rounds : 0;
  task->owners_round += rounds;
  pthread_mutex_unlock(&gg_task_lock);
  return rounds;
}

// An owner that sleeps hands its core to a loop or to one of its own offers.
static void give_core_away(void) {
  gg_busy_cores--;
  gg_recruit();
  pthread_mutex_unlock(&gg_task_lock);
  gg_promote();
  pthread_mutex_lock(&gg_task_lock);
}

// Sleeps until the current piece is done, or has results beyond the first `known` words. Gives
// false if its worker has been off its core for longer than it would take to do its work so far
// again.
static bool await_worker(Task *task, size_t known) {
  Piece *piece = task->current;
  int64_t began = time_now(), last_seen_running = began, spent = time_spent_on(piece);
  bool has_core = true, is_stalled = false;
  while (!piece->is_done && task->peeked.count <= known && !is_stalled) {
    int64_t now = time_now(), spent_before = spent;
    spent = time_spent_on(piece);
    if (spent > spent_before || piece->worker->is_waiting) last_seen_running = now;
    else is_stalled = now - last_seen_running + GRAIN > spent;
    // A round that the owner will never reach may be endless, and must not hold back those before
    // it in its piece.
    if (task->is_loop && now - began >= PEEK_TIME) gg_copy_sealed(&task->peeked, &piece->results);
    if (is_stalled || task->peeked.count > known) break;
    // In a long loop most waits are too short to be worth another worker.
    if (has_core && (!is_long_loop(task) || now - began >= GRAIN)) {
      has_core = false;
      give_core_away();
    } else {
      gg_sleep_on(task, has_core ? GRAIN : (int64_t)least(GRAIN + spent, PEEK_TIME));
    }
  }
  if (!has_core) gg_busy_cores++;
  return piece->is_done || task->peeked.count > known;
}

bool gg_await_results(Task *task, Unpacker *results) {
  Piece *piece = task->current;
  if (!piece || !piece->worker) return false;
  pthread_mutex_lock(&gg_task_lock);
  if (gg_worker) gg_worker->is_waiting = true;
  if (piece->is_done || await_worker(task, results->at)) {
    results->words = piece->is_done ? piece->results.words : task->peeked.words;
    results->end = piece->is_done ? piece->results.sealed : task->peeked.count;
  }
  if (gg_worker) gg_worker->is_waiting = false;
  pthread_mutex_unlock(&gg_task_lock);
  return results->at < results->end;
}

void gg_close_task(Task *task) {
  pthread_mutex_lock(&gg_task_lock);
  gg_unlist_task(task);
  end_task(task);
  leave_current(task);
  for (Piece *unused; (unused = take_first(task)); discard(unused))
    gg_book(task->site, -unused->worth);
  pthread_mutex_unlock(&gg_task_lock);
  gg_end_loan(task);
  pthread_mutex_lock(&gg_task_lock);
  gg_let_go(task);
  pthread_mutex_unlock(&gg_task_lock);
}
