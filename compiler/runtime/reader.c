// What the readers of values and of JSON share: errors with a position, and string literals.
#include <stdio.h>

#include "io.h"

void gg_refuse(const Reader *reader, const char *problem) {
  if (reader->escape) longjmp(*reader->escape, 1);
  size_t line = reader->first_line, column = 1;
  for (size_t at = 0; at < reader->at; at++) {
    if (reader->text.data[at] == '\n') line++, column = 1;
    else column += starts_code_point(reader->text.data[at]);
  }
  if (!reader->name) {
    // A fault is its code, its text and its hint, with a zero after each.
    char fault[256];
    snprintf(fault, sizeof fault,
             "range%cthe string is not valid JSON at line %zu, column %zu: %s%c", 0, line, column,
             problem, 0);
    gg_fail(reader->site, fault, 0, 0);
  }
  if (reader->is_json) {
    gg_bad_input(NULL, "stdin is not valid JSON at line %zu, column %zu: %s", line, column,
                 problem);
  }
  gg_bad_input(
      "text needs double quotes that reach Ginger, as in '\"some text\"', or `--input args`",
      "%s:%zu:%zu: not a value: %s", reader->name, line, column, problem);
}

// The unit of the `\uXXXX` at `at`, or -1.
static int32_t escaped_unit(Text text, size_t at) {
  if (at + 6 > text.bytes || text.data[at] != '\\' || text.data[at + 1] != 'u') return -1;
  int32_t unit = 0;
  for (size_t digit = at + 2; digit < at + 6; digit++) {
    char byte = text.data[digit], letter = byte | 0x20;
    if (!is_digit(byte) && (letter < 'a' || letter > 'f')) return -1;
    unit = unit << 4 | (is_digit(byte) ? byte - '0' : letter - 'a' + 10);
  }
  return unit;
}

static _Noreturn void refuse_escape(const Reader *reader, Buffer *buffer, const char *problem) {
  gg_release_block(buffer->data);
  gg_refuse(reader, problem);
}

static Value unescaped(const Reader *reader, Text text) {
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  Buffer buffer = {0};
  for (size_t at = 0; at < text.bytes; at++) {
    if (text.data[at] != '\\') {
      put_byte(&buffer, text.data[at]);
      continue;
    }
    const char *known = memchr(letters, text.data[at + 1], sizeof letters - 1);
    int32_t code = known ? meanings[known - letters] : escaped_unit(text, at);
    if (code < 0) refuse_escape(reader, &buffer, "the string has an unknown escape");
    at += known ? 1 : 5;
    if (code >= 0xd800 && code <= 0xdfff) {
      int32_t low = escaped_unit(text, at + 1);
      if (code >= 0xdc00 || low < 0xdc00 || low > 0xdfff)
        refuse_escape(reader, &buffer, "the string has half of a surrogate pair");
      code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
      at += 6;
    }
    gg_put_code_point(&buffer, code);
  }
  return gg_finish_string(&buffer);
}

// The reader is at the opening quote.
Value gg_read_string(Reader *reader) {
  Text rest = unread(reader);
  bool has_escapes = false;
  size_t end = 1;
  for (; end >= rest.bytes || rest.data[end] != '"'; end++) {
    if (UNLIKELY(end >= rest.bytes || (unsigned char)rest.data[end] < 0x20)) {
      gg_refuse(reader, "the string has a control character, or no closing quote");
    }
    if (UNLIKELY(rest.data[end] == '\\')) has_escapes = true, end++;
  }
  Text inside = {rest.data + 1, end - 1};
  Value string = has_escapes ? unescaped(reader, inside) : gg_string(inside);
  reader->at += end + 1;
  return string;
}
