// The threads that run tasks. An owner that waits for results sleeps and leaves its core to another
// worker, so early work never runs on a stack or in a heap that matters.
#include <stdlib.h>

#include "../driver/driver.h"
#include "../os/stack.h"
#include "task.h"

// How many threads there may be beyond the cores. Those are owners that wait, which takes one for
// each level of a recursion at which work was split, and 24 levels make millions of parts.
#define MOST_SLEEPERS 24

// About how many bytes a thread touches outside its heap: of its stack, its variables and its
// arena.
#define THREAD_BYTES ((size_t)64 << 10)

// A worker keeps its heap for the next task if that takes at most the workers' memory over this,
// and half of a core's own part. A larger one would stand in the way of that task's arguments.
#define KEPT_DIVISOR 32

pthread_mutex_t gg_task_lock = PTHREAD_MUTEX_INITIALIZER;
_Thread_local Worker *gg_worker;

// It is guarded by the tasks' lock too.
static struct {
  Worker *idle;
  Worker *starting; // Those whose threads have yet to pick them up.
  Task *loops;
  size_t threads;
} pool;

size_t gg_most_cores(void) {
  static atomic_size_t known;
  if (known) return known;
  // A test should meet several workers at once on any machine, and they should not give up.
  size_t cores = gg_settings.always_splits ? 4 : gg_core_count();
  cores = least(gg_options.jobs ? (size_t)gg_options.jobs : cores, MOST_JOBS);
  gg_allow_early(gg_settings.always_splits ? 256 * MEBIBYTE : cores * EARLY_BYTES_PER_CORE);
  known = cores;
  return cores;
}

static void serve(void);

static Worker *new_worker(void) {
  if (pool.threads >= gg_most_cores() + MOST_SLEEPERS) return NULL;
  // Each has its own copy of the program's constants.
  size_t bytes = THREAD_BYTES + gg_settings.static_words * sizeof(Value);
  if (!gg_take_early(bytes)) return NULL;
  Worker *worker = malloc(sizeof *worker);
  if (!worker || !gg_start_thread(serve)) {
    free(worker);
    gg_return_early(bytes);
    return NULL;
  }
  *worker = (Worker){.next = pool.starting, .has_task = PTHREAD_COND_INITIALIZER};
  pool.starting = worker;
  pool.threads++;
  return worker;
}

static bool assign(Task *task) {
  Worker *worker = pool.idle;
  if (worker) {
    pool.idle = worker->next;
    pthread_cond_signal(&worker->has_task);
  } else {
    worker = new_worker();
    if (!worker) return false;
  }
  worker->task = task;
  task->users++;
  task->workers++;
  gg_busy_cores++;
  return true;
}

void gg_recruit(void) {
  for (Task *task = pool.loops; task; task = task->next) {
    while (gg_busy_cores < gg_most_cores() && !task->has_ended && has_room(task)) {
      // A paused worker already has a copy of the arguments, so it goes before a new one.
      if (task->paused) {
        pthread_cond_broadcast(&task->may_go_on);
        return;
      }
      if (task->is_crowded) break;
      if (!assign(task)) return;
    }
  }
}

static void serve(void) {
  // Together, the workers' stacks stay within a sixteenth of the memory.
  gg_shrink_stack(gg_memory_limit() / 16 / (gg_most_cores() + MOST_SLEEPERS));
  gg.thread.is_terse = true;
  gg.thread.is_worker = true;
  // A job that needs more stack waits for its turn. A worker's turn never comes, so it gives up.
  gg.thread.share = SIZE_MAX;
  gg.thread.await_turn = gg_out_of_memory;
  pthread_mutex_lock(&gg_task_lock);
  Worker *self = gg_worker = pool.starting;
  pool.starting = self->next;
  pthread_getcpuclockid(pthread_self(), &self->clock);
  for (;;) {
    while (!self->task) pthread_cond_wait(&self->has_task, &gg_task_lock);
    gg_work_on(self->task);
    gg_let_go(self->task);
    self->task = NULL;
    // The next task may need the memory, so the core is not free until that is.
    size_t most_kept = EARLY_BYTES_PER_CORE / 2 + gg_early_limit() / KEPT_DIVISOR;
    if (gg.heap.used > most_kept || gg.heap.failures) {
      pthread_mutex_unlock(&gg_task_lock);
      gg_give_up_heap();
      gg_start_heap();
      pthread_mutex_lock(&gg_task_lock);
    }
    gg_busy_cores--;
    self->next = pool.idle;
    pool.idle = self;
    gg_recruit();
  }
}

bool gg_start_task(Task *task) {
  pthread_mutex_lock(&gg_task_lock);
  bool has_started = assign(task);
  if (has_started && task->is_loop) {
    task->next = pool.loops;
    pool.loops = task;
    gg_recruit();
  }
  pthread_mutex_unlock(&gg_task_lock);
  return has_started;
}

void gg_unlist_task(Task *task) {
  Task **link = &pool.loops;
  while (*link && *link != task) link = &(*link)->next;
  if (*link) *link = task->next;
}
