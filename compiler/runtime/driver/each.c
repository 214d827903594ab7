// `--each`: reads the records of a chunk, runs the program on each, and formats the results.
#include <stdatomic.h>

#include "driver.h"
#include "../values/seq.h"
#include "../os/system.h"

// The writer that made the first row of a table, with a header that belongs to no heap.
static PER_RUN Writer first_writer;
static PER_RUN atomic_bool has_first_row;

// The elements so far, where the mode writes the list as one value: whole, or not at all.
static PER_RUN Buffer whole_list;

static _Thread_local bool is_in_record;

static bool writes_one_list(void) { return output_writes_one_list(gg_options.output); }

static void publish_first_row(const Writer *writer) {
  ASSERT(writer->has_rows && !has_first_row);
  first_writer = *writer;
  first_writer.header = (Buffer){0};
  gg_append_bytes(&first_writer.header, text_in(&writer->header));
  has_first_row = true;
}

static void put_element(Value value) {
  Writer *writer = gg_writer();
  if (UNLIKELY(waits_for_first_row(writer))) {
    if (!has_first_row) gg_await_turn();
    if (has_first_row) gg_copy_writer(writer, &first_writer);
  }
  if (writes_one_list()) gg_put_list_element(writer, &gg.line, value);
  else gg_put_line(writer, &gg.line, value);
  drop(value);
}

// Hands on what `put_element` has gathered. An error before that discards it, even a table's
// header.
static void send_elements(void) {
  if (UNLIKELY(output_writes_table(gg_options.output) && !has_first_row && gg_writer()->has_rows))
    publish_first_row(gg_writer());
  gg_answer(text_in(&gg.line));
  gg.line.bytes = 0;
}

static void write_element(Value value) {
  put_element(value);
  send_elements();
}

static void write_list(Value list) {
  gg_for_elements(list, gg_options.skip_errors ? put_element : write_element);
  send_elements();
}

void gg_prepare(bool is_first) {
  if (gg.stage == STAGE_PREPARED) return;
  if (gg_settings.has_modules) {
    gg.thread.is_muted = !is_first;
    gg.stage = STAGE_PREPARING;
    gg_main(GG_UNIT);
    gg.thread.is_muted = false;
  }
  gg.stage = STAGE_PREPARED;
}

static void run_records(void *unused) {
  (void)unused;
  for (Value record; (record = gg_next_record()) != GG_UNSET;) {
    is_in_record = true;
    Value result = gg_main(record);
    if (gg_options.flatten && kind_of(result) == KIND_LIST) write_list(result);
    else if (result != GG_UNIT) write_element(result);
    is_in_record = false;
  }
}

static void skip_failed_record(const char *file) {
  Failure *failure = &gg.thread.failure;
  gg.line.bytes = 0;
  put_text(&gg.line, failure->message);
  put_byte(&gg.line, 0);
  gg_skip_record(MESSAGE_SKIPPED_RECORD, WORDS(DIGITS(gg.reader->record_line), file, gg.line.data));
  gg.line.bytes = 0;
  if (!has_first_row && output_writes_table(gg_options.output)) gg_stop_writing();
}

static void process(const Chunk *chunk) {
  const char *file = chunk->format->name;
  gg_prepare(false);
  gg_start_reading(chunk, 0, chunk->line);
  while (!gg_attempt(run_records, NULL)) {
    if (!is_in_record) gg_exit_failing(NULL, 0);
    if (!gg_options.skip_errors || strcmp(gg.thread.failure.code, "limit") == 0)
      gg_exit_failing(file, gg.reader->record_line);
    is_in_record = false;
    skip_failed_record(file);
    size_t at = gg.reader->at, line = gg.reader->line;
    if (gg_recover()) continue;
    gg_prepare(false);
    gg_start_reading(chunk, at, line);
  }
  // A heap that has outgrown its share is given up, since another thread may need as much next.
  if (gg.heap.used <= gg.thread.share || gg.heap.loans) return;
  gg_give_up_heap();
  gg_start_heap();
}

static void deliver(Text answer) {
  if (writes_one_list()) gg_append_bytes(&whole_list, answer);
  else gg_write_out(answer);
}

static void finish(void) {
  if (writes_one_list()) {
    Text all = text_in(&whole_list);
    size_t start = least(strlen(gg_list_separator(gg_options.output)), all.bytes);
    gg_write(text_from("["));
    gg_write((Text){all.data + start, all.bytes - start});
    gg_write(text_from("]\n"));
  }
  gg_finish();
}

void gg_run_each(void) {
  ASSERT(input_has_records(gg_options.input));
  gg_prepare(true);
  size_t jobs = gg_options.jobs ? (size_t)gg_options.jobs : gg_core_count();
  // Every heap would compute a module's lazy list again, and so repeat its traces.
  if (gg_settings.defers_traces) jobs = 1;
  // A C function may keep state, such as the buffer of its result.
  if (gg_settings.calls_c) jobs = 1;
  gg_run_jobs((Work){process, deliver, gg_check_leaks, finish}, jobs);
}

void gg_rewind_each(void) {
  discard_buffer(&first_writer.header);
  discard_buffer(&whole_list);
  has_first_row = is_in_record = false;
}
