// Decides when work is split: once a frame has proved long and a core is free, its last offer
// becomes a task. The oldest frames come first, since they hold the most work.
#include "../driver/driver.h"
#include "frames.h"
#include "../os/system.h"

#define ALONE_MICROSECONDS 3000 // No thread starts before the run has taken this long.
#define DEEPEST_STACK (2 * MEBIBYTE)
#define ALARM_WORDS 4096       // What may be copied before the work has proved long.
#define FIRST_BET (4 << 20)    // In words. It grows by what a tenth of the run could copy.
#define WORD_AGE 200           // Elsewhere a word needs this much, which is twenty times its cost.
#define FREE_SHARED_CELLS 2048 // Their table fits in the cache.
#define SHARED_CELL_AGE 24000  // Remembering a shared cell can take a twenty-fourth of this.
#define MOST_CAUTION 16

// Grows each time that splitting at a site has not paid, and doubles the proof that it needs.
static atomic_int caution[SPLIT_SITES];
static _Atomic int64_t least_age[SPLIT_SITES]; // After arguments that could not be copied.
static atomic_bool has_proved_long;
static _Atomic int64_t first_split;

bool gg_is_alone(void) {
  // Work that a skipped record has begun could go on for ever.
  if (gg_options.jobs == 1 || (gg_options.each && gg_options.skip_errors)) return true;
  if (!first_split) first_split = nanoseconds();
  return has_proved_long && gg_most_cores() == 1;
}

void gg_change_caution(size_t site, int change) {
  int changed = caution[site] + change;
  caution[site] = changed < 0 ? 0 : least(changed, MOST_CAUTION);
}

// Near a limit nothing is split, so that a run meets the limit where one thread would.
bool gg_is_far_from_limits(void) {
  size_t stack = gg.thread.stack.top - (char *)__builtin_frame_address(0);
  return stack < DEEPEST_STACK + gg_settings.static_words * sizeof(Value) &&
         (!has_proved_long || gg.heap.used < gg_memory_limit() / 8);
}

void gg_settle_alarm(Frame *frame, Offer *offer) {
  if (!offer->has_alarm) return;
  offer->has_alarm = false;
  if (gg_clear_alarm(offer->task))
    gg_own.is_alarm_idle[frame->site] = false, has_proved_long = true;
  else gg_close_task(offer->task), offer->task = NULL;
}

static Task *task_for(Frame *frame, const Offer *offer, Packer packer) {
  Parcel parcel = {0};
  packer.parcel = &parcel;
  bool fits = true;
  for (size_t at = offer->first_held; fits && at < offer->held_end; at++)
    fits = pack(&packer, gg_own.held[at]);
  // A loop over a stream never splits, and its offers only keep cells from being freed in place.
  frame->is_spent |= frame->is_loop && packer.has_met_lazy;
  gg_end_packing(&packer);
  if (!fits) return gg_free_parcel(&parcel), NULL;
  return gg_new_task(offer->thunk, &parcel, frame->is_loop, frame->rounds);
}

// The frame's last offer that is not yet a task.
static Offer *free_offer(const Frame *frame) {
  for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
    if (!gg_own.offers[at].task) return &gg_own.offers[at];
  }
  return NULL;
}

// Before a call that may be too long to wait for, in the outermost frame that has work to give.
void gg_alarm_for(Frame *frame, int64_t now) {
  if (gg_own.is_alarm_idle[frame->site] && now - frame->began < 1000 * ALONE_MICROSECONDS) return;
  for (Frame *outer = gg_own.frames; outer < frame; outer++) {
    if (free_offer(outer)) return;
  }
  Offer *offer = free_offer(frame);
  if (!offer || caution[frame->site]) return;
  gg_own.is_alarm_idle[frame->site] = true;
  Packer packer = {.most_words = ALARM_WORDS, .most_shared = ALARM_WORDS / 32};
  if (!(offer->task = task_for(frame, offer, packer))) return;
  if (!(offer->has_alarm = gg_set_alarm(offer->task)))
    gg_close_task(offer->task), offer->task = NULL;
}

// The copy of the arguments is a bet, which grows with the time that the frame and the run have
// taken. A loop or a recursion has barely begun when it is made. Other calls are only likely to be
// as long as those before them.
static Packer packer_for(const Frame *frame, int64_t now) {
  if (is_forced()) return (Packer){.most_words = SIZE_MAX, .most_shared = SIZE_MAX};
  int64_t age = now - frame->began, affordable = FIRST_BET + (now - first_split) / 200;
  size_t words =
      frame->is_loop || frame->is_recursion ? least(age, affordable) : (size_t)age / WORD_AGE;
  return (Packer){
      .most_words = words >> caution[frame->site],
      .most_shared = (FREE_SHARED_CELLS + age / SHARED_CELL_AGE) >> caution[frame->site]};
}

static bool start_task(Frame *frame, Offer *offer, int64_t *now) {
  int64_t age = *now - frame->began;
  Task *task = task_for(frame, offer, packer_for(frame, *now));
  // The time of a copy is no proof that work is long.
  int64_t spent = nanoseconds() - *now;
  for (Frame *each = gg_own.frames; each <= gg_own.top; each++)
    each->began += spent, each->latest += spent;
  *now += spent;
  if (task && gg_start_task(task)) return offer->task = task, gg_own.tasks++, true;
  frame->retry_age = 3 * age;
  if (task) gg_close_task(task);
  else least_age[frame->site] = frame->retry_age;
  return false;
}

static bool has_free_core(void) {
  if (!has_proved_long) {
    if (!is_forced() && gg_thread_microseconds() < ALONE_MICROSECONDS) return false;
    has_proved_long = true;
  }
  return gg_busy_cores < gg_most_cores();
}

void gg_promote_at(int64_t now) {
  for (Frame *frame = gg_own.frames; frame <= gg_own.top; frame++) {
    int64_t age = now - frame->began;
    if (age < GRAIN && !is_forced()) return;
    bool is_due =
        age >= (int64_t)GRAIN << caution[frame->site] && age >= frame->all_rounds * SHORTEST_ROUND;
    is_due &= age >= least_age[frame->site];
    if (age < frame->retry_age || !(is_due || is_forced())) continue;
    for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
      Offer *offer = &gg_own.offers[at];
      if (offer->task && !offer->has_alarm) continue;
      if (!has_free_core() || !gg_is_far_from_limits()) return;
      gg_settle_alarm(frame, offer);
      if (!offer->task && !start_task(frame, offer, &now)) break;
    }
  }
}

void gg_promote(void) { gg_promote_at(nanoseconds()); }
