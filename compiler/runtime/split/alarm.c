// An owner turns offers into tasks only between calls, so one long call with nothing to split
// inside would leave the other cores idle. The process's first thread starts a waiting task
// meanwhile.
#include <pthread.h>
#include <time.h>

#include "../driver/driver.h"
#include "../os/stack.h"
#include "workers.h"

// How long a task waits for its owner to take it back. It is ten grains, so that few calls last
// long enough to wake this thread in vain.
#define DELAY (2 * MILLISECOND)

// No task starts before the process has used this much CPU time. It is frames.h's
// `SHORTEST_RUN`, and 2 ms for the start of the process.
#define SHORTEST_PROCESS (5 * MILLISECOND)

static struct {
  pthread_mutex_t lock;
  pthread_cond_t is_set;
  Task *task;
  bool is_watched;
} alarm = {.lock = PTHREAD_MUTEX_INITIALIZER, .is_set = PTHREAD_COND_INITIALIZER};

static void watch(void) {
  for (;;) {
    pthread_mutex_lock(&alarm.lock);
    while (!alarm.task) pthread_cond_wait(&alarm.is_set, &alarm.lock);
    pthread_mutex_unlock(&alarm.lock);
    nanosleep(&(struct timespec){0, DELAY}, NULL);
    if (clock() * (SECOND / CLOCKS_PER_SEC) < SHORTEST_PROCESS) continue;
    if (gg_most_cores() == 1) break;
    pthread_mutex_lock(&alarm.lock);
    if (alarm.task && gg_busy_cores < gg_most_cores() && gg_start_task(alarm.task))
      alarm.task = NULL;
    pthread_mutex_unlock(&alarm.lock);
  }
  // With one core there is nothing to do, and this thread must not end.
  for (;;) nanosleep(&(struct timespec){3600, 0}, NULL);
}

bool gg_set_alarm(Task *task) {
  pthread_mutex_lock(&alarm.lock);
  bool is_free = !alarm.task;
  if (is_free) {
    alarm.task = task;
    pthread_cond_signal(&alarm.is_set);
  }
  if (!alarm.is_watched) {
    alarm.is_watched = true;
    gg_wake_first_thread(watch);
  }
  pthread_mutex_unlock(&alarm.lock);
  return is_free;
}

bool gg_clear_alarm(Task *task) {
  pthread_mutex_lock(&alarm.lock);
  bool has_started = alarm.task != task;
  if (!has_started) alarm.task = NULL;
  pthread_mutex_unlock(&alarm.lock);
  return has_started;
}
