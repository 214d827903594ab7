// The `--input` modes.
#include <stdatomic.h>
#include <stdio.h>

#include "driver.h"
#include "../values/seq.h"

// What any thread has written to stderr so far. These change only in a chunk's turn, which comes
// once all earlier chunks are delivered.
static atomic_bool has_warned;
static atomic_size_t skips_reported;

// The skips past `MOST_SKIPS_REPORTED`. A thread adds its own to the total at the end of a chunk.
static atomic_size_t skips_unreported;
static _Thread_local size_t skips_here;

static void await_turn(void) {
  if (gg.thread.await_turn) gg.thread.await_turn();
}

void gg_skip_record(const char *wording, const char *const *words) {
  if (IS_LIBRARY) return;
  if (skips_reported < MOST_SKIPS_REPORTED) await_turn();
  if (skips_reported == MOST_SKIPS_REPORTED) {
    gg.thread.is_terse = gg_options.each;
    skips_here++;
    return;
  }
  ASSERT(skips_reported < MOST_SKIPS_REPORTED);
  gg_say(wording, words);
  gg_write_error(text_from("\n"));
  skips_reported++;
}

COLD void gg_report_skips(void) {
  size_t count = skips_reported + skips_unreported + skips_here;
  if (count == 0) return;
  gg_say(MESSAGE_SKIPPED_COUNT, WORDS(DIGITS(count), count == 1 ? "record was" : "records were"));
  gg_write_error(text_from("\n"));
}

void gg_stop_reading(void) {
  if (!gg.reader) return;
  gg_close_reader(gg.reader);
  gg_release_block(gg.reader);
  gg.reader = NULL;
}

// The end of the latest chunk whose last lines belong to a bad document. The next chunk may start
// with more of them. It is read and written only in a chunk's turn.
static PER_RUN struct {
  const Format *format;
  size_t line;
} bad_ending;

static bool skips_documents(void) {
  return gg_options.skip_errors && input_shares_lines(gg_options.input);
}

static COLD void note_bad_ending(void) {
  if (!skips_documents() || gg.reader->at < gg.reader->text.bytes) return;
  await_turn();
  bad_ending.format = gg.reader->format;
  bad_ending.line = gg.reader->line;
}

static COLD void pass_rest_of_bad_document(void) {
  if (!gg_may_continue_document(gg.reader)) return;
  await_turn();
  if (bad_ending.format != gg.reader->format || bad_ending.line != gg.reader->line) return;
  gg_continue_bad_document(gg.reader);
  note_bad_ending();
}

void gg_start_reading(const Chunk *chunk, size_t at, size_t line) {
  if (!gg.reader || gg.reader->format != chunk->format) {
    gg_stop_reading();
    gg.reader = gg_resize(NULL, sizeof *gg.reader);
    gg_open_reader(gg.reader, chunk->format);
  }
  gg_give_text(gg.reader, chunk->text, line);
  ASSERT(at <= gg.reader->text.bytes);
  gg.reader->at = at;
  gg.reader->column = chunk->column;
  if (at == 0 && skips_documents()) pass_rest_of_bad_document();
}

static void warn_once(void) {
  gg.reader->has_warning = false;
  if (!has_warned) await_turn();
  if (has_warned) return;
  gg_write_error(text_from(gg.reader->warning));
  has_warned = true;
}

Value gg_next_record(void) {
  for (Value record;;) {
    ReadResult result = gg_read_record(gg.reader, &record);
    if (UNLIKELY(gg.reader->has_warning)) warn_once();
    if (LIKELY(result == READ_RECORD)) return record;
    if (result == READ_END) break;
    if (!gg_options.skip_errors) gg_bad_input(gg.reader->hint, "%s", gg.reader->problem);
    gg_skip_record(MESSAGE_SKIPPED_INPUT, WORDS(gg.reader->problem));
    note_bad_ending();
  }
  if (skips_here) skips_unreported += skips_here;
  skips_here = 0;
  return GG_UNSET;
}

// Without `--each`, one thread reads all.
static PER_RUN Chunk chunk;

void gg_rewind_input(void) {
  discard_buffer(&chunk.store);
  bad_ending.format = NULL;
  gg_rewind_chunks();
}

static Value next_element(Value unused) {
  Value record;
  while (!gg.reader || (record = gg_next_record()) == GG_UNSET) {
    if (!gg_next_chunk(&chunk, 2 * CHUNK_BYTES)) return GG_NIL;
    gg_start_reading(&chunk, 0, chunk.line);
  }
  return make_two(TAG_CONS, record, lazy_list(next_element, unused));
}

// Bytes that are not UTF-8 become U+FFFD, as they do in Node's arguments.
Value gg_repaired_string(Text text) {
  Buffer repaired = {0};
  gg_put_repaired(&repaired, text);
  return gg_finish_string(&repaired);
}

static Value whole_text(void) {
  bool is_sound = gg_is_utf8(chunk.text);
  if (is_sound || gg_options.lenient) {
    if (chunk.format->had_crs) replace_bytes((char *)chunk.text.data, chunk.text.bytes, '\n', '\r');
    return (is_sound ? gg_string : gg_repaired_string)(chunk.text);
  }
  size_t line = chunk.line + gg_count_lines((Text){chunk.text.data, gg_utf8_prefix(chunk.text)});
  gg_fail_input(bad_bytes_message(chunk.format), WORDS(DIGITS(line), chunk.format->name));
}

// For a mode that has no records: makes the one file the chunk.
static void take_only_file(void) {
  static const char *const modes[] = {INPUT_MODES};
  if (gg_operand_count > 1)
    gg_fail_input(MESSAGE_ONE_FILE,
                  WORDS(modes[gg_options.input], DIGITS(gg_operand_count), RECORD_MODES_IN_WORDS));
  gg_next_chunk(&chunk, SIZE_MAX);
}

static Value whole_document(void) {
  gg_start_reading(&chunk, 0, chunk.line);
  Value document = gg_next_record();
  ASSERT(document != GG_UNSET);
  return document;
}

static Value read_whole(Value (*read_chunk)(void)) {
  take_only_file();
  Value value = read_chunk();
  if (!IS_LIBRARY) gg_stop_reading();
  gg_empty_buffer(&chunk.store);
  return value;
}

static Value read_printed_value(void) {
  Value text = read_whole(whole_text), value = gg_read_value(text_of(text), chunk.format->name);
  drop(text);
  return value;
}

static Value argument_string(size_t index) {
  return gg_repaired_string(text_from(gg_operands[index]));
}

static Value argument_value(size_t index) {
  char name[32];
  snprintf(name, sizeof name, "argument %zu", index + 1);
  Value string = argument_string(index), value = gg_read_value(text_of(string), name);
  drop(string);
  return value;
}

static Value argument_values(void) {
  size_t count = gg_operand_count;
  if (count < 2) return count ? argument_value(0) : GG_UNIT;
  Cell *tuple = allocate(TAG_TUPLE, count);
  for (size_t at = 0; at < count; at++) tuple->field[at] = argument_value(at);
  return (Value)tuple;
}

static Value argument_strings(void) {
  ListBuilder strings = {GG_NIL, NULL};
  for (size_t at = 0; at < gg_operand_count; at++) add_element(&strings, argument_string(at));
  return strings.list;
}

COLD Value gg_read_input(void) {
  // With no mode, the operands are the input.
  if (gg_options.input < 0) return argument_values();
  switch ((InputChoice)gg_options.input) {
    case INPUT_ARGS: return argument_strings();
    case INPUT_GG: return read_printed_value();
    case INPUT_TEXT: return read_whole(whole_text);
    case INPUT_JSON: return read_whole(whole_document);
    case INPUT_LINES:
    case INPUT_JSONL:
    case INPUT_JSONS:
    case INPUT_CSV:
    case INPUT_TSV: break;
  }
  ASSERT(input_has_records(gg_options.input));
  return lazy_list(next_element, GG_UNIT);
}
