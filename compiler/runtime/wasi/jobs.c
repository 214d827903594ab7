// The chunks of the input, one after the other: WASI has no threads.
#include "../driver/driver.h"

static Work work;
static Buffer answer;

void gg_await_turn(void) {
  // If the delivery fails, the error's report comes here again, and must find nothing to deliver.
  Text text = text_in(&answer);
  answer.bytes = 0;
  if (text.bytes > 0) work.deliver(text);
}

void gg_answer(Text text) {
  if (answer.bytes + text.bytes > CHUNK_BYTES) gg_await_turn();
  if (text.bytes > CHUNK_BYTES) work.deliver(text);
  else gg_append_bytes(&answer, text);
}

void gg_run_jobs(Work given, size_t most) {
  (void)most;
  work = given;
  gg.thread.share = SIZE_MAX;
  gg.thread.await_turn = gg_await_turn;
  for (Chunk chunk = {0}; gg_next_chunk(&chunk, 2 * CHUNK_BYTES); gg_await_turn())
    work.process(&chunk);
  work.finish();
  __builtin_unreachable();
}
