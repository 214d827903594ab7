// Strings, which are valid UTF-8, and the buffers that text is built in.
#pragma once
#include "../ginger.h"

typedef struct {
  uint64_t header;
  uint32_t bytes, code_points;
  char data[]; // Padded with zeros to whole words.
} ShortString;

typedef struct {
  uint64_t header;
  uint32_t bytes, code_points;
  char *data;
  Value owner; // For a slice, the string whose bytes it shares; else `room_before`, as an int.
  uint32_t *landmarks; // Where every LANDMARK_STEPth code point starts, as far as was needed.
  uint32_t landmark_count, capacity;
} LongString;

static inline Text text_of(Value string) {
  ASSERT(kind_of(string) == KIND_STRING);
  const ShortString *head = (const ShortString *)string;
  bool is_short = tag_of(cell_of(string)) == TAG_STRING;
  return (Text){is_short ? head->data : ((const LongString *)string)->data, head->bytes};
}

// How far into its block the data of a string that is no slice starts.
static inline size_t room_before(const LongString *string) { return string->owner >> 1; }

static inline size_t code_points_of(Value string) {
  return ((const ShortString *)string)->code_points;
}
static inline Text text_in(const Buffer *buffer) {
  return (Text){buffer->data ? buffer->data : "", buffer->bytes};
}
static inline Text text_from(const char *c_string) { return (Text){c_string, strlen(c_string)}; }
static inline bool starts_code_point(char byte) { return (byte & 0xc0) != 0x80; }
static inline bool is_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
static inline bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

static inline Text trimmed(Text text) {
  while (text.bytes > 0 && is_blank(text.data[0])) text.data++, text.bytes--;
  while (text.bytes > 0 && is_blank(text.data[text.bytes - 1])) text.bytes--;
  return text;
}

static inline int compare_texts(Text left, Text right) {
  int order = memcmp(left.data, right.data, left.bytes < right.bytes ? left.bytes : right.bytes);
  return order ? (order > 0) - (order < 0)
               : (left.bytes > right.bytes) - (left.bytes < right.bytes);
}

static inline void replace_bytes(char *data, size_t bytes, char old, char new) {
  for (char *end = data + bytes; (data = memchr(data, old, end - data));) *data++ = new;
}

// unicode.c
size_t gg_count_code_points(Text text);
// The next code point, or -1 for bytes that are none. Either way it moves `at` past them.
int32_t gg_decode(Text text, size_t *at);
size_t gg_utf8_prefix(Text text); // How many bytes at the start are whole code points.
static inline bool gg_is_utf8(Text text) { return gg_utf8_prefix(text) == text.bytes; }
void gg_put_repaired(Buffer *buffer, Text text); // With U+FFFD for bytes that are not UTF-8.
void gg_put_code_point(Buffer *buffer, uint32_t code);
bool gg_is_white_space(int32_t code);

// strings.c
Value gg_string(Text text);
Value gg_finish_string(Buffer *buffer); // Takes over the buffer.
void gg_grow(Buffer *buffer, size_t more);

// Where the buffer ends, with room for so many bytes and one more.
static inline char *room_for(Buffer *buffer, size_t bytes) {
  if (UNLIKELY(buffer->capacity - buffer->bytes <= bytes)) gg_grow(buffer, bytes);
  return buffer->data + buffer->bytes;
}

static inline void put_text(Buffer *buffer, Text text) {
  memcpy(room_for(buffer, text.bytes), text.data, text.bytes);
  buffer->bytes += text.bytes;
}

void gg_put_c_string(Buffer *buffer, const char *c_string);
static inline void put(Buffer *buffer, const char *c_string) { gg_put_c_string(buffer, c_string); }
static inline void put_byte(Buffer *buffer, char byte) { put_text(buffer, (Text){&byte, 1}); }

// names.c
Text gg_spelling(Value name);
const char *gg_hint_for(Value name);
Value gg_name(Text spelling);

// number_text.c
void gg_put_int(Buffer *buffer, int64_t value);
void gg_put_float(Buffer *buffer, double value);
// How many bytes at the start of `text` have the form of a number.
size_t gg_scan_number(Text text);
// The int or float that all of `text` spells, or `GG_UNSET` if it does not fit.
Value gg_parse_number(Text text, bool large_ints_as_floats);

// print.c
typedef enum { PRINTED, BRIEF, JSON, JSON_IN_ORDER } Notation;
void gg_print(Buffer *buffer, Value value, Notation notation);
void gg_print_at(Site site, Buffer *buffer, Value value, Notation notation);
void gg_put_quoted(Buffer *buffer, Text text);

// formats/json_write_quick.c
void gg_put_json(Buffer *out, Value value, Notation notation); // As `gg_print`, but quicker.

// formats/pretty.c
void gg_put_indented(Buffer *out, Text json); // Lays compact JSON out over lines.

// json_tokens.c
// The code point of the escape at `*at`, or half of a surrogate pair; -1, without moving, for a
// wrong one. It reads no further than a byte that ends the string.
int32_t gg_unescape(const char **at);
