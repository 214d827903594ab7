// What the readers of the record modes share.
#pragma once
#include "fields.h"

// A number as the text that a `%s` of a message takes.
typedef struct {
  char text[24];
} Digits;

// records.c
COLD Digits gg_digits(size_t number);
// `message` is a `MESSAGE_…`: two formats, of the problem and of its hint. Only the first has
// values.
COLD ReadResult gg_refuse_record(RecordReader *reader, const char *message, ...);

// read_csv.c
void gg_open_columns(RecordReader *reader);
void gg_close_columns(struct Columns *columns);
ReadResult gg_read_row(RecordReader *reader, Value *record);

static inline const char *hint_of(const char *message) {
  const char *hint = message + strlen(message) + 1;
  return *hint ? hint : NULL;
}

// Whether the text is UTF-8, or may be repaired.
static inline bool is_readable(const Format *format, Text text) {
  return format->lenient || gg_is_utf8(text);
}

static inline const char *bad_bytes_message(const Format *format) {
  return format->is_utf16 ? MESSAGE_NOT_UTF16 : MESSAGE_NOT_UTF8;
}
