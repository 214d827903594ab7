// Decides when an offer becomes a task: once its frame has lasted long enough and a core is free.
// The oldest frames come first, since they hold the most work, and within a frame the last offer
// does, since the owner needs it last. frames.h explains the terms.
#include "../driver/driver.h"
#include "../os/system.h"
#include "frames.h"

// No thread starts before the run has taken this much CPU time, so that a short run never pays for
// one, nor for asking the system how many cores it has.
#define SHORTEST_RUN (3 * MILLISECOND)

// Nothing is split by a thread whose stack is deeper than this many bytes: see
// `gg_is_far_from_limits`. It is far more than `MOST_FRAMES` take, and far less than any limit.
#define DEEPEST_STACK (2 * MEBIBYTE)

// Promotion copies the offer's arguments before anyone knows that the task will repay that, so the
// size of the copy is bounded. `packer_for` says how these are used.
#define TYPICAL_PACKING (10 * NANOSECOND)    // For one word: the owner's half of `WORD_TIME`.
#define TIME_PER_WORD (20 * TYPICAL_PACKING) // So the copy adds a twentieth to the time so far.
#define LOOP_WORDS (4 << 20)                 // 32 MiB, which holds a matrix of 2,000 by 2,000.
#define FREE_SHARED_CELLS 2048               // So many fit in a table that stays in the cache.
// Beyond those, remembering a shared cell can take 1 µs, which is a twenty-fourth of this.
#define TIME_PER_SHARED_CELL (24 * MICROSECOND)

// What may be copied for the alarm, before the work has taken any time at all: 32 kB, which takes a
// fifth of a grain to pack.
#define ALARM_WORDS 4096

// With this penalty, a frame must last for 2^16 grains, or 13 s.
#define HIGHEST_PENALTY 16

// For each site. Each step of the penalty doubles how long a frame must have lasted, and halves
// what may be copied for it. It rises when a task does not pay for its copies, and falls when one
// does.
static atomic_int penalty[SPLIT_SITES];
// For each site whose arguments could not be copied: how old a frame must be for another try.
static _Atomic int64_t least_age[SPLIT_SITES];

static atomic_bool is_long_run;     // Whether it has passed `SHORTEST_RUN`.
static _Atomic int64_t first_asked; // When any site first asked to split.

bool gg_is_alone(void) {
  // Nothing cancels a task, so work that a skipped record has begun could go on for ever.
  if (gg_options.jobs == 1 || (gg_options.each && gg_options.skip_errors)) return true;
  if (!first_asked) first_asked = time_now();
  return is_long_run && gg_most_cores() == 1;
}

void gg_add_penalty(size_t site, int doublings) {
  int sum = penalty[site] + doublings;
  penalty[site] = sum < 0 ? 0 : least(sum, HIGHEST_PENALTY);
}

// A worker starts with an empty stack and heap, and so could finish a call that one thread could
// not. Near a limit nothing is split, so that a run meets the limit where one thread would.
bool gg_is_far_from_limits(void) {
  size_t stack = gg.thread.stack.top - (char *)__builtin_frame_address(0);
  return stack < DEEPEST_STACK + gg_settings.static_words * sizeof(Value) &&
         (!is_long_run || gg.heap.used < gg_memory_limit() / 8);
}

static void drop_task(Offer *offer) {
  gg_close_task(offer->task);
  offer->task = NULL;
}

// Afterwards the offer has either a task that has started, or none.
void gg_settle_alarm(Frame *frame, Offer *offer) {
  if (!offer->has_alarm) return;
  offer->has_alarm = false;
  bool has_started = gg_clear_alarm(offer->task);
  if (has_started) {
    gg_owner.sites[frame->site].had_idle_alarm = false;
    is_long_run = true;
  } else {
    drop_task(offer);
  }
}

// Gives NULL if the arguments pass the packer's bounds, or cannot leave this thread.
static Task *task_for(Frame *frame, const Offer *offer, Packer packer) {
  Parcel parcel = {0};
  packer.parcel = &parcel;
  bool fits = true;
  for (size_t at = offer->first_held; fits && at < offer->held_end; at++)
    fits = pack(&packer, gg_owner.held[at]);
  // A loop over a stream never splits, and its offers only keep cells from being freed in place.
  if (frame->is_loop && packer.has_met_lazy) frame->has_given_up = true;
  gg_end_packing(&packer);
  if (fits) return gg_new_task(offer->thunk, &parcel, frame->is_loop, frame->rounds);
  gg_free_parcel(&parcel);
  return NULL;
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
  if (!offer || penalty[frame->site] > 0) return;
  history->had_idle_alarm = true;
  Packer packer = {.most_words = ALARM_WORDS, .most_shared = ALARM_WORDS / SHARED_CELL_WORDS};
  offer->task = task_for(frame, offer, packer);
  if (!offer->task) return;
  offer->has_alarm = gg_set_alarm(offer->task);
  if (!offer->has_alarm) drop_task(offer);
}

// How much may be copied for a task grows with the time that the frame has already taken.
//
// A plain call is only likely to be as long as the calls before it, so it gets a word for each
// `TIME_PER_WORD`. A loop or a recursion has barely begun when it is promoted, and most of its work
// is still to come. So it gets a word for each nanosecond, up to `LOOP_WORDS` and a word for each
// `TIME_PER_WORD` of the whole run.
static Packer packer_for(const Frame *frame, int64_t now) {
  if (is_forced()) return (Packer){.most_words = SIZE_MAX, .most_shared = SIZE_MAX};
  int64_t age = now - frame->began;
  size_t words = age / TIME_PER_WORD;
  if (frame->is_loop || frame->is_recursion)
    words = least(age / NANOSECOND, LOOP_WORDS + (now - first_asked) / TIME_PER_WORD);
  size_t shared = FREE_SHARED_CELLS + age / TIME_PER_SHARED_CELL;
  int halvings = penalty[frame->site];
  return (Packer){.most_words = words >> halvings, .most_shared = shared >> halvings};
}

// Moves `now` on by the time that it takes.
static bool start_task(Frame *frame, Offer *offer, int64_t *now) {
  int64_t age = *now - frame->began;
  Task *task = task_for(frame, offer, packer_for(frame, *now));
  // The time of the copy must not make any frame look like long work.
  int64_t spent = time_now() - *now;
  for (Frame *each = gg_owner.frames; each <= gg_owner.top; each++) {
    each->began += spent;
    each->latest += spent;
  }
  *now += spent;
  if (task && gg_start_task(task)) {
    offer->task = task;
    gg_owner.tasks_started++;
    return true;
  }
  // With the age tripled for each try, the failed copies together cost little more than the last.
  frame->retry_age = 3 * age;
  if (task) gg_close_task(task);
  else least_age[frame->site] = frame->retry_age;
  return false;
}

static bool has_free_core(void) {
  if (!is_long_run) {
    if (!is_forced() && cpu_time() < SHORTEST_RUN) return false;
    is_long_run = true;
  }
  return gg_busy_cores < gg_most_cores();
}

static bool is_old_enough(const Frame *frame, int64_t age) {
  if (age < frame->retry_age) return false;
  return is_forced() || (age >= GRAIN << penalty[frame->site] && age >= least_age[frame->site] &&
                         age >= frame->all_rounds * SHORTEST_ROUND);
}

void gg_promote_at(int64_t now) {
  for (Frame *frame = gg_owner.frames; frame <= gg_owner.top; frame++) {
    int64_t age = now - frame->began;
    // The frames inside this one are younger still.
    if (age < GRAIN && !is_forced()) return;
    if (!is_old_enough(frame, age)) continue;
    for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
      Offer *offer = &gg_owner.offers[at];
      if (offer->task && !offer->has_alarm) continue;
      if (!has_free_core() || !gg_is_far_from_limits()) return;
      gg_settle_alarm(frame, offer);
      if (!offer->task && !start_task(frame, offer, &now)) break;
    }
  }
}

void gg_promote(void) { gg_promote_at(time_now()); }
