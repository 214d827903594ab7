// Decides when an offer becomes a task: once its frame has lasted a grain, its site has funds and a
// core is free. The oldest frames come first, since they hold the most work, and within a frame the
// last offer does, since the owner needs it last. frames.h explains the terms.
#include "../driver/driver.h"
#include "../os/system.h"
#include "frames.h"

// A loop whose rounds are shorter than this is not split. Handing over a round's result takes
// `WORD_TIME`, and a worker's time is discounted.
#define SHORTEST_ROUND (3 * WORD_TIME / 2)

// How many tasks each thread starts under `--always-split` before it goes by time as usual. Without
// a bound, a test with a million short calls would take minutes.
#define FORCED_TASKS 300

// Nothing is split by a thread whose stack is deeper than this many bytes: see
// `gg_is_far_from_limits`. It is far more than `MOST_FRAMES` take, and far less than any limit.
#define DEEPEST_STACK (2 * MEBIBYTE)

// What it costs the owner to start a task and to close it, apart from the copies.
#define TASK_COST (20 * MICROSECOND)

// How long the copy for the alarm may take, before the work has taken any time at all.
#define ALARM_BUDGET (GRAIN / 4)

// A word of arguments needs this many bytes: 8 in the parcel, and 12 on average in the worker's
// heap.
#define BYTES_PER_WORD 20

static atomic_bool is_long_run; // Whether it has passed `SHORTEST_RUN`.

bool gg_is_forced(void) {
  return gg_settings.always_splits && gg_owner.tasks_started < FORCED_TASKS;
}

bool gg_is_alone(void) {
  // Nothing cancels a task, so work that a skipped record has begun could go on for ever.
  if (gg_options.jobs == 1 || (gg_options.each && gg_options.skip_errors)) return true;
  return is_long_run && gg_most_cores() == 1;
}

// A worker starts with an empty stack and heap, and so could finish a call that one thread could
// not. Near a limit nothing is split, so that a run meets the limit where one thread would.
bool gg_is_far_from_limits(void) {
  size_t stack = gg.thread.stack.top - (char *)__builtin_frame_address(0);
  return stack < DEEPEST_STACK + gg_settings.static_words * sizeof(Value) &&
         (!is_long_run || gg.heap.used < gg_memory_limit() / 8);
}

void gg_drop_task(const Frame *frame, Offer *offer) {
  Offer dropped = *offer;
  offer->task = NULL;
  offer->has_started = false;
  if (dropped.task) gg_close_task(dropped.task);
  if (dropped.task && dropped.has_started) gg_close_tab(frame->site);
}

static void note_start(const Frame *frame, Offer *offer, int64_t now) {
  offer->has_started = true;
  gg_open_tab(frame->site, now);
  gg_book(frame->site, -TASK_COST);
}

// Afterwards the offer has either a task that has started, or none.
void gg_settle_alarm(Frame *frame, Offer *offer) {
  if (!offer->has_alarm) return;
  offer->has_alarm = false;
  if (gg_clear_alarm(offer->task)) {
    gg_owner.sites[frame->site].had_idle_alarm = false;
    is_long_run = true;
    note_start(frame, offer, time_now());
  } else {
    gg_drop_task(frame, offer);
  }
}

static bool add_argument(Task *task, Packer *packer, Held held) {
  if (held.how == HOLD_COPIED) return pack(packer, held.value);
  if (!gg_may_lend()) return false;
  gg_lend(task, held.value, held.how == HOLD_LENT);
  return gg_pack_word(packer, held.value);
}

// Gives the offer a task, unless copying its arguments would take longer than `budget` or more than
// `most_words`, or they cannot leave this thread.
static bool prepare_task(Frame *frame, Offer *offer, int64_t budget, size_t most_words) {
  // The offer has the task from the start, so that it is freed if a worker fails in the copy.
  offer->task = gg_new_task(offer->thunk, frame->site, frame->is_loop ? &frame->rounds : NULL);
  if (!offer->task) return false;
  Packer packer = packer_of(gg_arguments_of(offer->task), budget, most_words);
  bool fits = true;
  for (size_t at = offer->first_held; fits && at < offer->held_end; at++)
    fits = add_argument(offer->task, &packer, gg_owner.held[at]);
  // A loop over a stream never splits, and its offers only keep cells from being freed in place.
  if (frame->is_loop && packer.has_met_lazy) frame->has_given_up = true;
  gg_end_packing(&packer);
  if (!fits) gg_drop_task(frame, offer);
  return fits;
}

// The frame's last offer that is not yet a task.
static Offer *free_offer(const Frame *frame) {
  for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
    if (!gg_owner.offers[at].task) return &gg_owner.offers[at];
  }
  return NULL;
}

// The owner is about to make a call that may be long, and cannot promote anything during it. This
// gets a task ready for alarm.c to start, if the frame is the outermost one that has work to give.
void gg_alarm_for(Frame *frame, int64_t now) {
  SiteHistory *history = &gg_owner.sites[frame->site];
  if (history->had_idle_alarm && now - frame->began < SHORTEST_RUN) return;
  for (Frame *outer = gg_owner.frames; outer < frame; outer++) {
    if (free_offer(outer)) return;
  }
  Offer *offer = free_offer(frame);
  if (!offer || gg_funds(frame->site, now) < 0) return;
  history->had_idle_alarm = true;
  if (!prepare_task(frame, offer, ALARM_BUDGET, SIZE_MAX)) return;
  offer->has_alarm = gg_set_alarm(offer->task);
  if (!offer->has_alarm) gg_drop_task(frame, offer);
}

// Moves `now` on by the time that it takes.
static bool start_task(Frame *frame, Offer *offer, int64_t budget, int64_t *now) {
  bool is_prepared = prepare_task(frame, offer, budget, gg_early_room() / BYTES_PER_WORD);
  // The time of the copy must not make any frame look like long work.
  int64_t spent = time_now() - *now;
  for (Frame *each = gg_owner.frames; each <= gg_owner.top; each++) {
    each->began += spent;
    each->latest += spent;
  }
  *now += spent;
  gg_book(frame->site, -spent);
  if (is_prepared && gg_start_task(offer->task)) {
    note_start(frame, offer, *now);
    gg_owner.tasks_started++;
    return true;
  }
  gg_drop_task(frame, offer);
  frame->failed_budget = budget;
  return false;
}

bool gg_has_free_core(void) {
  if (!is_long_run) {
    if (!gg_is_forced() && cpu_time() < SHORTEST_RUN) return false;
    is_long_run = true;
  }
  return gg_busy_cores < gg_most_cores();
}

// How long the copy of an offer's arguments may take, or 0 if the frame is to start no task.
static int64_t budget_for(const Frame *frame, int64_t now) {
  if (gg_is_forced()) return frame->failed_budget ? 0 : INT64_MAX;
  if (now - frame->latest < frame->rounds.since_offer * SHORTEST_ROUND) return 0;
  // If the arguments prove too large, the rest of the funds can go to the frames inside. With the
  // budget tripled for each try, the failed copies together cost little more than the last.
  int64_t budget = gg_funds(frame->site, now) / 2;
  return budget > TASK_COST && budget / 3 >= frame->failed_budget ? budget : 0;
}

void gg_promote_at(int64_t now) {
  for (Frame *frame = gg_owner.frames; frame <= gg_owner.top; frame++) {
    // The frames inside this one are younger still.
    if (now - frame->began < GRAIN && !gg_is_forced()) return;
    for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
      Offer *offer = &gg_owner.offers[at];
      if (offer->has_started) continue;
      if (!gg_has_free_core() || !gg_is_far_from_limits()) return;
      int64_t budget = budget_for(frame, now);
      if (budget == 0) break;
      gg_settle_alarm(frame, offer);
      if (!offer->task && !start_task(frame, offer, budget, &now)) break;
    }
  }
}

void gg_promote(void) { gg_promote_at(time_now()); }
