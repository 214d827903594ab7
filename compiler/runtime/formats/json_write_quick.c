// The quick JSON writer, for the usual values. It leaves the others, and great depths, to the exact
// writer, which is the JSON notation of print.c and raises the errors.
#include "formats.h"
#include "../values/map.h"
#include "../values/vectors.h"

// In brackets. Deeper values go to the exact writer, which needs no C stack for them.
#define DEEPEST_RECURSION 32

// Writes `before`, unless it is zero, and then the string.
static void put_string(Buffer *out, char before, Value string) {
  const ShortString *text = (const ShortString *)string;
  char *at = room_for(out, LONGEST_SHORT_STRING + 16);
  *at = before;
  at += before != 0;
  if (LIKELY(tag_of(cell_of(string)) == TAG_STRING)) {
    // The zeros after the text count as special, so the first special byte should be at its end.
    size_t plain = 0;
    *at = '"';
    for (size_t step = 8; step == 8 && plain < text->bytes; plain += step) {
      uint64_t word = word_at(text->data + plain);
      memcpy(at + 1 + plain, &word, sizeof word);
      step = first_mark(special_in_string((Bytes)(Halves){word, 0}));
    }
    if (LIKELY(plain == text->bytes)) {
      at[1 + text->bytes] = '"';
      out->bytes = at + 2 + text->bytes - out->data;
      return;
    }
  }
  out->bytes = at - out->data;
  gg_put_quoted(out, text_of(string));
}

static void put_json(Site site, Buffer *out, Value value, Notation notation, int depth) {
  Kind kind = kind_of(value);
  if (kind == KIND_STRING) {
    put_string(out, 0, value);
  } else if (kind == KIND_INT) {
    gg_put_int(out, to_int(value));
  } else if (kind == KIND_FLOAT) {
    gg_put_float(out, to_float(value));
  } else if (has_tag(value, TAG_RECORD) && record_size(value) > 0 && depth < DEEPEST_RECURSION) {
    const Value *keys = keys_of(value);
    for (size_t at = 0, size = record_size(value); at < size; at++) {
      size_t slot = notation == JSON_IN_ORDER ? at : keys[size + at] >> 1;
      put_string(out, at ? ',' : '{', keys[slot]);
      ASSERT(out->bytes < out->capacity); // A buffer always has room for one more byte.
      out->data[out->bytes++] = ':';
      put_json(site, out, values_of(value)[slot], notation, depth + 1);
    }
    put_byte(out, '}');
  } else if (kind == KIND_LIST && depth < DEEPEST_RECURSION) {
    put_byte(out, '[');
    for (Cursor cursor = cursor_on(value); gg_next(&cursor, &value);) {
      if (cursor.count > 1) put_byte(out, ',');
      put_json(site, out, value, notation, depth + 1);
    }
    put_byte(out, ']');
  } else {
    gg_print_at(site, out, value, notation);
  }
}

void gg_put_json(Buffer *out, Value value, Notation notation) {
  put_json(NO_SITE, out, value, notation, 0);
}

Value gg_to_json(Site site, Value value) {
  Buffer buffer = {0};
  put_json(site, &buffer, value, JSON_IN_ORDER, 0);
  return gg_finish_string(&buffer);
}
