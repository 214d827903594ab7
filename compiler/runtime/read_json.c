// Reads JSON. It accepts exactly what vm/formats/json-read.ts does.
#include "io.h"
#include "map.h"

static inline void hold(Value value) {
  RESERVE(gg.json.held, gg.json.count, gg.json.capacity);
  gg.json.held[gg.json.count++] = value;
}

void gg_forget_shapes(void) {
  for (size_t at = 0; at < CACHED_SHAPES; at++) {
    if (gg.json.shapes[at]) drop(gg.json.shapes[at]);
    gg.json.shapes[at] = 0;
  }
}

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
  add_element(&elements, read_any(reader, depth));
  hold(elements.list);
  while (accept(reader, ',')) add_element(&elements, read_any(reader, depth));
  if (!accept(reader, ']')) gg_refuse(reader, "expected `,` or `]`");
  return gg.json.held[--gg.json.count];
}

// The reader is at the opening quote of an object's first key.
static Value *cached_shape(const Reader *reader, int depth) {
  Text rest = unread(reader);
  size_t hash = depth;
  for (size_t at = 1; at < rest.bytes && at < 16 && rest.data[at] != '"'; at++)
    hash = 31 * hash + (unsigned char)rest.data[at];
  return &gg.json.shapes[hash % CACHED_SHAPES];
}

// Passes over a string that spells `key` with no escape. The reader is at its opening quote.
static inline bool accept_key(Reader *reader, Value key) {
  Text rest = unread(reader), text = text_of(key);
  if (rest.bytes < text.bytes + 2 || rest.data[text.bytes + 1] != '"') return false;
  for (size_t at = 0; at < text.bytes; at++) {
    char byte = text.data[at];
    if (rest.data[at + 1] != byte || (unsigned char)byte < 0x20 || byte == '"' || byte == '\\')
      return false;
  }
  reader->at += text.bytes + 2;
  return true;
}

// Takes over a shape, and its keys and their values in turn.
static Value record_of(Value shape, const Value *parts, size_t size) {
  Record *record = (Record *)allocate(TAG_RECORD, size + 1);
  record->shape = shape;
  for (size_t slot = 0; slot < size; slot++) {
    drop(parts[2 * slot]);
    record->values[slot] = parts[2 * slot + 1];
  }
  return (Value)record;
}

static Value read_object(Reader *reader, int depth) {
  if (accept(reader, '}')) return gg_map_of(NULL, 0);
  Value *cached = cached_shape(reader, depth), shape = *cached ? retain(*cached) : GG_UNIT;
  size_t expected = *cached ? size_of(cell_of(shape)) / 2 : 0, matched = 0, size = 0;
  hold(shape);
  do {
    if (peek(reader) != '"') gg_refuse(reader, "expected a key in double quotes");
    bool matches = size < expected && accept_key(reader, cell_of(shape)->field[size]);
    hold(matches ? retain(cell_of(shape)->field[size]) : gg_read_string(reader));
    if (!accept(reader, ':')) gg_refuse(reader, "expected `:`");
    hold(read_any(reader, depth));
    matched += matches;
    size++;
  } while (accept(reader, ','));
  if (!accept(reader, '}')) gg_refuse(reader, "expected `,` or `}`");
  gg.json.count -= 2 * size + 1;
  const Value *parts = gg.json.held + gg.json.count + 1;
  if (matched == size && size == expected) return record_of(shape, parts, size);
  drop(shape);
  Value map = gg_map_of(parts, 2 * size);
  if (has_tag(map, TAG_RECORD)) {
    if (*cached) drop(*cached);
    *cached = retain(((Record *)map)->shape);
  }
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

static Value read_document(Reader *reader) {
  hold(read_any(reader, 0));
  if (peek(reader) >= 0) gg_refuse(reader, "expected the end");
  return gg.json.held[--gg.json.count];
}

Value gg_read_json(Text text, size_t first_line) {
  return read_document(&(Reader){text, 0, "stdin", first_line, true, NO_SITE, NULL});
}

// Gives `GG_UNSET` for bad JSON if it `has_default`.
Value gg_parse_json(Site site, Value string, int64_t has_default) {
  jmp_buf escape;
  Reader reader = {text_of(string), 0, NULL, 1, true, site, has_default ? &escape : NULL};
  if (setjmp(escape) == 0) return read_document(&reader);
  while (gg.json.count > 0) drop(gg.json.held[--gg.json.count]);
  return GG_UNSET;
}
