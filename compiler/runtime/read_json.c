// Reads JSON. It accepts exactly what vm/formats/json-read.ts does.
#include "io.h"
#include "seq.h"

static inline int peek(Reader *reader) {
  for (;; reader->at++) {
    int byte = byte_at(reader);
    if (byte != ' ' && byte != '\n' && byte != '\r' && byte != '\t') return byte;
  }
}

static inline bool accept(Reader *reader, char byte) {
  bool found = peek(reader) == byte;
  reader->at += found;
  return found;
}

static bool accept_word(Reader *reader, const char *word) {
  Text rest = unread(reader);
  bool found = rest.bytes >= strlen(word) && memcmp(rest.data, word, strlen(word)) == 0;
  if (found) reader->at += strlen(word);
  return found;
}

static Value read_scalar(Reader *reader) {
  Text text = unread(reader);
  text.bytes = gg_scan_number(text);
  if (text.bytes == 0) {
    if (accept_word(reader, "true")) return GG_TRUE;
    if (accept_word(reader, "false")) return GG_FALSE;
    if (accept_word(reader, "null")) return GG_UNIT;
    gg_refuse(reader, "expected a value");
  }
  // In JSON, a number that starts with 0 has no more digits.
  size_t first = text.data[0] == '-';
  if (text.data[first] == '0' && first + 1 < text.bytes && is_digit(text.data[first + 1]))
    text.bytes = first + 1;
  Value number = gg_parse_number(text, true);
  if (number == GG_UNSET) gg_refuse(reader, "the number is too large for a float");
  reader->at += text.bytes;
  return number;
}

static Value read_any(Reader *reader, int depth);

static Value read_array(Reader *reader, int depth) {
  ListBuilder elements = {GG_NIL, NULL};
  if (accept(reader, ']')) return GG_NIL;
  do add_element(&elements, read_any(reader, depth));
  while (accept(reader, ','));
  if (!accept(reader, ']')) gg_refuse(reader, "expected `,` or `]`");
  return elements.list;
}

static Value read_object(Reader *reader, int depth) {
  Value map = GG_EMPTY_MAP;
  if (accept(reader, '}')) return map;
  do {
    if (peek(reader) != '"') gg_refuse(reader, "expected a key in double quotes");
    Value key = gg_read_string(reader);
    if (!accept(reader, ':')) gg_refuse(reader, "expected `:`");
    map = gg_put(NO_SITE, map, key, read_any(reader, depth));
  } while (accept(reader, ','));
  if (!accept(reader, '}')) gg_refuse(reader, "expected `,` or `}`");
  return map;
}

static Value read_any(Reader *reader, int depth) {
  int first = peek(reader);
  if (first == '"') return gg_read_string(reader);
  if (first != '[' && first != '{') return read_scalar(reader);
  if (depth >= MAX_JSON_NESTING) gg_refuse(reader, TOO_MANY_BRACKETS(MAX_JSON_NESTING));
  reader->at++;
  return (first == '[' ? read_array : read_object)(reader, depth + 1);
}

Value gg_read_json(Text text, size_t first_line) {
  Reader reader = {text, 0, "stdin", first_line, true};
  Value value = read_any(&reader, 0);
  if (peek(&reader) >= 0) gg_refuse(&reader, "expected the end");
  return value;
}
