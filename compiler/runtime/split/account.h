// Bounds the time that splitting can lose. Each site has an account of what it has saved the run:
//
//   + the time that workers spent on results which the owner can use
//   − the time for copies, and for running a loop in its splitting copy
//   − the time for which the owner was off its core while it had a task, asleep or pushed aside
//
// The sites together may overdraw their accounts by a twentieth of the run's time so far. One that
// has no funds starts no task, and ends those of its loops. So it tries again ever more rarely.
//
// By the last entry, a task pays only if the run goes faster than on one whole core. On a machine
// whose cores are all busy it does not, and the run stays on one thread.
#pragma once
#include "clock.h"

int64_t gg_run_age(int64_t now); // About how long the process has run.
void gg_book(size_t site, int64_t saved);
int64_t gg_funds(size_t site, int64_t now); // What the site may still lose. It can be negative.

// An owner brackets each task that has started with the first two. The third books its time off the
// core so far.
void gg_open_tab(size_t site, int64_t now);
void gg_close_tab(size_t site);
void gg_settle_tab(size_t site, int64_t now);
