// account.h gives the rule.
#include "account.h"

#include <stdatomic.h>

// The overdraft is the run's time over this. That is half of the tenth by which a run with several
// cores may be slower than with one, which leaves the rest for what is not measured.
#define OVERDRAFT_DIVISOR 20

// A site keeps savings of up to the run's time over this. With more, work that has stopped paying
// would go on until it had lost all that it once gained.
#define SAVINGS_DIVISOR 8

static _Atomic int64_t balances[SPLIT_SITES];
static atomic_int debtors;    // How many of those are negative.
static _Atomic int64_t start; // When the run began, or 0 if nobody has asked yet.

static _Thread_local struct {
  size_t tasks;
  int64_t time_off_core; // As of the latest booking, and from an arbitrary origin.
} tab;

int64_t gg_run_age(int64_t now) {
  if (!start) start = now - cpu_time();
  return now - start;
}

static void count_debtor(int64_t before, int64_t after) {
  if ((before < 0) != (after < 0)) debtors += after < 0 ? 1 : -1;
}

void gg_book(size_t site, int64_t saved) {
  ASSERT(site < SPLIT_SITES);
  int64_t before = atomic_fetch_add(&balances[site], saved);
  count_debtor(before, before + saved);
}

// Those in debt share the overdraft evenly, so a site that never pays cannot starve the others.
int64_t gg_funds(size_t site, int64_t now) {
  int sharers = debtors;
  return balances[site] + gg_run_age(now) / OVERDRAFT_DIVISOR / (sharers > 1 ? sharers : 1);
}

void gg_open_tab(size_t site, int64_t now) {
  // A worker's waits need no booking, since they come to the run's own thread as waits for it.
  if (gg.thread.is_worker || tab.tasks++ > 0) return;
  tab.time_off_core = now - cpu_time();
  int64_t excess = balances[site] - gg_run_age(now) / SAVINGS_DIVISOR;
  if (excess > 0) gg_book(site, -excess);
}

void gg_settle_tab(size_t site, int64_t now) {
  if (tab.tasks == 0) return;
  int64_t before = tab.time_off_core;
  tab.time_off_core = now - cpu_time();
  gg_book(site, before - tab.time_off_core);
}

void gg_close_tab(size_t site) {
  if (gg.thread.is_worker) return;
  ASSERT(tab.tasks > 0);
  gg_settle_tab(site, time_now());
  tab.tasks--;
}
