// Each thread that calls keeps its heap and its stack, until it ends or the library is unloaded.
#include <pthread.h>

#include "library.h"

_Thread_local Caller gg_caller;
_Thread_local Value *gg_statics;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Caller *callers;
static pthread_key_t key;
static bool has_key; // Without it, a thread keeps nothing between calls.
static bool has_started;
static atomic_bool is_configured;

static void take_lock(void) { pthread_mutex_lock(&lock); }

static void release_lock(void) { pthread_mutex_unlock(&lock); }

// Whether it was idle, so that its heap and stack are now this thread's to use or to free.
static bool occupy(Caller *caller) {
  return atomic_compare_exchange_strong(&caller->state, &(int){IDLE}, BUSY);
}

static void enlist(Caller *caller) {
  caller->next = callers;
  caller->link = &callers;
  if (callers) callers->link = &caller->next;
  callers = caller;
}

// The lock is held, and the caller is not running the program.
static void dismiss(Caller *caller) {
  ASSERT(caller->state != UNKNOWN && *caller->link == caller);
  *caller->link = caller->next;
  if (caller->next) caller->next->link = caller->link;
  gg_give_up_context(caller->context);
  free(caller->statics);
  gg_unmap_stack(&caller->stack);
  caller->state = UNKNOWN;
  if (callers) return;
  gg_forget_parameters();
  is_configured = false;
}

static void leave(void *caller) {
  take_lock();
  if (((Caller *)caller)->state != UNKNOWN) dismiss(caller);
  release_lock();
}

// After a `fork`, the other threads are gone, and new ones will reuse their variables.
static void start_in_child(void) {
  callers = NULL;
  if (gg_caller.state != UNKNOWN) enlist(&gg_caller);
  release_lock();
}

// This also runs at the process's exit, when other threads may still be calling.
static __attribute__((destructor)) void unload(void) {
  take_lock();
  if (has_key) pthread_key_delete(key);
  has_key = false;
  has_started = true;
  for (Caller *caller = callers, *next; caller; caller = next) {
    next = caller->next;
    if (occupy(caller)) dismiss(caller);
  }
  release_lock();
}

static _Thread_local bool is_in_call, is_kept;

static COLD void join(void) {
  take_lock();
  if (!has_started) {
    has_key = pthread_atfork(take_lock, release_lock, start_in_child) == 0 &&
              pthread_key_create(&key, leave) == 0;
  }
  has_started = true;
  ASSERT(gg_caller.state == UNKNOWN);
  // The extra word keeps a program with no constants from looking like a failed `malloc`.
  gg_statics = gg_caller.statics = malloc((gg_settings.static_words + 1) * sizeof(Value));
  is_kept = gg_statics && has_key && pthread_setspecific(key, &gg_caller) == 0;
  gg_caller.context = &gg;
  enlist(&gg_caller);
  if (gg_statics) gg_start_heap();
  gg_caller.state = BUSY;
  release_lock();
}

bool gg_begin_call(void) {
  if (is_in_call) return false;
  is_in_call = true;
  if (UNLIKELY(!occupy(&gg_caller))) join();
  return true;
}

void gg_end_call(void) {
  ASSERT(is_in_call && gg_caller.state == BUSY && !gg.thread.escape);
  is_in_call = false;
  if (LIKELY(is_kept)) atomic_store_explicit(&gg_caller.state, IDLE, memory_order_release);
  else leave(&gg_caller);
}

static void read_options(void *unused) {
  (void)unused;
  gg_link_libraries();
  gg_parse_options((char *[]){NULL});
  gg_check_parameters();
  gg_options.jobs = 1;
  is_configured = true;
}

void gg_configure(void) {
  if (LIKELY(is_configured)) return;
  take_lock();
  bool is_sound = is_configured || gg_attempt(read_options, NULL);
  release_lock();
  if (!is_sound) gg_escape();
}
