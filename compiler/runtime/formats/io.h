// The program's input and output.
#pragma once
#include "../values/text.h"

// streams.c
void gg_flush(void);
void gg_write(Text text);
void gg_write_error(Text text); // After all that is due on stdout.

// Text that is being read, and what to call it in an error.
typedef struct {
  Text text;
  size_t at;
  const char *name;
} Reader;

// reader.c
_Noreturn void gg_refuse(const Reader *reader, const char *problem);
Value gg_read_string(Reader *reader);

// read_value.c, json_read_exact.c
Value gg_read_value(Text text, const char *name);
void gg_forget_shapes(void);

static inline int byte_at(const Reader *reader) {
  return reader->at < reader->text.bytes ? (unsigned char)reader->text.data[reader->at] : -1;
}

static inline Text unread(const Reader *reader) {
  return (Text){reader->text.data + reader->at, reader->text.bytes - reader->at};
}

#define SPELLED(number) #number
#define TOO_MANY_BRACKETS(limit) "more than " SPELLED(limit) " brackets stand inside each other"
