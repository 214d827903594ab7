// What the splitting copy of a function calls, to make offers and to get their results. frames.h
// explains the terms.
#include "frames.h"

// The most calls that a site skips after a short one. So many calls of 25 ns take a grain, so a
// site whose work turns long is noticed within about that time.
#define MOST_SKIPPED_CALLS 8192

// How many calls a site skips when no frame can be opened, so that a deep recursion does not ask
// again at each level.
#define SKIPPED_WHEN_FULL 1000

// What a round costs more in a loop's splitting copy than in the loop itself.
#define ROUND_COST (2 * NANOSECOND)

// A loop whose site has no funds goes on in the splitting copy only if its rounds take this long.
// The copy then costs half of the overdraft, so the site can try again later.
#define CHEAP_ROUND (40 * ROUND_COST)
// That is judged by a run of rounds that takes this long, beside which a visit here is nothing.
#define SHORTEST_SAMPLE (10 * MICROSECOND)

// A search often starts with branches that end at once, before the long ones. So in this many outer
// frames a short call does not yet send its siblings to the plain function…
#define OUTER_FRAMES 6
// …until this many calls in a row have been short, which bounds the cost where all are.
#define MOST_RETRIES 32

// Each call that counts as long brings a few dozen frames with it, which take a tenth of a grain.
// So while no task could start, a call must take a grain and the run's time over this, up to
// `LONG_CALL`.
#define LONG_CALL_DIVISOR 32
#define LONG_CALL (10 * GRAIN)

_Thread_local Owner gg_owner;

static bool push_frame(size_t site, int64_t now) {
  if (gg_owner.depth == MOST_FRAMES || !gg_is_far_from_limits()) return false;
  size_t first = gg_owner.depth * MOST_OFFERS;
  gg_owner.top = &gg_owner.frames[gg_owner.depth++];
  *gg_owner.top = (Frame){.site = site,
                          .first_held = gg_owner.held_count,
                          .first_offer = first,
                          .next_offer = first,
                          .offer_end = first,
                          .began = now,
                          .latest = now};
  return true;
}

// Aims for a site whose work is short to be tried about once in a grain. The count doubles while
// the skipped calls take less than that, and is scaled down when they take more.
static void adjust_skipped_calls(SiteHistory *history, int64_t now) {
  if (!history->ended_short) return;
  int64_t gap = now - history->ended_short, before = history->skipped_calls;
  int64_t wanted = gap < GRAIN ? 2 * before + 1 : before * GRAIN / gap;
  history->skipped_calls = least(wanted, MOST_SKIPPED_CALLS);
  history->ended_short = 0;
}

// Whether a call goes to the splitting copy. Compiled code asks only when the site's countdown has
// run out.
int64_t gg_may_split(int64_t site) {
  ASSERT(site >= 0 && site < SPLIT_SITES);
  if (gg_is_alone()) {
    gg.split_countdowns[site] = INT64_MAX;
    return false;
  }
  gg_collect_loans();
  int64_t now = time_now();
  adjust_skipped_calls(&gg_owner.sites[site], now);
  bool is_pushed = push_frame(site, now);
  gg.split_countdowns[site] = is_pushed ? 0 : SKIPPED_WHEN_FULL;
  return is_pushed;
}

static void drop_held(size_t first, size_t end) {
  for (Held *held = &gg_owner.held[first]; held < &gg_owner.held[end]; held++) {
    if (held->how != HOLD_UNCOUNTED) gg_drop(held->value);
    held->value = 0;
  }
}

static void stop_reading(Frame *frame) {
  gg_end_unpacking(&frame->results);
  Offer read = {.task = frame->task, .has_started = true};
  frame->task = NULL;
  frame->awaits = false;
  gg_drop_task(frame, &read);
}

static void pop_frame(void) {
  ASSERT(gg_owner.depth > 0);
  Frame *frame = gg_owner.top;
  if (frame->task || frame->results.words) stop_reading(frame);
  for (size_t at = frame->next_offer; at < frame->offer_end; at++) {
    gg_settle_alarm(frame, &gg_owner.offers[at]);
    gg_drop_task(frame, &gg_owner.offers[at]);
  }
  drop_held(frame->first_held, gg_owner.held_count);
  gg_owner.held_count = frame->first_held;
  gg_owner.depth--;
  gg_owner.top = gg_owner.depth > 0 ? frame - 1 : NULL;
}

int64_t gg_end_split(void) {
  size_t site = gg_owner.top->site;
  SiteHistory *history = &gg_owner.sites[site];
  int64_t now = time_now();
  bool was_short = now - gg_owner.top->began < GRAIN && !gg_is_forced();
  if (!was_short) history->skipped_calls /= 2;
  history->ended_short = was_short ? now : 0;
  gg.split_countdowns[site] = was_short ? history->skipped_calls : 0;
  pop_frame();
  return 0;
}

int64_t gg_hold(Value value, int64_t how) {
  ASSERT(gg_owner.held_count - gg_owner.top->first_held < MOST_HELD);
  gg_owner.held[gg_owner.held_count++] = (Held){how == HOLD_UNCOUNTED ? value : retain(value), how};
  return 0;
}

// Offers a call, whose arguments are what has been held since the frame's previous offer.
int64_t gg_offer(Value thunk) {
  Frame *frame = gg_owner.top;
  ASSERT(frame->offer_end - frame->first_offer < MOST_OFFERS);
  Offer *offer = &gg_owner.offers[frame->offer_end];
  size_t first = frame->offer_end > frame->first_offer ? offer[-1].held_end : frame->first_held;
  *offer = (Offer){(Thunk)(intptr_t)to_int(thunk), first, gg_owner.held_count, NULL, false, false};
  frame->offer_end++;
  return 0;
}

// Ends the frame's next offer. If that has become a task, the frame reads its results from now on.
static void take_back_offer(Frame *frame) {
  ASSERT(frame->next_offer < frame->offer_end && !frame->task);
  Offer *offer = &gg_owner.offers[frame->next_offer];
  gg_settle_alarm(frame, offer);
  frame->next_offer++;
  frame->task = offer->task;
  drop_held(offer->first_held, offer->held_end);
}

// It is not in line, so that `gg_is_ready`, which a loop calls in every round, stays small.
static __attribute__((noinline)) bool await_results(Frame *frame) {
  frame->awaits = gg_is_far_from_limits() && gg_await_results(frame->task, &frame->results);
  return frame->awaits;
}

static bool is_at_first_call(const Frame *frame) {
  return frame->next_offer == frame->first_offer + 1;
}

// The turn of the next call on offer has come. Gives whether a worker has made it.
int64_t gg_claim(void) {
  Frame *frame = gg_owner.top;
  if (frame->task) stop_reading(frame);
  take_back_offer(frame);
  int64_t now = time_now();
  gg_promote_at(now);
  if (!frame->task) {
    gg_alarm_for(frame, now);
    return false;
  }
  bool is_made = gg_next_piece(frame->task) > 0 && await_results(frame);
  // The code after the call may update what was lent.
  if (is_made) gg_end_loan(frame->task);
  else stop_reading(frame);
  gg_settle_tab(frame->site, time_now());
  return is_made;
}

static bool is_long_call(const Frame *frame, int64_t now) {
  int64_t time = now - frame->latest;
  if (time < GRAIN) return false;
  return time >= (int64_t)least(GRAIN + gg_run_age(now) / LONG_CALL_DIVISOR, LONG_CALL) ||
         (gg_has_free_core() && gg_funds(frame->site, now) > 0);
}

// The owner is about to make a recursive call that it has claimed. Gives whether that goes to the
// splitting copy, which it does unless the call before it was short.
int64_t gg_descend(void) {
  Frame *frame = gg_owner.top;
  int64_t now = time_now();
  bool was_long = is_long_call(frame, now);
  frame->latest = now;
  if (was_long) {
    gg_owner.retries_left = MOST_RETRIES;
  } else if (!is_at_first_call(frame) && !gg_is_forced()) {
    if (gg_owner.depth > OUTER_FRAMES || gg_owner.retries_left == 0) return false;
    gg_owner.retries_left--;
  }
  return push_frame(frame->site, now);
}

// Books a run of rounds that no worker has helped with.
static void judge_rounds(Frame *frame) {
  int64_t now = time_now(), time = now - frame->latest, rounds = frame->rounds.since_offer;
  if (time < SHORTEST_SAMPLE || time > rounds * CHEAP_ROUND || gg_run_age(now) < SHORTEST_RUN)
    return;
  gg_book(frame->site, -rounds * ROUND_COST);
  if (gg_funds(frame->site, now) < 0) frame->has_given_up = true;
}

// A loop has done the rounds that `gg_pace` gave it, so the arguments of its offer are out of date.
// Gives whether it is to make a new offer, which it is unless a task has further rounds for it.
int64_t gg_withdraw(void) {
  Frame *frame = gg_owner.top;
  frame->is_loop = true;
  gg_collect_loans();
  if (frame->next_offer < frame->offer_end) {
    gg_promote();
    take_back_offer(frame);
    if (!frame->task) judge_rounds(frame);
  }
  gg_owner.held_count = frame->first_held;
  frame->next_offer = frame->offer_end = frame->first_offer;
  frame->rounds.in_all += frame->rounds.since_offer;
  if (!frame->task) return !frame->has_given_up;
  gg_end_unpacking(&frame->results);
  frame->rounds.since_offer = gg_next_piece(frame->task);
  frame->awaits = true;
  if (frame->rounds.since_offer == 0) stop_reading(frame);
  return !frame->task;
}

// How many rounds a loop does before it comes back, or zero if the plain function is to do them
// all. With no task, the number is halved or doubled until those rounds take between half a grain
// and a whole one.
int64_t gg_pace(void) {
  Frame *frame = gg_owner.top;
  int64_t now = time_now(), time = now - frame->latest, *rounds = &frame->rounds.since_offer;
  frame->latest = now;
  // After long rounds, the work inside them may be worth splitting where it was not before.
  if (time > GRAIN) restart_countdowns();
  if (frame->task) return *rounds;
  if (frame->has_given_up) return 0;
  if (*rounds == 0) {
    *rounds = 1;
    gg_alarm_for(frame, now);
  } else if (time > GRAIN) {
    *rounds = *rounds / 2 + 1;
  } else if (time < GRAIN / 2 && !gg_is_forced()) {
    *rounds *= 2;
  }
  return *rounds;
}

// Whether a worker has made the loop's next call.
int64_t gg_is_ready(void) {
  Frame *frame = gg_owner.top;
  return frame->results.at < frame->results.end || (frame->awaits && await_results(frame));
}

Value gg_receive(void) { return unpack(&gg_owner.top->results); }

Value gg_receive_lent(void) { return unpack_word(&gg_owner.top->results); }

// A task takes its arguments with `gg_receive` too, so a worker starts with a frame that has them
// in place of results.
Unpacker *gg_begin_work(void) {
  gg_owner.top = gg_owner.frames;
  gg_owner.depth = 1;
  gg_owner.retries_left = MOST_RETRIES;
  *gg_owner.top = (Frame){.began = time_now()};
  restart_countdowns();
  return &gg_owner.top->results;
}

// Unpacking keeps a reference to each shared cell, which would stop its update in place.
int64_t gg_end_arguments(void) {
  gg_end_unpacking(&gg_owner.top->results);
  gg_forget_arguments();
  gg_start_clock();
  return 0;
}

void gg_end_work(bool has_failed) {
  // After a failure the heap may be in any state. It will be given up, so nothing in it is dropped.
  if (has_failed) {
    gg.heap.failures++;
    memset(gg_owner.held, 0, gg_owner.held_count * sizeof(Held));
    for (size_t at = 0; at < gg_owner.depth; at++) gg_owner.frames[at].results = (Unpacker){0};
  }
  while (gg_owner.depth > 0) pop_frame();
}
