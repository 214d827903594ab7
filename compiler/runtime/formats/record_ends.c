// Finds where records end, without parsing them, so that text can be cut into chunks for jobs.
#include "formats.h"
#include "../values/vectors.h"

size_t gg_count_lines(Text text) {
  size_t count = 0, at = 0;
  while (at + VECTOR <= text.bytes) {
    // Fifteen rounds keep the sum of all sixteen counts within a byte.
    Marks counts = {0};
    for (int round = 0; round < 15 && at + VECTOR <= text.bytes; round++, at += VECTOR)
      counts -= bytes_at(text.data + at) == '\n';
    count += (((Halves)counts)[0] + ((Halves)counts)[1]) * 0x0101010101010101 >> 56;
  }
  for (; at < text.bytes; at++) count += text.data[at] == '\n';
  return count;
}

// The offset after the last LF from `from` up to `to`, or else `otherwise`.
static size_t after_last_line(Text text, size_t from, size_t to, size_t otherwise) {
  const char *end = memrchr(text.data + from, '\n', to - from);
  return end ? (size_t)(end + 1 - text.data) : otherwise;
}

size_t gg_column_after(Text text, size_t column) {
  size_t start = after_last_line(text, 0, text.bytes, 0);
  Text line = {text.data + start, text.bytes - start};
  Text sound = {line.data, gg_utf8_prefix(line)};
  column = (start ? 0 : column) + gg_count_code_points(sound);
  // Bad bytes take as many columns as the U+FFFDs that would replace them.
  for (size_t at = sound.bytes; at < line.bytes; column++) gg_decode(line, &at);
  return column;
}

enum { OUTSIDE, IN_STRING, AFTER_QUOTE, IN_REST_OF_LINE, IN_BLOCK_COMMENT };

// A quote opens a cell only at its start. After text behind a closing quote, the line is a bad row.
static size_t whole_rows(char separator, Text text, Scan *scan) {
  size_t whole = 0;
  for (size_t at = scan->at; at < text.bytes; at++) {
    if (scan->inside == AFTER_QUOTE) {
      char byte = text.data[at];
      scan->inside = byte == '"' ? IN_STRING : byte == separator ? OUTSIDE : IN_REST_OF_LINE;
      at -= scan->inside == IN_REST_OF_LINE;
      continue;
    }
    const char *found =
        memchr(text.data + at, scan->inside == IN_REST_OF_LINE ? '\n' : '"', text.bytes - at);
    size_t stop = found ? (size_t)(found - text.data) : text.bytes;
    if (scan->inside == OUTSIDE) whole = after_last_line(text, at, stop, whole);
    if (!found) break;
    if (scan->inside == IN_STRING) scan->inside = AFTER_QUOTE;
    else if (scan->inside == IN_REST_OF_LINE) {
      scan->inside = OUTSIDE;
      whole = stop + 1;
    } else if (stop == 0 || found[-1] == separator || found[-1] == '\n') scan->inside = IN_STRING;
    at = stop;
  }
  scan->at = text.bytes;
  return whole;
}

// Whether a `//` stands outside the strings of the line that ends before `end`.
static bool ends_in_comment(Text text, size_t end) {
  bool in_string = false;
  for (size_t at = after_last_line(text, 0, end - 1, 0); at + 1 < end; at++) {
    char byte = text.data[at];
    if (byte == '"') in_string = !in_string;
    else if (in_string) at += byte == '\\';
    else if (byte == '/' && text.data[at + 1] == '/') return true;
  }
  return false;
}

// The start of the last line that opens a bracket right after a line that closes one, or 0. No
// string spans lines and no comma stands between the two, so a new document must start there.
static size_t last_sure_start(bool lenient, Text text, size_t from) {
  for (size_t start = text.bytes; (start = after_last_line(text, from, start - 1, 0)) > from + 2;) {
    char last = text.data[start - 2 - (text.data[start - 2] == '\r')];
    bool is_between = (text.data[start] | 0x20) == '{' && (last | 0x20) == '}';
    if (is_between && !(lenient && ends_in_comment(text, start))) return start;
  }
  return 0;
}

// Follows strings, comments and the depth of brackets, and gives the last end of a value or of a
// line that is outside them all.
static size_t whole_documents(const Format *format, Text text, Scan *scan) {
  bool lenient = format->lenient;
  size_t whole = 0, at = scan->at;
  if (at == text.bytes) return 0;
  bool may_be_comment = scan->inside == IN_BLOCK_COMMENT ||
                        (lenient && memmem(text.data + at, text.bytes - at, "/*", 2));
  if (!may_be_comment && (whole = last_sure_start(lenient, text, at)))
    *scan = (Scan){at = whole, 0, OUTSIDE};
  for (; at < text.bytes; at++) {
    char byte = text.data[at];
    // What a backslash, a star or a slash means depends on the byte after it, so wait for that.
    bool is_first_of_two = scan->inside == IN_STRING          ? byte == '\\'
                           : scan->inside == IN_BLOCK_COMMENT ? byte == '*'
                                                              : byte == '/' && lenient;
    if (is_first_of_two && at + 1 == text.bytes) break;
    char next = is_first_of_two ? text.data[at + 1] : 0;
    bool ends = false;
    if (scan->inside == IN_BLOCK_COMMENT) {
      if (next == '/') {
        scan->inside = OUTSIDE;
        at++;
      }
    } else if (byte == '\n' || byte == (scan->inside == IN_STRING ? '"'
                                        : scan->inside            ? '\r'
                                                                  : '\n')) {
      scan->inside = OUTSIDE;
      ends = true;
    } else if (scan->inside != OUTSIDE) {
      at += next == '"' || next == '\\' ? scan->inside == IN_STRING : 0;
    } else if (next == '/' || next == '*') {
      scan->inside = next == '/' ? IN_REST_OF_LINE : IN_BLOCK_COMMENT;
      at++;
    } else if (byte == '"') {
      scan->inside = IN_STRING;
    } else if ((byte | 0x20) == '{') {
      scan->depth++;
    } else if ((byte | 0x20) == '}' && scan->depth > 0) {
      scan->depth--;
      ends = true;
    }
    // A bad document is skipped with the rest of its line, so a line must then stay in one chunk.
    if (ends && scan->depth == 0 && (byte == '\n' || !format->skip_errors)) whole = at + 1;
  }
  scan->at = at;
  return whole;
}

static size_t whole_lines(Text text, Scan *scan) {
  size_t whole = after_last_line(text, scan->at, text.bytes, 0);
  scan->at = text.bytes;
  return whole;
}

size_t gg_whole_records(const Format *format, Text text, Scan *scan) {
  ASSERT(input_has_records(format->mode) && scan->at <= text.bytes);
  switch (format->mode) {
    case INPUT_LINES:
    case INPUT_JSONL: return whole_lines(text, scan);
    case INPUT_JSONS: return whole_documents(format, text, scan);
    case INPUT_CSV:
    case INPUT_TSV: return whole_rows(format->separator, text, scan);
    case INPUT_ARGS:
    case INPUT_GG:
    case INPUT_TEXT:
    case INPUT_JSON: break;
  }
  return 0;
}
