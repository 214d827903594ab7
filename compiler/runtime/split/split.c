// What the splitting copy of a function calls, to make offers and to get their results. An offer
// costs no thread and no copy until promotion.c makes a task of it.
#include "frames.h"

#define CHEAP_LOOP 20000000 // After so long with shorter rounds, a loop stops offering them.
#define OUTER_FRAMES 6      // In these, a short call says too little about the next.
#define CREDIT 32           // How many times in a row that may be tried in vain.
#define MOST_PATIENCE 8192  // So many of the shortest calls take about a grain.

_Thread_local Frames gg_own;

static bool push_frame(size_t site, int64_t now) {
  if (gg_own.depth == MOST_FRAMES || !gg_is_far_from_limits()) return false;
  size_t first = gg_own.depth * MOST_OFFERS;
  gg_own.top = &gg_own.frames[gg_own.depth++];
  *gg_own.top = (Frame){site, gg_own.held_count, first, first, first, .began = now, .latest = now};
  return true;
}

// A site whose work is short is tried ever more rarely, down to about once in a grain.
static void adjust_backoff(size_t site, int64_t now) {
  if (!gg_own.waits_since[site]) return;
  int64_t gap = now - gg_own.waits_since[site], *backoff = &gg_own.backoff[site];
  *backoff = least(gap < GRAIN ? 2 * *backoff + 1 : *backoff * GRAIN / gap, MOST_PATIENCE);
  gg_own.waits_since[site] = 0;
}

// Compiled code asks only once the site's patience has run out.
int64_t gg_may_split(int64_t site) {
  if (gg_is_alone()) return gg.patience[site] = INT64_MAX, 0;
  int64_t now = nanoseconds();
  adjust_backoff(site, now);
  bool is_pushed = push_frame(site, now);
  gg.patience[site] = is_pushed ? 0 : 1000;
  return is_pushed;
}

static void drop_held(size_t first, size_t end) {
  for (; first < end; first++) gg_drop(gg_own.held[first]), gg_own.held[first] = 0;
}

static void stop_reading(Frame *frame) {
  gg_end_unpacking(&frame->results);
  if (frame->task) gg_change_caution(frame->site, gg_close_task(frame->task) ? -1 : 3);
  frame->task = NULL;
}

static void pop_frame(void) {
  Frame *frame = gg_own.top;
  if (frame->task || frame->results.words) stop_reading(frame);
  for (size_t at = frame->next_offer; at < frame->offer_end; at++) {
    gg_settle_alarm(frame, &gg_own.offers[at]);
    if (gg_own.offers[at].task) gg_close_task(gg_own.offers[at].task);
  }
  drop_held(frame->first_held, gg_own.held_count);
  gg_own.held_count = frame->first_held;
  gg_own.top = --gg_own.depth ? frame - 1 : NULL;
}

int64_t gg_end_split(void) {
  size_t site = gg_own.top->site;
  int64_t now = nanoseconds();
  bool was_short = now - gg_own.top->began < GRAIN && !is_forced();
  if (!was_short) gg_own.backoff[site] /= 2;
  gg_own.waits_since[site] = was_short ? now : 0;
  gg.patience[site] = was_short ? gg_own.backoff[site] : 0;
  pop_frame();
  return 0;
}

int64_t gg_hold(Value value) {
  gg_own.held[gg_own.held_count++] = retain(value);
  return 0;
}

// Offers a call, whose arguments are what has been held since the last offer.
int64_t gg_offer(Value thunk) {
  Frame *frame = gg_own.top;
  Offer *offer = &gg_own.offers[frame->offer_end];
  size_t first = frame->offer_end++ > frame->first_offer ? offer[-1].held_end : frame->first_held;
  *offer = (Offer){(Thunk)(intptr_t)to_int(thunk), first, gg_own.held_count, NULL, false};
  return 0;
}

static void take_back_offer(Frame *frame) {
  Offer *offer = &gg_own.offers[frame->next_offer++];
  gg_settle_alarm(frame, offer);
  frame->task = offer->task;
  drop_held(offer->first_held, offer->held_end);
}

static __attribute__((noinline)) bool await_results(Frame *frame) {
  if (gg_is_far_from_limits() && gg_await_results(frame->task, &frame->results)) return true;
  gg_change_caution(frame->site, frame->is_loop ? 0 : 4);
  stop_reading(frame);
  frame->is_spent = true;
  return false;
}

// The turn of the next call on offer has come. Gives whether a worker has made it.
int64_t gg_claim(void) {
  Frame *frame = gg_own.top;
  if (frame->task) stop_reading(frame);
  take_back_offer(frame);
  int64_t now = nanoseconds();
  // Before the first call, it is not yet known whether the frame is a recursion's.
  if (frame->next_offer > frame->first_offer + 1) gg_promote_at(now);
  if (!frame->task) gg_alarm_for(frame, now);
  return frame->task && await_results(frame);
}

// Whether that call, which the owner now makes itself, is to the splitting copy: it is, unless the
// one before it was short.
int64_t gg_descend(void) {
  Frame *frame = gg_own.top;
  int64_t now = nanoseconds(), time = now - frame->latest;
  frame->latest = now, frame->is_recursion = true;
  if (frame->next_offer == frame->first_offer + 1) gg_promote_at(now);
  if (time >= GRAIN) gg_own.credit = CREDIT;
  else if (frame->next_offer > frame->first_offer + 1 && !is_forced()) {
    if (gg_own.depth > OUTER_FRAMES || gg_own.credit == 0) return false;
    gg_own.credit--;
  }
  return push_frame(frame->site, now);
}

// Ends the rounds that a loop was given. Unless they have become a task, it then makes a new offer.
int64_t gg_withdraw(void) {
  Frame *frame = gg_own.top;
  frame->is_loop = true;
  if (frame->next_offer < frame->offer_end) gg_promote(), take_back_offer(frame);
  gg_own.held_count = frame->first_held;
  frame->next_offer = frame->offer_end = frame->first_offer;
  int64_t age = nanoseconds() - frame->began;
  if (!frame->task && age > CHEAP_LOOP && age < frame->all_rounds * SHORTEST_ROUND)
    frame->is_spent = true;
  return !frame->task && !frame->is_spent;
}

// How many rounds the loop does before it comes back, or zero if the plain copy is to do them all.
int64_t gg_pace(void) {
  Frame *frame = gg_own.top;
  if (frame->is_spent) return 0;
  if (frame->task) return frame->rounds = 1024;
  int64_t now = nanoseconds(), time = now - frame->latest;
  if (time > GRAIN) memset(gg.patience, 0, sizeof gg.patience);
  frame->all_rounds += frame->rounds, frame->latest = now;
  if (frame->rounds == 0) return frame->rounds = 1, gg_alarm_for(frame, now), 1;
  if (time > GRAIN) return frame->rounds = frame->rounds / 2 + 1;
  return frame->rounds *= time < GRAIN / 2 && !is_forced() ? 2 : 1;
}

// Whether a worker has made the loop's next call.
int64_t gg_is_ready(void) {
  Frame *frame = gg_own.top;
  return frame->results.at < frame->results.end || (frame->task && await_results(frame));
}

Value gg_receive(void) { return unpack(&gg_own.top->results); }

// A task reads its arguments as if they were results, from a frame of its gg_own.
Unpacker *gg_begin_work(void) {
  gg_own.top = gg_own.frames, gg_own.depth = 1, gg_own.credit = CREDIT;
  *gg_own.top = (Frame){.began = nanoseconds()};
  memset(gg.patience, 0, sizeof gg.patience);
  return &gg_own.top->results;
}

// While the arguments' shared cells are remembered, none of them could be updated in place.
int64_t gg_end_arguments(void) {
  return gg_end_unpacking(&gg_own.top->results), gg_start_clock(), 0;
}

void gg_end_work(bool has_failed) {
  // The heap may be in any state, and will be given up.
  if (has_failed) {
    gg.heap.failures++;
    memset(gg_own.held, 0, gg_own.held_count * sizeof(Value));
    for (size_t at = 0; at < gg_own.depth; at++) gg_own.frames[at].results = (Unpacker){0};
  }
  while (gg_own.depth > 0) pop_frame();
}
