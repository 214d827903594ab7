// Decides when work is split. The splitting copy of a loop or a recursion has a frame here, with
// offers: calls that it will make later, and their arguments. An offer costs no thread and no copy
// until its frame has proved long and a core is free. Then the oldest becomes a task.
#include <time.h>

#include "driver.h"
#include "system.h"
#include "workers.h"

// Times are in nanoseconds. Less work than a grain is not worth waking a thread for.
#define GRAIN 200000
#define ALONE_MICROSECONDS 3000 // No thread starts before the run has taken this long.
#define SHORTEST_ROUND 30       // Handing over a round's result takes about a third of this.
#define CHEAP_LOOP 20000000     // After so long with shorter rounds, a loop stops offering them.
#define MOST_FRAMES 48
#define OUTER_FRAMES 6 // In these, a short call says too little about the next.
#define CREDIT 32      // How many times in a row that may be tried in vain.
#define DEEPEST_STACK (2 * MEBIBYTE)
#define ALARM_WORDS 4096    // What may be copied before the work has proved long.
#define FIRST_BET (4 << 20) // In words. It grows by what a tenth of the run could copy.
#define FREE_SHARED_CELLS 2048
#define SHARED_CELL_AGE 24000 // Remembering a shared cell can take a twenty-fourth of this.
#define MOST_PATIENCE 8192    // So many of the shortest calls take about a grain.
#define MOST_CAUTION 16
#define FORCED_TASKS 300 // For each thread of a program that is built to split at every chance.

typedef struct {
  Thunk thunk;
  size_t first_held, held_end;
  Task *task;
  bool has_alarm; // Whether the task may still be waiting for that.
} Offer;

typedef struct {
  size_t site, first_held, first_offer, next_offer, offer_end;
  int64_t began, latest, retry_age;
  int64_t rounds, all_rounds; // Of a loop: since its offer, and since its start.
  bool is_loop, is_recursion, is_spent;
  Task *task; // Whose `results` are being read.
  Unpacker results;
} Frame;

static _Thread_local struct {
  Frame *top;
  size_t depth, held_count, credit, tasks;
  int64_t backoff[SPLIT_SITES], waits_since[SPLIT_SITES];
  bool is_alarm_idle[SPLIT_SITES]; // Whether the last one was set in vain.
  Frame frames[MOST_FRAMES];
  Offer offers[MOST_FRAMES * MOST_OFFERS];
  Value held[MOST_FRAMES * MOST_HELD];
} own;

// Grows each time that splitting at a site has not paid, and doubles the proof that it needs.
static atomic_int caution[SPLIT_SITES];
static _Atomic int64_t least_age[SPLIT_SITES]; // After arguments that could not be copied.
static atomic_bool has_proved_long;
static _Atomic int64_t first_split;

static int64_t nanoseconds(void) {
  struct timespec time = {0, 0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000 + time.tv_nsec;
}

static bool is_forced(void) { return gg_settings.always_splits && own.tasks < FORCED_TASKS; }

static void change_caution(size_t site, int change) {
  int changed = caution[site] + change;
  caution[site] = changed < 0 ? 0 : least(changed, MOST_CAUTION);
}

// Near a limit nothing is split, so that a run meets the limit where one thread would.
static bool is_far_from_limits(void) {
  size_t stack = gg.thread.stack.top - (char *)__builtin_frame_address(0);
  return stack < DEEPEST_STACK + gg_settings.static_words * sizeof(Value) &&
         (!has_proved_long || gg.heap.used < gg_memory_limit() / 8);
}

static bool push_frame(size_t site, int64_t now) {
  if (own.depth == MOST_FRAMES || !is_far_from_limits()) return false;
  size_t first = own.depth * MOST_OFFERS;
  own.top = &own.frames[own.depth++];
  *own.top = (Frame){site, own.held_count, first, first, first, .began = now, .latest = now};
  return true;
}

// A site whose work is short is tried ever more rarely, down to about once in a grain.
static void adjust_backoff(size_t site, int64_t now) {
  if (!own.waits_since[site]) return;
  int64_t gap = now - own.waits_since[site], *backoff = &own.backoff[site];
  *backoff = gap < GRAIN ? least(2 * *backoff + 1, MOST_PATIENCE) : *backoff * GRAIN / gap;
  own.waits_since[site] = 0;
}

// Compiled code asks only once the site's patience has run out.
int64_t gg_may_split(int64_t site) {
  // Work that a skipped record has begun could go on for ever.
  bool is_alone = gg_options.jobs == 1 || (gg_options.each && gg_options.skip_errors);
  if (is_alone || (has_proved_long && gg_most_cores() == 1))
    return gg.patience[site] = INT64_MAX, 0;
  int64_t now = nanoseconds();
  if (!first_split) first_split = now;
  adjust_backoff(site, now);
  bool is_pushed = push_frame(site, now);
  gg.patience[site] = is_pushed ? 0 : 1000;
  return is_pushed;
}

static void drop_held(size_t first, size_t end) {
  for (; first < end; first++) gg_drop(own.held[first]), own.held[first] = 0;
}

static void stop_reading(Frame *frame) {
  gg_end_unpacking(&frame->results);
  if (frame->task) change_caution(frame->site, gg_close_task(frame->task) ? -1 : 3);
  frame->task = NULL;
}

static void clear_alarm(Frame *frame, Offer *offer) {
  if (!offer->has_alarm) return;
  offer->has_alarm = false;
  if (gg_clear_alarm(offer->task)) own.is_alarm_idle[frame->site] = false, has_proved_long = true;
  else gg_close_task(offer->task), offer->task = NULL;
}

static void pop_frame(void) {
  Frame *frame = own.top;
  if (frame->task || frame->results.words) stop_reading(frame);
  for (size_t at = frame->next_offer; at < frame->offer_end; at++) {
    clear_alarm(frame, &own.offers[at]);
    if (own.offers[at].task) gg_close_task(own.offers[at].task);
  }
  drop_held(frame->first_held, own.held_count);
  own.held_count = frame->first_held;
  own.top = --own.depth ? frame - 1 : NULL;
}

int64_t gg_end_split(void) {
  size_t site = own.top->site;
  int64_t now = nanoseconds();
  bool was_short = now - own.top->began < GRAIN && !is_forced();
  if (!was_short) own.backoff[site] /= 2;
  own.waits_since[site] = was_short ? now : 0;
  gg.patience[site] = was_short ? own.backoff[site] : 0;
  pop_frame();
  return 0;
}

static Task *task_for(const Frame *frame, const Offer *offer, Packer packer) {
  Parcel parcel = {0};
  packer.parcel = &parcel;
  bool fits = true;
  for (size_t at = offer->first_held; fits && at < offer->held_end; at++)
    fits = pack(&packer, own.held[at]);
  gg_end_packing(&packer);
  if (!fits) return gg_free_parcel(&parcel), NULL;
  return gg_new_task(offer->thunk, &parcel, frame->is_loop, frame->rounds);
}

// The frame's last offer that is not yet a task.
static Offer *free_offer(const Frame *frame) {
  for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
    if (!own.offers[at].task) return &own.offers[at];
  }
  return NULL;
}

// Before a call that may be too long to wait for, in the outermost frame that has work to give.
static void set_alarm(Frame *frame, int64_t now) {
  if (own.is_alarm_idle[frame->site] && now - frame->began < 1000 * ALONE_MICROSECONDS) return;
  for (Frame *outer = own.frames; outer < frame; outer++) {
    if (free_offer(outer)) return;
  }
  Offer *offer = free_offer(frame);
  if (!offer || caution[frame->site]) return;
  own.is_alarm_idle[frame->site] = true;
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
  size_t words = frame->is_loop || frame->is_recursion ? least(age, affordable) : age / 200;
  return (Packer){
      .most_words = words >> caution[frame->site],
      .most_shared = (FREE_SHARED_CELLS + age / SHARED_CELL_AGE) >> caution[frame->site]};
}

static bool start_task(Frame *frame, Offer *offer, int64_t *now) {
  int64_t age = *now - frame->began;
  Task *task = task_for(frame, offer, packer_for(frame, *now));
  // The time of a copy is no proof that work is long.
  int64_t spent = nanoseconds() - *now;
  for (Frame *each = own.frames; each <= own.top; each++)
    each->began += spent, each->latest += spent;
  *now += spent;
  if (task && gg_start_task(task)) return offer->task = task, own.tasks++, true;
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

static void promote(int64_t now) {
  for (Frame *frame = own.frames; frame <= own.top; frame++) {
    int64_t age = now - frame->began;
    if (age < GRAIN && !is_forced()) return;
    bool is_due =
        age >= (int64_t)GRAIN << caution[frame->site] && age >= frame->all_rounds * SHORTEST_ROUND;
    is_due &= age >= least_age[frame->site];
    if (age < frame->retry_age || !(is_due || is_forced())) continue;
    for (size_t at = frame->offer_end; at-- > frame->next_offer;) {
      Offer *offer = &own.offers[at];
      if (offer->task && !offer->has_alarm) continue;
      if (!has_free_core() || !is_far_from_limits()) return;
      clear_alarm(frame, offer);
      if (!offer->task && !start_task(frame, offer, &now)) break;
    }
  }
}

void gg_promote(void) { promote(nanoseconds()); }

int64_t gg_hold(Value value) {
  own.held[own.held_count++] = retain(value);
  return 0;
}

// Offers a call, whose arguments are what has been held since the last offer.
int64_t gg_offer(Value thunk) {
  Frame *frame = own.top;
  Offer *offer = &own.offers[frame->offer_end];
  size_t first = frame->offer_end++ > frame->first_offer ? offer[-1].held_end : frame->first_held;
  *offer = (Offer){(Thunk)(intptr_t)to_int(thunk), first, own.held_count, NULL, false};
  return 0;
}

static void take_back_offer(Frame *frame) {
  Offer *offer = &own.offers[frame->next_offer++];
  clear_alarm(frame, offer);
  frame->task = offer->task;
  drop_held(offer->first_held, offer->held_end);
}

static __attribute__((noinline)) bool await_results(Frame *frame) {
  if (is_far_from_limits() && gg_await_results(frame->task, &frame->results)) return true;
  change_caution(frame->site, frame->is_loop ? 0 : 4);
  stop_reading(frame);
  frame->is_spent = true;
  return false;
}

// The turn of the next call on offer has come. Gives whether a worker has made it.
int64_t gg_claim(void) {
  Frame *frame = own.top;
  if (frame->task) stop_reading(frame);
  take_back_offer(frame);
  int64_t now = nanoseconds();
  // Before the first call, it is not yet known whether the frame is a recursion's.
  if (frame->next_offer > frame->first_offer + 1) promote(now);
  if (!frame->task) set_alarm(frame, now);
  return frame->task && await_results(frame);
}

// Whether that call, which the owner now makes itself, is to the splitting copy: it is, unless the
// one before it was short.
int64_t gg_descend(void) {
  Frame *frame = own.top;
  int64_t now = nanoseconds(), time = now - frame->latest;
  frame->latest = now, frame->is_recursion = true;
  if (frame->next_offer == frame->first_offer + 1) promote(now);
  if (time >= GRAIN) own.credit = CREDIT;
  else if (frame->next_offer > frame->first_offer + 1 && !is_forced()) {
    if (own.depth > OUTER_FRAMES || own.credit == 0) return false;
    own.credit--;
  }
  return push_frame(frame->site, now);
}

// Ends the rounds that a loop was given. Unless they have become a task, it then makes a new offer.
int64_t gg_withdraw(void) {
  Frame *frame = own.top;
  frame->is_loop = true;
  if (frame->next_offer < frame->offer_end) gg_promote(), take_back_offer(frame);
  own.held_count = frame->first_held;
  frame->next_offer = frame->offer_end = frame->first_offer;
  int64_t age = nanoseconds() - frame->began;
  if (!frame->task && age > CHEAP_LOOP && age < frame->all_rounds * SHORTEST_ROUND)
    frame->is_spent = true;
  return !frame->task && !frame->is_spent;
}

// How many rounds the loop does before it comes back, or zero if the plain copy is to do them all.
int64_t gg_pace(void) {
  Frame *frame = own.top;
  if (frame->is_spent) return 0;
  if (frame->task) return frame->rounds = 1024;
  int64_t now = nanoseconds(), time = now - frame->latest;
  if (time > GRAIN) memset(gg.patience, 0, sizeof gg.patience);
  frame->all_rounds += frame->rounds, frame->latest = now;
  if (frame->rounds == 0) return frame->rounds = 1, set_alarm(frame, now), 1;
  if (time > GRAIN) return frame->rounds = frame->rounds / 2 + 1;
  return frame->rounds *= time < GRAIN / 2 && !is_forced() ? 2 : 1;
}

// Whether a worker has made the loop's next call.
int64_t gg_is_ready(void) {
  Frame *frame = own.top;
  return frame->results.at < frame->results.end || (frame->task && await_results(frame));
}

Value gg_receive(void) { return unpack(&own.top->results); }

// A task reads its arguments as if they were results, from a frame of its own.
Unpacker *gg_begin_work(void) {
  own.top = own.frames, own.depth = 1, own.credit = CREDIT;
  *own.top = (Frame){.began = nanoseconds()};
  memset(gg.patience, 0, sizeof gg.patience);
  return &own.top->results;
}

// While the arguments' shared cells are remembered, none of them could be updated in place.
int64_t gg_end_arguments(void) { return gg_end_unpacking(&own.top->results), gg_start_clock(), 0; }

void gg_end_work(bool has_failed) {
  // The heap may be in any state, and will be given up.
  if (has_failed) {
    gg.heap.failures++;
    memset(own.held, 0, own.held_count * sizeof(Value));
    for (size_t at = 0; at < own.depth; at++) own.frames[at].results = (Unpacker){0};
  }
  while (own.depth > 0) pop_frame();
}
