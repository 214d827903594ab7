// Reads the program's table of fields, and makes records of just those.
#include "fields.h"

#include "../values/map.h"

// In the table, `*` is a whole value, and `[` precedes what is read of each element. After `{` come
// keys up to a `}`: each has `!` if it is needed or else `?`, its text, a quote, and what is read
// of it.
static COLD Fields *decode(const char **at) {
  char kind = *(*at)++;
  if (kind == '*') return NULL;
  Fields *fields = memset(gg_resize(NULL, sizeof *fields), 0, sizeof *fields);
  fields->of_elements = kind == '[';
  if (fields->of_elements) fields->parts[0] = decode(at);
  while (!fields->of_elements && (kind = *(*at)++) != '}') {
    // The last slot stays free for `UNREAD_TEXT`.
    ASSERT(fields->count + 1 < MOST_RECORD_KEYS);
    Text key = {*at, strchr(*at, '"') - *at};
    *at += key.bytes + 1;
    fields->needed |= (uint32_t)(kind == '!') << fields->count;
    fields->keys[fields->count] = gg_string(key);
    fields->parts[fields->count++] = decode(at);
  }
  return fields;
}

COLD Fields *gg_fields_for(const Format *format) {
  const char *at = gg_fields;
  bool is_list = !format->each && input_has_records(format->mode);
  return is_list && *at++ != '[' ? NULL : decode(&at);
}

COLD void gg_free_fields(Fields *fields) {
  if (!fields) return;
  for (size_t slot = 0; slot < MOST_RECORD_KEYS; slot++) {
    gg_drop(fields->keys[slot]);
    gg_free_fields(fields->parts[slot]);
  }
  for (size_t at = 0; at < SHAPES_OF_FIELDS; at++) gg_drop(fields->shapes[at].shape);
  gg_release_block(fields);
}

size_t gg_slot_of_field(const Fields *fields, Text key) {
  for (size_t slot = 0; slot < fields->count; slot++) {
    Text known = text_of(fields->keys[slot]);
    if (known.bytes == key.bytes && memcmp(known.data, key.data, key.bytes) == 0) return slot;
  }
  return UNREAD_SLOT;
}

// Slot `count` is that of `UNREAD_TEXT`.
static COLD Value new_shape(const Fields *fields, uint32_t present) {
  Value parts[2 * MOST_RECORD_KEYS];
  size_t count = 0;
  for (; present; present &= present - 1) {
    size_t slot = __builtin_ctz(present);
    parts[count++] =
        slot < fields->count ? retain(fields->keys[slot]) : gg_string(text_from(UNREAD_TEXT));
    parts[count++] = GG_UNIT;
  }
  Value record = gg_map_of(parts, count), shape = retain(((Record *)record)->shape);
  gg_drop(record);
  return shape;
}

Value gg_record_of_fields(Fields *fields, uint32_t present, const Value *values) {
  _Static_assert(SHAPES_OF_FIELDS == 1 << 3, "Fibonacci hashing gives three bits below");
  typeof(&fields->shapes[0]) known = &fields->shapes[present * 0x9e3779b9u >> 29];
  if (UNLIKELY(known->present != present || !known->shape)) {
    gg_drop(known->shape);
    known->shape = new_shape(fields, present);
    known->present = present;
  }
  size_t size = present ? size_of(cell_of(known->shape)) / 2 : 0;
  Record *record = (Record *)allocate(TAG_RECORD, size + 1);
  record->shape = retain(known->shape);
  for (Value *value = record->values; present; present &= present - 1)
    *value++ = values[__builtin_ctz(present)];
  return (Value)record;
}
