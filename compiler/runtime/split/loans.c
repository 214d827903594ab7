// A task that only reads an argument gets its address, and reads the owner's cells where they lie.
// compiler/split/lend.ts sees to it that the worker touches no count of theirs. The owner keeps a
// reference for as long as a worker may be reading, so it neither frees nor updates them.
//
// A worker may be slow to leave, or never do. The owner then goes on, and the loan is *overdue*.
#include "../driver/driver.h"
#include "task.h"

// The owner waits for its readers for a grain and the run's time over this, up to `LONGEST_WAIT`,
// which is a few of the kernel's time slices. That is longer than it would wait for results, since
// an overdue loan can cost a copy of all that was lent.
#define WAIT_DIVISOR 16
#define LONGEST_WAIT (20 * MILLISECOND)

// A loan may keep as much garbage alive as the owner's heap over this, and `LEAST_GARBAGE` bytes.
#define GARBAGE_DIVISOR 8
#define LEAST_GARBAGE ((size_t)128 << 10)

// For each site: the most bytes by which its rounds have grown the heap, on average, during a loan.
static _Thread_local size_t growth_per_round[SPLIT_SITES];
static _Thread_local Task *overdue;

bool gg_may_lend(void) {
  gg_collect_loans();
  // Each heap numbers for itself the names that the input brings. And with one overdue loan at a
  // time, the garbage that loans keep alive cannot pile up.
  return gg.names.count <= (size_t)gg_settings.name_count && (!overdue || gg_is_forced());
}

void gg_lend(Task *task, Value value, bool is_counted) {
  Loan *loan = &task->loan;
  if (!loan->is_open) {
    loan->is_open = true;
    loan->heap_used = gg.heap.used;
    task->users++;
    gg.heap.loans++;
  }
  ASSERT(loan->count < MOST_HELD);
  if (is_counted && is_cell(value)) loan->values[loan->count++] = retain(value);
}

static bool keeps_garbage(const Loan *loan) {
  for (size_t at = 0; at < loan->count; at++) {
    if (cell_of(loan->values[at])->count == 1) return true;
  }
  return false;
}

// A loop that walks a list would free each cell, or build in it, but for the loan of the list's
// head. Its task then has only so many rounds, and the next one is lent the rest of the list.
int64_t gg_most_rounds_on_loan(const Task *task) {
  const Loan *loan = &task->loan;
  if (!keeps_garbage(loan)) return INT64_MAX;
  size_t *known = &growth_per_round[task->site];
  size_t growth = gg.heap.used - least(loan->heap_used, gg.heap.used);
  // A heap grows by whole batches, so a little growth says nothing.
  if (growth > LEAST_GARBAGE && growth / task->owners_round > *known)
    *known = growth / task->owners_round;
  size_t list_cell = sizeof(Cell) + 2 * sizeof(Value);
  size_t allowed = LEAST_GARBAGE + loan->heap_used / GARBAGE_DIVISOR;
  return allowed / (*known > list_cell ? *known : list_cell);
}

void gg_collect_loans(void) {
  for (Task **link = &overdue; *link;) {
    Task *task = *link;
    Loan *loan = &task->loan;
    pthread_mutex_lock(&gg_task_lock);
    bool is_read = loan->readers > 0;
    pthread_mutex_unlock(&gg_task_lock);
    if (is_read) {
      link = &loan->next_overdue;
      continue;
    }
    // After a failure the heap may be in any state. It will be given up, so nothing is dropped.
    while (loan->count > 0 && !gg.heap.failures) drop(loan->values[--loan->count]);
    *link = loan->next_overdue;
    gg.heap.loans--;
    pthread_mutex_lock(&gg_task_lock);
    gg_let_go(task);
    pthread_mutex_unlock(&gg_task_lock);
  }
}

void gg_end_loan(Task *task) {
  Loan *loan = &task->loan;
  if (!loan->is_open) return;
  loan->is_open = false;
  loan->next_overdue = overdue;
  overdue = task;
  pthread_mutex_lock(&gg_task_lock);
  ASSERT(task->has_ended);
  int64_t now = time_now(), wait = least(GRAIN + gg_run_age(now) / WAIT_DIVISOR, LONGEST_WAIT);
  // Only a heap with no loan can be checked for leaks.
  int64_t until = now + (gg_settings.check_leaks ? LONGEST_WAIT : wait);
  while (loan->readers > 0 && (wait = until - time_now()) > 0) gg_sleep_on(task, wait);
  pthread_mutex_unlock(&gg_task_lock);
  gg_collect_loans();
}

// A worker does this before it counts as having left its task, since it may have passed its owner's
// cells on. Nobody waits for it meanwhile.
void gg_await_loans(void) {
  if (!overdue) return;
  gg_busy_cores--;
  for (Task *task = overdue; task; task = task->loan.next_overdue) {
    while (task->loan.readers > 0) pthread_cond_wait(&task->has_changed, &gg_task_lock);
  }
  gg_busy_cores++;
}

// These two stand in for a retain, and for `gg_array_at`, where the number may be the owner's.
Value gg_copy_number(Value number) {
  if (LIKELY(!is_cell(number))) return number;
  return has_tag(number, TAG_INT) ? from_int(to_int(number)) : from_float(to_float(number));
}

Value gg_copy_number_at(Value array, int64_t index) {
  const Array *lent = (const Array *)array;
  if (lent->packing == PACKING_VALUE) return gg_copy_number(lent->element[index]);
  return gg_array_at(array, index);
}
