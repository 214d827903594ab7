// For the reader of printed values: errors with a position, and string literals.
#include "io.h"

void gg_refuse(const Reader *reader, const char *problem) {
  size_t line = 1, column = 1;
  for (size_t at = 0; at < reader->at; at++) {
    if (reader->text.data[at] == '\n') {
      line++;
      column = 1;
    } else {
      column += starts_code_point(reader->text.data[at]);
    }
  }
  gg_bad_input(
      "text needs double quotes that reach Ginger, as in '\"some text\"', or `--input args`",
      "%s:%zu:%zu: not a value: %s", reader->name, line, column, problem);
}

// `text` is the inside of a literal, whose closing quote stops an escape that is cut short.
static Value unescaped(const Reader *reader, Text text) {
  Buffer buffer = {0};
  for (const char *at = text.data; at < text.data + text.bytes;) {
    if (*at != '\\') {
      put_byte(&buffer, *at++);
      continue;
    }
    int32_t code = gg_unescape(&at);
    if (code < 0 || (code >= 0xd800 && code <= 0xdfff))
      gg_refuse(reader, code < 0 ? JSON_ESCAPE : JSON_SURROGATE);
    gg_put_code_point(&buffer, code);
  }
  return gg_finish_string(&buffer);
}

// The reader is at the opening quote.
Value gg_read_string(Reader *reader) {
  Text rest = unread(reader);
  ASSERT(byte_at(reader) == '"');
  bool has_escapes = false;
  size_t end = 1;
  for (; end >= rest.bytes || rest.data[end] != '"'; end++) {
    if (UNLIKELY(end >= rest.bytes || (unsigned char)rest.data[end] < 0x20)) {
      gg_refuse(reader, JSON_OPEN_STRING);
    }
    if (UNLIKELY(rest.data[end] == '\\')) {
      has_escapes = true;
      end++;
    }
  }
  Text inside = {rest.data + 1, end - 1};
  Value string = has_escapes ? unescaped(reader, inside) : gg_string(inside);
  reader->at += end + 1;
  return string;
}
