// The library's two functions, which the build renames after the program.
#include <locale.h>
#include <stdlib.h>

#include "float_mode.h"
#include "library.h"

// A heap that one large call has grown by more than this is not kept for the small ones that
// follow. Where memory is scarce the smaller bound holds, or idle threads would starve the others.
#define KEPT_GROWTH (8 * MEBIBYTE)
#define KEPT_GROWTH_IF_SCARCE ((size_t)256 << 10)

static _Thread_local struct {
  bool has_finished;
  const char *file; // With `line`, the record that caused a failure.
  size_t line;
  int status;
  size_t prepared_bytes; // What the heap held when the modules had been evaluated.
} call;

void gg_finish(void) {
  call.has_finished = true;
  gg_escape();
}

void gg_exit_failing(const char *file, size_t line) {
  call.file = file;
  call.line = line;
  gg_escape();
}

void gg_check_leaks(void) {} // Every heap is freed as a whole.

// The host chooses the threads, so the records of one call take turns.
static _Thread_local Work work;
static _Thread_local Chunk records;

void gg_await_turn(void) {}

void gg_answer(Text text) { work.deliver(text); }

void gg_run_jobs(Work given, size_t jobs) {
  (void)jobs;
  work = given;
  while (gg_next_chunk(&records, 2 * CHUNK_BYTES)) work.process(&records);
  work.finish();
  __builtin_unreachable();
}

static void prepare(void) {
  if (gg.stage == STAGE_PREPARED) return;
  gg_prepare(true);
  call.prepared_bytes = gg.heap.used;
}

static void run_program(void *unused) {
  (void)unused;
  gg_configure();
  if (gg_options.each) {
    prepare();
    gg_run_each();
  }
  Value input = gg_read_input();
  prepare();
  gg_write_result(gg_main(input));
}

static bool is_heap_too_large_to_keep(void) {
  size_t usual = 2 * call.prepared_bytes;
  if (LIKELY(gg.heap.used <= usual + KEPT_GROWTH_IF_SCARCE)) return false;
  return gg.heap.used > usual + KEPT_GROWTH || gg_is_memory_scarce();
}

static void run(void) {
  call.has_finished = false;
  call.file = NULL;
  gg.thread.is_terse = false;
  gg.thread.share = SIZE_MAX;
  bool has_failed = !gg_attempt(run_program, NULL) && !call.has_finished;
  call.status = has_failed ? failure_status() : 0;
  if (has_failed) gg_report_to_output(call.file, call.line);
  discard_buffer(&records.store);
  if (gg_options.each) gg_rewind_each();
  gg_rewind_input();
  if (has_failed) gg_recover();
  if (is_heap_too_large_to_keep()) {
    gg_give_up_heap();
    gg_start_heap();
  }
  gg.line.bytes = 0;
  if (gg.writer && output_writes_table(gg.writer->mode)) gg_stop_writing();
  // A reader of JSON remembers shapes, and making one would be much of a small call.
  bool can_read_again = gg_options.input == INPUT_JSON || gg_options.each;
  if (gg.reader && (!can_read_again || input_has_header(gg.reader->format->mode)))
    gg_stop_reading();
}

// For a call that cannot start.
static Buffer report_of(const char *message) {
  char *text = strdup(message);
  return (Buffer){text, text ? strlen(text) : 0, 0};
}

static int answer(Text input, Buffer *output) {
  if (!gg_begin_call()) {
    *output = report_of("error[limit]: the library was called from one of its own calls of C\n");
    return 1;
  }
  // Floats are read and written by C's library, which must not heed the host's decimal comma.
  locale_t plain = newlocale(LC_ALL_MASK, "C", NULL), hosts_locale = uselocale(plain);
  FloatMode hosts_mode = float_mode();
  change_float_mode(hosts_mode, default_float_mode(hosts_mode));
  gg_open_streams(input);
  bool has_run = gg_statics && gg_run_on_own_stack(run);
  change_float_mode(float_mode(), hosts_mode);
  *output = has_run ? gg_take_output() : report_of("error[limit]: the program ran out of memory\n");
  uselocale(hosts_locale);
  if (plain) freelocale(plain);
  gg_end_call();
  return has_run && output->data ? call.status : 1;
}

__attribute__((visibility("default"))) int gg_library_run(const char *input, size_t size,
                                                          char **output, size_t *output_size) {
  Buffer written;
  int status = answer((Text){input ? input : "", input ? size : 0}, &written);
  if (output_size) *output_size = written.bytes;
  if (output) *output = written.data;
  else free(written.data);
  return status;
}

__attribute__((visibility("default"))) void gg_library_free(char *output) { free(output); }
