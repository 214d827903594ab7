// Reads JSON objects, either whole or with only the fields that the program reads. Both ways are
// quickest for an object that has the same keys as an earlier one.
#include "json.h"
#include "../values/map.h"

// Reads a key and its colon, and gives the start of the value.
static const char *read_key(JsonParser *parser, const char *at, Text *key) {
  if (*at != '"') return gg_json_expected(parser, at, JSON_KEY).next;
  if (!(at = gg_json_text(parser, at, key))) return NULL;
  at = after_blanks(parser, at);
  return *at == ':' ? after_blanks(parser, at + 1) : gg_json_expected(parser, at, JSON_COLON).next;
}

static inline void hold(JsonParser *parser, Value value) {
  RESERVE(parser->held.items, parser->held.count, parser->held.capacity);
  parser->held.items[parser->held.count++] = value;
}

// The place in the cache for objects at this depth whose first key starts with the same bytes.
static inline Value *cached_shape(JsonParser *parser, const char *first_key, int depth) {
  size_t bytes = least(first_mark(bytes_at(first_key + 1) == '"'), 7);
  uint64_t start = word_at(first_key) << 8 * (7 - bytes);
  return &parser->shapes[(start + depth) * 0x9e3779b97f4a7c15 >> 56];
}

// What follows `"key":`, if that is at `at`. The key is a short string that needs no escape.
static inline const char *after_key(const char *at, Value key) {
  const ShortString *known = (const ShortString *)key;
  if (*at++ != '"') return NULL;
  size_t from = 0, bytes = known->bytes;
  for (; from + 8 <= bytes; from += 8) {
    if (word_at(at + from) != word_at(known->data + from)) return NULL;
  }
  uint64_t kept = ~(UINT64_MAX << 8 * (bytes - from));
  if (kept && (word_at(at + from) & kept) != word_at(known->data + from)) return NULL;
  return memcmp(at + bytes, "\":", 2) == 0 ? at + bytes + 2 : NULL;
}

// The cached shape predicts each key. One that it predicts rightly needs no string of its own, and
// is held as `GG_UNSET` until the object ends.
Parsed gg_whole_object(JsonParser *parser, const char *at, int depth) {
  if (*(at = after_blanks(parser, at)) == '}') return (Parsed){at + 1, gg_map_of(NULL, 0)};
  Value *cached = cached_shape(parser, at, depth), shape = *cached ? retain(*cached) : 0;
  size_t expected = shape ? size_of(cell_of(shape)) / 2 : 0, matched = 0, size = 0;
  size_t base = parser->held.count;
  bool has_escapes = false;
  for (Step step = {at, false}; (at = step.next) && !step.is_closed; size++) {
    Value key = GG_UNSET;
    const char *value = size < expected ? after_key(at, cell_of(shape)->field[size]) : NULL;
    if (LIKELY(value)) {
      matched++;
      at = after_blanks(parser, value);
    } else {
      Text text;
      if (!(at = read_key(parser, at, &text))) break;
      has_escapes |= text.data == parser->scratch.data;
      key = gg_string(text);
    }
    Parsed part = gg_json_value(parser, at, NULL, depth);
    hold(parser, key);
    hold(parser, part.value);
    step = part.next ? next_step(parser, part.next, '}') : (Step){NULL, true};
  }
  ASSERT(parser->held.count == base + 2 * size);
  parser->held.count = base;
  Value *parts = size ? parser->held.items + base : NULL, map = 0;
  if (LIKELY(at && matched == size && size == expected)) {
    Record *record = (Record *)allocate(TAG_RECORD, size + 1);
    record->shape = shape;
    for (size_t slot = 0; slot < size; slot++) record->values[slot] = parts[2 * slot + 1];
    return (Parsed){at, (Value)record};
  }
  for (size_t slot = 0; slot < size; slot++) {
    if (!at) {
      gg_drop(parts[2 * slot]);
      gg_drop(parts[2 * slot + 1]);
    } else if (parts[2 * slot] == GG_UNSET) {
      parts[2 * slot] = retain(cell_of(shape)->field[slot]);
    }
  }
  gg_drop(shape);
  if (at && has_tag(map = gg_map_of(parts, 2 * size), TAG_RECORD) && !has_escapes) {
    gg_drop(*cached);
    *cached = retain(((Record *)map)->shape);
  }
  return (Parsed){at, map};
}

// Whether the text at `at` starts with `spelling`, which it never does if that is still empty.
static inline bool is_spelt(const char *at, const Spelling *spelling) {
  size_t same = first_mark(bytes_at(at) != bytes_at(spelling->text));
  if (same == VECTOR)
    same += first_mark(bytes_at(at + VECTOR) != bytes_at((char *)spelling + VECTOR));
  return (size_t)spelling->bytes - 1 < same;
}

// For an unread value at which the quick reader gave up: builds it and drops it, to find its
// mistake if it has one.
static COLD const char *check_slowly(JsonParser *parser, const char *at, int depth) {
  const char *rounded = parser->rounded;
  Parsed unread = gg_json_value(parser, at, NULL, depth);
  parser->rounded = rounded;
  gg_drop(unread.value);
  return unread.next;
}

Parsed gg_some_fields(JsonParser *parser, const char *at, Fields *fields, int depth) {
  const char *start = at - 1;
  Value values[MOST_RECORD_KEYS];
  uint32_t present = 0;
  at = after_blanks(parser, at);
  Step step = {at + (*at == '}'), *at == '}'};
  for (size_t place = 0; (at = step.next) && !step.is_closed; place++) {
    Spelling *spelling = &fields->spellings[place % REMEMBERED_KEYS];
    size_t slot = spelling->slot;
    if (LIKELY(is_spelt(at, spelling))) {
      at = after_blanks(parser, at + spelling->bytes);
    } else {
      Text key;
      if (!(at = read_key(parser, at, &key))) break;
      slot = gg_slot_of_field(fields, key);
      // A spelling that ends in a comment is not kept, since the next such comment may be longer.
      size_t bytes = at - step.next;
      if (bytes <= sizeof spelling->text && (at[-1] == ':' || at[-1] == ' ') &&
          !is_json_end(parser, at)) {
        memcpy(spelling->text, step.next, sizeof spelling->text);
        spelling->bytes = (uint8_t)bytes;
        spelling->slot = (uint8_t)slot;
      }
    }
    if (slot == UNREAD_SLOT) {
      const char *next = *at == '"' ? after_plain_text(at + 1) : NULL;
      next = next && *next == '"' ? next + 1 : gg_skip_json(parser, at, depth);
      if (UNLIKELY(!next) && !(next = check_slowly(parser, at, depth))) {
        at = NULL;
        break;
      }
      at = next;
    } else {
      ASSERT(slot < fields->count);
      Parsed part = gg_json_value(parser, at, fields->parts[slot], depth);
      if (UNLIKELY(present >> slot & 1)) gg_drop(values[slot]);
      present |= 1u << slot;
      values[slot] = part.value;
      if (UNLIKELY(!(at = part.next))) break;
    }
    step = next_step(parser, at, '}');
  }
  if (UNLIKELY(!at)) {
    for (; present; present &= present - 1) gg_drop(values[__builtin_ctz(present)]);
    return (Parsed){NULL, 0};
  }
  if (fields->needed & ~present) {
    present |= 1u << fields->count;
    values[fields->count] = gg_string((Text){start, at - start});
  }
  return (Parsed){at, gg_record_of_fields(fields, present, values)};
}
