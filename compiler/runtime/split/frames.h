// How a run comes to use other cores. Take `f(n - 1) + f(n - 2)`, which compiler/split/ has given a
// splitting copy:
//
//   the owner, in the copy of f                      a worker
//     opens a *frame*              gg_may_split
//     *offers* both calls          gg_hold, gg_offer
//     makes the first one itself   gg_claim gives no
//       … which takes long, so the second offer is *promoted* to a *task* …
//                                                    unpacks the argument and makes the call
//     waits for the second         gg_claim gives yes
//     unpacks its result           gg_receive        packs the result
//     closes the frame             gg_end_split
//
// An offer is only a note of a function and its arguments. It costs no thread and no copy, so work
// that turns out to be short loses little. A loop has one offer at a time: all its remaining
// rounds.
//
// A *site* is a function or loop with a splitting copy. What the runtime learns about the length of
// its work is kept by the site's number.
//
//   split.c    what the compiled copies call     promotion.c  when an offer becomes a task
//   account.c  whether splitting pays            alarm.c      promotion during one long call
//   tasks.c    the owner's side of a task        pieces.c     a worker's side of it
//   parcels.c  how values are copied             loans.c      how they are read in place
//   workers.c  the threads
#pragma once
#include "workers.h"

// No thread starts before the run has taken this much CPU time, so that a short run never pays for
// one, nor for asking the system how many cores it has.
#define SHORTEST_RUN (3 * MILLISECOND)

// How many splitting copies may be under way inside each other. Deeper calls run the plain
// function. Halving 48 times leaves less than a grain of any work that can end.
#define MOST_FRAMES 48

typedef struct {
  Value value; // With a reference, unless it is `HOLD_UNCOUNTED`.
  int64_t how;
} Held;

typedef struct {
  Thunk thunk;
  size_t first_held, held_end; // Its arguments, among the thread's `held`.
  Task *task;                  // Once it has been promoted, or the alarm has been set for it.
  bool has_alarm;              // Whether that task may still be waiting for the alarm to start it.
  bool has_started;            // Whether it is known to have a worker.
} Offer;

typedef struct {
  size_t site, first_held;
  // Its part of the thread's `offers`. Those before `next_offer` have had their turn.
  size_t first_offer, next_offer, offer_end;
  int64_t began, latest; // When it was opened, and when its latest call or run of rounds began.
  int64_t failed_budget; // How long the copy for its latest promotion could take, if that failed.
  Rounds rounds;         // Of a loop.
  bool is_loop;
  bool has_given_up; // Whether a loop is to do the rest of its rounds in the plain function.
  Task *task;        // The one whose `results` are being read.
  bool awaits;       // Whether more of those may come in the task's current piece.
  Unpacker results;
} Frame;

// What a thread has seen of one site.
typedef struct {
  int64_t skipped_calls; // How many calls go to the plain function after one that was short.
  int64_t ended_short;   // When that short one ended, or 0 if the latest call was long.
  bool had_idle_alarm;   // Whether the latest alarm was cleared before it went off.
} SiteHistory;

typedef struct {
  Frame *top;
  size_t depth, held_count;
  size_t retries_left; // See `gg_descend`.
  size_t tasks_started;
  SiteHistory sites[SPLIT_SITES];
  Frame frames[MOST_FRAMES];
  Offer offers[MOST_FRAMES * MOST_OFFERS];
  Held held[MOST_FRAMES * MOST_HELD]; // The arguments of the offers.
} Owner;

extern _Thread_local Owner gg_owner;

// promotion.c
bool gg_is_alone(void); // Whether the run will never split.
bool gg_has_free_core(void);
bool gg_is_far_from_limits(void);
void gg_promote_at(int64_t now);
void gg_alarm_for(Frame *frame, int64_t now);
void gg_settle_alarm(Frame *frame, Offer *offer);
void gg_drop_task(const Frame *frame, Offer *offer);
