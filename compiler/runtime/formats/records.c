// Reads records one by one: lines and JSON here, and rows in read_csv.c. It checks the UTF-8 of
// all of them, well ahead and many bytes at a time.
#include "records.h"

#include <stdarg.h>
#include <stdio.h>

#include "json.h"

// In bytes: few enough to stay in a core's first-level cache until they are parsed.
#define CHECKED_AHEAD ((size_t)8 << 10)

Digits gg_digits(size_t number) {
  Digits digits;
  snprintf(digits.text, sizeof digits.text, "%zu", number);
  return digits;
}

ReadResult gg_refuse_record(RecordReader *reader, const char *message, ...) {
  va_list values;
  va_start(values, message);
  vsnprintf(reader->problem, sizeof reader->problem, message, values);
  va_end(values);
  reader->hint = hint_of(message);
  return READ_REFUSED;
}

COLD void gg_open_reader(RecordReader *reader, const Format *format) {
  *reader = (RecordReader){.format = format};
  if (input_has_header(format->mode)) {
    gg_open_columns(reader);
  } else if (input_is_json(format->mode)) {
    JsonParser *parser = reader->json = gg_new_parser(gg_fields_for(format));
    parser->in_line = input_has_records(format->mode) && !input_shares_lines(format->mode);
    parser->lenient = format->lenient;
    parser->big_ints_as_strings = format->big_ints_as_strings;
  }
}

COLD void gg_close_reader(RecordReader *reader) {
  gg_free_parser(reader->json);
  gg_close_columns(reader->columns);
  gg_release_block(reader->repaired.data);
  *reader = (RecordReader){.format = reader->format};
}

void gg_give_text(RecordReader *reader, Text text, size_t line) {
  bool repairs = reader->format->lenient;
  if (repairs && !gg_is_utf8(text)) {
    reader->repaired.bytes = 0;
    gg_put_repaired(&reader->repaired, text);
    gg_pad(&reader->repaired);
    text = text_in(&reader->repaired);
  }
  reader->text = text;
  reader->checked = repairs ? text.bytes : 0;
  reader->at = reader->column = 0;
  reader->line = line;
  reader->has_document = false;
}

// Moves past the line that `at` is in, and gives the end of its text.
static const char *finish_line(RecordReader *reader, const char *at) {
  const char *start = reader->text.data, *end = start + reader->text.bytes;
  const char *stop = *at == '\n' ? at : memchr(at, '\n', end - at);
  reader->at = (stop ? stop + 1 : end) - start;
  reader->record_line = reader->line++;
  return stop ? stop - (stop > start && stop[-1] == '\r') : end;
}

static ReadResult read_line(RecordReader *reader, Value *record) {
  if (reader->at == reader->text.bytes) return READ_END;
  const char *start = reader->text.data + reader->at;
  *record = padded_string((Text){start, finish_line(reader, start) - start});
  return READ_RECORD;
}

// `start` is on the record's first line.
static COLD ReadResult refuse_json(RecordReader *reader, const char *start) {
  const JsonParser *parser = reader->json;
  const char *text = reader->text.data, *at = parser->problem_at;
  if (parser->in_line && at > start && *at == '\n' && at[-1] == '\r') at--;
  size_t line = reader->record_line + gg_count_lines((Text){start, at - start});
  size_t column = 1 + gg_column_after((Text){text, at - text}, reader->column);
  gg_refuse_record(reader, MESSAGE_NOT_JSON, reader->format->name, gg_digits(line).text,
                   gg_digits(column).text, parser->problem);
  reader->hint = hint_of(parser->problem);
  return READ_REFUSED;
}

static COLD void warn_of_rounding(RecordReader *reader, const char *start) {
  size_t line = reader->record_line + gg_count_lines((Text){start, reader->json->rounded - start});
  char text[sizeof reader->warning - 128];
  snprintf(text, sizeof text, MESSAGE_BIG_INT_TEXT, gg_digits(line).text, reader->format->name);
  snprintf(reader->warning, sizeof reader->warning, "warning[input]: %s\n  hint: %s\n", text,
           hint_of(MESSAGE_BIG_INT));
  reader->has_warning = true;
}

static inline ReadResult conclude(RecordReader *reader, const char *start, Parsed document,
                                  Value *record) {
  if (UNLIKELY(!document.next)) return refuse_json(reader, start);
  if (UNLIKELY(reader->json->rounded) && !*reader->warning) warn_of_rounding(reader, start);
  *record = document.value;
  return READ_RECORD;
}

static ReadResult read_json_line(RecordReader *reader, Value *record) {
  JsonParser *parser = reader->json;
  while (reader->at < reader->text.bytes) {
    const char *start = reader->text.data + reader->at, *first = after_blanks(parser, start);
    while (UNLIKELY(is_blank(*first) && *first != '\n')) first++;
    if (UNLIKELY(is_json_end(parser, first))) {
      finish_line(reader, first);
      continue;
    }
    Parsed document = gg_json_document(parser, start);
    finish_line(reader, document.next ? document.next : start);
    return conclude(reader, start, document, record);
  }
  return READ_END;
}

static __attribute__((noinline)) void move_to(RecordReader *reader, const char *to) {
  const char *from = reader->text.data + reader->at;
  reader->line += gg_count_lines((Text){from, to - from});
  reader->at += to - from;
}

static COLD ReadResult read_only_document(RecordReader *reader, Value *record) {
  if (reader->has_document) return READ_END;
  reader->has_document = true;
  JsonParser *parser = reader->json;
  const char *start = reader->text.data;
  Parsed document = gg_json_blanks(parser, start) == parser->end
                        ? gg_json_refuse(parser, parser->end, JSON_EMPTY)
                        : gg_json_document(parser, start);
  reader->record_line = reader->line;
  reader->at = reader->text.bytes;
  return conclude(reader, start, document, record);
}

static COLD const char *after_line(const char *at, const char *end) {
  const char *line_end = memchr(at, '\n', end - at);
  return line_end ? line_end + 1 : end;
}

// After a bad document, the lines that are indented or start by closing a bracket are part of it.
// Gives the first other line, from the one that starts at `at`.
static COLD const char *next_document(const char *at, const char *end) {
  while (at < end && (is_blank(*at) || *at == ']' || *at == '}')) at = after_line(at, end);
  return at;
}

COLD bool gg_may_continue_document(const RecordReader *reader) {
  const char *at = reader->text.data, *end = at + reader->text.bytes;
  const char *next = next_document(at, end);
  while (at < next && memchr(" \t\r\n", *at, 4)) at++;
  return at < next || next == end;
}

COLD void gg_continue_bad_document(RecordReader *reader) {
  ASSERT(reader->at == 0);
  move_to(reader, next_document(reader->text.data, reader->text.data + reader->text.bytes));
}

static ReadResult read_next_document(RecordReader *reader, Value *record) {
  JsonParser *parser = reader->json;
  const char *start = gg_json_blanks(parser, reader->text.data + reader->at);
  move_to(reader, start);
  if (start == parser->end) return READ_END;
  reader->record_line = reader->line;
  Parsed document = gg_json_value(parser, start, parser->fields, 0);
  // A number or a word must stand apart, or `007` would be three documents.
  const char *next = document.next;
  if (next && !strchr("{[\"", *start) && next < parser->end &&
      !(*next && strchr(" \t\r\n{[\"/", *next))) {
    gg_drop(document.value);
    document = gg_json_refuse(parser, next, JSON_END);
  }
  move_to(reader, document.next ? document.next
                                : next_document(after_line(start, parser->end), parser->end));
  return conclude(reader, start, document, record);
}

static inline ReadResult read_by_mode(RecordReader *reader, Value *record) {
  switch (reader->format->mode) {
    case INPUT_LINES: return read_line(reader, record);
    case INPUT_JSON: return read_only_document(reader, record);
    case INPUT_JSONL: return read_json_line(reader, record);
    case INPUT_JSONS: return read_next_document(reader, record);
    case INPUT_CSV:
    case INPUT_TSV: return gg_read_row(reader, record);
    case INPUT_ARGS:
    case INPUT_GG:
    case INPUT_TEXT: break;
  }
  ASSERT(!"the mode has a reader of records");
  return READ_END;
}

// Reads a record without checking its UTF-8. The parsers stop at a zero that it puts after the
// text.
static ReadResult read_unchecked(RecordReader *reader, Value *record) {
  char *end = (char *)reader->text.data + reader->text.bytes, kept = *end;
  *end = 0;
  if (reader->json) {
    reader->json->end = end;
    reader->json->rounded = NULL;
  }
  ReadResult result = read_by_mode(reader, record);
  ASSERT(reader->at <= reader->text.bytes);
  *end = kept;
  return result;
}

// What was just read, from `start` on `line`, is not UTF-8.
static COLD ReadResult refuse_damaged(RecordReader *reader, size_t start, size_t line) {
  ASSERT(!reader->format->lenient && start <= reader->checked);
  line += gg_count_lines((Text){reader->text.data + start, reader->checked - start});
  reader->checked = reader->at;
  if (reader->has_warning) *reader->warning = 0;
  reader->has_warning = false;
  return gg_refuse_record(reader, bad_bytes_message(reader->format), gg_digits(line).text,
                          reader->format->name);
}

ReadResult gg_read_record(RecordReader *reader, Value *record) {
  size_t start = reader->at, line = reader->line;
  ReadResult result = read_unchecked(reader, record);
  if (LIKELY(reader->at <= reader->checked)) return result;
  size_t from = reader->checked > start ? reader->checked : start;
  size_t to = least(reader->at + CHECKED_AHEAD, reader->text.bytes);
  reader->checked = from + gg_utf8_prefix((Text){reader->text.data + from, to - from});
  if (LIKELY(reader->at <= reader->checked)) return result;
  // What is passed over after a bad document's problem does not matter.
  if (result == READ_REFUSED && input_shares_lines(reader->format->mode) &&
      reader->json->problem_at < reader->text.data + reader->checked)
    return result;
  if (result == READ_RECORD) gg_drop(*record);
  return refuse_damaged(reader, start, line);
}

void gg_pad(Buffer *buffer) {
  if (buffer->capacity - buffer->bytes <= READ_PADDING) gg_grow(buffer, READ_PADDING);
  memset(buffer->data + buffer->bytes, 0, READ_PADDING);
}
