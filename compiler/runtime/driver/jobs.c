// Spreads the chunks of the input over threads. Each chunk has a ticket, and the answers are
// delivered in the order of the tickets. Whatever else can be seen, such as a trace or an error,
// awaits its chunk's turn. So work that is done early shows nothing that one thread would not.
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver.h"
#include "../os/stack.h"
#include "../os/system.h"

#define ALL_CHUNKS_BYTES (4 * MEBIBYTE)  // What all threads' chunks may hold at once.
#define LONGEST_ANSWER (2 * CHUNK_BYTES) // A longer one is delivered in parts.
// A thread takes about 0.1 ms to start, so none does before the run has taken this long.
#define ALONE_MICROSECONDS 4000
// Chunks shrink or grow to take about this long, so that slow records are shared out too.
#define CHUNK_MICROSECONDS 2000
// Even a job with a tiny heap touches about this much, for its stack, its buffers and its caches.
#define SMALLEST_SHARE MEBIBYTE

typedef struct {
  Buffer text;
  bool is_done;
} Answer;

_Atomic size_t gg_busy_cores = 1;

// These are set before a second thread starts.
static Work work;
static size_t jobs, share, answer_count;
static Answer *answers; // A ring, by ticket.

static struct {
  pthread_mutex_t lock;
  size_t next_ticket;
  bool has_ended;
} input = {.lock = PTHREAD_MUTEX_INITIALIZER};

static struct {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  size_t turn;          // The ticket whose answer is to be delivered next.
  size_t started, left; // How many threads have done so.
} order = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .started = 1};

static _Thread_local struct {
  Chunk chunk;
  size_t window; // How many bytes to ask for in the next chunk.
  size_t ticket;
  Buffer answer;
  bool has_chunk, has_turn;
} job;

static void wait_until_turn_is(size_t ticket) {
  probe_stack();
  pthread_mutex_lock(&order.lock);
  while (order.turn < ticket) pthread_cond_wait(&order.changed, &order.lock);
  pthread_mutex_unlock(&order.lock);
}

static void deliver(Buffer *answer) {
  if (answer->bytes > 0) work.deliver(text_in(answer));
  gg_empty_buffer(answer);
}

void gg_await_turn(void) {
  if (!job.has_turn) wait_until_turn_is(job.ticket);
  job.has_turn = true;
  // If the delivery fails, the error's report comes here again, and must find nothing to deliver.
  Buffer answer = job.answer;
  job.answer = (Buffer){0};
  deliver(&answer);
  job.answer = answer;
}

void gg_answer(Text text) {
  if (job.answer.bytes + text.bytes > LONGEST_ANSWER) gg_await_turn();
  if (text.bytes > LONGEST_ANSWER) work.deliver(text);
  else gg_append_bytes(&job.answer, text);
}

// The thread whose turn it is also delivers the answers that were waiting for it.
static void hand_in(void) {
  Answer *answer = &answers[job.ticket % answer_count];
  Buffer spare = answer->text;
  answer->text = job.answer;
  job.answer = spare;
  pthread_mutex_lock(&order.lock);
  ASSERT(!answer->is_done && job.ticket - order.turn < answer_count);
  answer->is_done = true;
  for (bool is_next = order.turn == job.ticket; is_next; is_next = answer->is_done) {
    pthread_mutex_unlock(&order.lock);
    deliver(&answer->text);
    pthread_mutex_lock(&order.lock);
    answer->is_done = false;
    answer = &answers[++order.turn % answer_count];
    pthread_cond_broadcast(&order.changed);
  }
  pthread_mutex_unlock(&order.lock);
}

static void read_chunk(void *unused) {
  (void)unused;
  job.has_chunk = gg_next_chunk(&job.chunk, job.window);
}

// The thread that meets the end of the input, or fails to read it, has the last ticket.
static enum { CHUNK, LAST_TICKET, NOTHING } take_chunk(void) {
  pthread_mutex_lock(&input.lock);
  if (input.has_ended) {
    pthread_mutex_unlock(&input.lock);
    return NOTHING;
  }
  job.ticket = input.next_ticket++;
  job.has_turn = false;
  // The ring must have a free place for this ticket's answer.
  if (job.ticket >= answer_count) wait_until_turn_is(job.ticket + 1 - answer_count);
  if (!gg_attempt(read_chunk, NULL)) gg_exit_failing(NULL, 0);
  input.has_ended = !job.has_chunk;
  pthread_mutex_unlock(&input.lock);
  return job.has_chunk ? CHUNK : LAST_TICKET;
}

static void take_jobs(void);

static void start_another(void) {
  pthread_mutex_lock(&order.lock);
  if (order.started < jobs) {
    order.started++;
    if (gg_start_thread(take_jobs)) gg_busy_cores++;
    else order.left++;
  }
  pthread_mutex_unlock(&order.lock);
}

static void leave(bool is_last) {
  if (!is_last) work.leave();
  gg_busy_cores--;
  pthread_mutex_lock(&order.lock);
  order.left++;
  ASSERT(order.left <= order.started);
  pthread_cond_broadcast(&order.changed);
  while (is_last && order.left < order.started) pthread_cond_wait(&order.changed, &order.lock);
  pthread_mutex_unlock(&order.lock);
  if (is_last) work.finish();
}

static void take_jobs(void) {
  gg.thread.share = share;
  gg.thread.await_turn = gg_await_turn;
  if (jobs > 1) gg_shrink_stack(share);
  size_t widest = least(2 * CHUNK_BYTES, ALL_CHUNKS_BYTES / jobs);
  job.window = jobs > 1 ? 1 : widest;
  int taken;
  for (int64_t before = jobs > 1 ? gg_thread_microseconds() : 0; (taken = take_chunk()) == CHUNK;) {
    work.process(&job.chunk);
    if (jobs > 1) gg_shrink_stack(share);
    hand_in();
    if (jobs == 1) continue;
    int64_t now = gg_thread_microseconds();
    size_t bytes = job.chunk.text.bytes;
    if (now - before < CHUNK_MICROSECONDS / 2) job.window = least(2 * (job.window + bytes), widest);
    else if (now - before > 2 * CHUNK_MICROSECONDS) job.window = least(bytes / 2 + 1, widest);
    if (now > ALONE_MICROSECONDS) start_another();
    before = now;
  }
  leave(taken == LAST_TICKET);
}

void gg_run_jobs(Work given, size_t most) {
  // Together, the stacks and heaps of early work stay within a quarter of the memory.
  size_t all_shares = gg_memory_limit() / 8;
  // Each job evaluates the modules as this heap has, and needs as much again to work in.
  size_t each_needs = SMALLEST_SHARE + 2 * gg.heap.used;
  work = given;
  jobs = least(least(most, MOST_JOBS), 1 + all_shares / each_needs);
  ASSERT(jobs >= 1);
  share = jobs > 1 ? all_shares / jobs : SIZE_MAX;
  // The places beyond one for each job let the others go on while one chunk is slow.
  answer_count = jobs + least(jobs, 8) + 2;
  if (!(answers = calloc(answer_count, sizeof *answers))) gg_out_of_memory();
  take_jobs();
  for (;;) pause();
}
