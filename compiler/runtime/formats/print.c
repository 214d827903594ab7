// Printed forms, and the exact JSON writer. Nesting is walked with a stack of its own, since values
// can be very deep.
#include "io.h"
#include "../values/map.h"
#include "../values/vectors.h"

void gg_put_quoted(Buffer *buffer, Text text) {
  static const char escaped[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt",
                    hex[] = "0123456789abcdef";
  size_t plain = 0;
  put_byte(buffer, '"');
  for (size_t at = 0; at < text.bytes; at++) {
    while (at + VECTOR < text.bytes &&
           first_mark(special_in_string(bytes_at(text.data + at))) == VECTOR)
      at += VECTOR;
    unsigned char byte = text.data[at];
    if (LIKELY(byte >= 0x20 && byte != '"' && byte != '\\')) continue;
    put_text(buffer, (Text){text.data + plain, at - plain});
    plain = at + 1;
    const char *known = memchr(escaped, byte, sizeof escaped - 1);
    if (known) put_text(buffer, (Text){(char[]){'\\', letters[known - escaped]}, 2});
    else put_text(buffer, (Text){(char[]){'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]}, 6});
  }
  put_text(buffer, (Text){text.data + plain, text.bytes - plain});
  put_byte(buffer, '"');
}

// Writes a value that has no parts, or else its opening bracket. Gives whether it has parts.
static bool put_start(Site site, Buffer *buffer, Value value, bool json) {
  switch (kind_of(value)) {
    case KIND_BOOL: put(buffer, &(value == GG_TRUE ? "!true" : "!false")[json]); return false;
    case KIND_INT: gg_put_int(buffer, to_int(value)); return false;
    case KIND_FLOAT: gg_put_float(buffer, to_float(value)); return false;
    case KIND_NAME: (json ? gg_put_quoted : put_text)(buffer, gg_spelling(value)); return false;
    case KIND_STRING: gg_put_quoted(buffer, text_of(value)); return false;
    case KIND_UNIT: put(buffer, json ? "null" : "()"); return false;
    case KIND_TUPLE: put(buffer, json ? "[" : "("); return true;
    case KIND_LIST: put(buffer, "["); return true;
    case KIND_SET: put(buffer, json ? "[" : "!toSet < ["); return true;
    case KIND_ARRAY: put(buffer, json ? "[" : "!toArray < ["); return true;
    case KIND_MAP: put(buffer, json ? "{" : "!toMap < ["); return true;
    default:
      if (json) gg_fail(site, FAULT_JSON_FUNCTION, 0, 0);
      put(buffer, "<fn>");
      return false;
  }
}

// What goes before the part that the cursor has just given.
static const char *separator(const Cursor *cursor, bool json) {
  bool first = cursor->count == 1;
  if (cursor->kind != KIND_MAP) return first ? "" : json ? "," : ", ";
  if (cursor->count % 2 == 0) return json ? ":" : ", ";
  return json ? (first ? "" : ",") : first ? "(" : "), (";
}

static const char *closing(const Cursor *cursor, bool json) {
  if (cursor->kind == KIND_MAP) return json ? "}" : cursor->count > 0 ? ")]" : "]";
  return cursor->kind == KIND_TUPLE && !json ? ")" : "]";
}

static void check_json_key(Site site, Value map, Value key) {
  if (kind_of(key) == KIND_STRING) return;
  if (kind_of(key) != KIND_NAME) gg_fail(site, FAULT_JSON_KEY, key, 0);
  Value twin = gg_string(gg_spelling(key));
  if (gg_lookup(NO_SITE, map, twin) != GG_UNSET) gg_fail(site, FAULT_JSON_KEY_TWICE, twin, 0);
  drop(twin);
}

typedef struct PrintedLevel {
  Cursor cursor;
  InOrder order; // Its map is 0 unless the entries come in the order that it remembers.
} Level;

static Level level_on(Value value, Notation notation) {
  Level level = {cursor_on(value), {0, NULL}};
  if (notation == JSON_IN_ORDER && level.cursor.kind == KIND_MAP) level.order = gg_in_order(value);
  return level;
}

static bool next_part(Level *level, Value *part) {
  if (!level->order.map) return gg_next(&level->cursor, part);
  size_t index = level->cursor.count;
  if (index / 2 == keyed_size(level->order.map)) return false;
  Entry entry = gg_entry_in_order(&level->order, index / 2);
  *part = index % 2 ? entry.value : entry.key;
  level->cursor.count++;
  return true;
}

void gg_print_at(Site site, Buffer *buffer, Value value, Notation notation) {
  bool json = notation == JSON || notation == JSON_IN_ORDER;
  // No code point takes more than four bytes.
  size_t base = gg.printed.count,
         enough = notation == BRIEF ? buffer->bytes + 4 * (BRIEF_LENGTH + 1) : SIZE_MAX;
  if (!put_start(site, buffer, value, json)) return;
  for (Level level = level_on(value, notation); buffer->bytes < enough;) {
    const Cursor *cursor = &level.cursor;
    bool skipped = notation == BRIEF && gg_would_compute(cursor);
    if (skipped) put(buffer, cursor->count > 0 ? ", ..." : "...");
    if (skipped || !next_part(&level, &value)) {
      put(buffer, closing(cursor, json));
      end_in_order(&level.order);
      if (gg.printed.count == base) break;
      level = gg.printed.items[--gg.printed.count];
      continue;
    }
    if (json && cursor->kind == KIND_MAP && cursor->count % 2)
      check_json_key(site, cursor->rest, value);
    put(buffer, separator(cursor, json));
    if (!put_start(site, buffer, value, json)) continue;
    RESERVE(gg.printed.items, gg.printed.count, gg.printed.capacity);
    gg.printed.items[gg.printed.count++] = level;
    level = level_on(value, notation);
  }
  gg.printed.count = base;
}

void gg_print(Buffer *buffer, Value value, Notation notation) {
  gg_print_at(NO_SITE, buffer, value, notation);
}

Value gg_show(Value value) {
  Buffer buffer = {0};
  gg_print(&buffer, value, PRINTED);
  return gg_finish_string(&buffer);
}

int64_t gg_trace(Value value) {
  Buffer line = {0};
  put(&line, "trace: ");
  gg_print(&line, value, PRINTED);
  put_byte(&line, '\n');
  gg_write_error(text_in(&line));
  gg_release_block(line.data);
  return 0;
}
