// The JSON parser. Its text is followed by a zero and `READ_PADDING`, so it checks no bounds: the
// zero fits nowhere in the grammar. Whether the text is UTF-8 is for its caller to check.
#pragma once
#include "fields.h"
#include "../values/vectors.h"

#define CACHED_SHAPES 256

typedef struct JsonParser {
  const char *end;
  bool in_line; // An LF ends the text too.
  bool lenient, big_ints_as_strings;
  const char *rounded; // The first int that did not fit.
  // Once it has refused: where, and one of the `JSON_…` problems, which is a text and a hint.
  const char *problem_at, *problem;
  STACK_OF(Value) held; // The keys and values of the objects that are open.
  Buffer scratch, copy; // A string without its escapes, and the text of a `!parseJson`.
  Fields *fields;
  Value shapes[CACHED_SHAPES]; // Of recent objects, by their depth and first key; or 0.
} JsonParser;

// A value, and the text after it. After a refusal, that is NULL and nothing is left to drop.
typedef struct {
  const char *next;
  Value value;
} Parsed;

// json_read_exact.c
JsonParser *gg_new_parser(Fields *fields); // Takes them over.
void gg_free_parser(JsonParser *parser);
Parsed gg_json_value(JsonParser *parser, const char *at, Fields *fields, int depth);
Parsed gg_json_document(JsonParser *parser, const char *at); // With nothing after it.

// json_objects.c. These start after the `{`.
Parsed gg_whole_object(JsonParser *parser, const char *at, int depth);
Parsed gg_some_fields(JsonParser *parser, const char *at, Fields *fields, int depth);

// json_tokens.c
COLD Parsed gg_json_refuse(JsonParser *parser, const char *at, const char *problem);
COLD Parsed gg_json_expected(JsonParser *parser, const char *at, const char *problem);
const char *gg_json_blanks(JsonParser *parser, const char *at);
// The text of the string at `at`, which lasts until the next one. Gives what follows, or NULL.
const char *gg_json_text(JsonParser *parser, const char *at, Text *text);
Parsed gg_json_scalar(JsonParser *parser, const char *at);

// json_read_quick.c
// Gives what follows a value, or NULL for any that is wrong or unusual, without saying why.
const char *gg_skip_json(JsonParser *parser, const char *at, int depth);

static inline const char *after_blanks(JsonParser *parser, const char *at) {
  if (LIKELY((uint8_t)*at > ' ' && *at != '/')) return at;
  return *at == ' ' && (uint8_t)at[1] > '/' ? at + 1 : gg_json_blanks(parser, at);
}

static inline bool is_json_end(const JsonParser *parser, const char *at) {
  return at == parser->end || (parser->in_line && *at == '\n');
}

static inline const char *after_plain_text(const char *at) {
  for (;; at += VECTOR) {
    size_t plain = first_mark(special_in_string(bytes_at(at)));
    if (LIKELY(plain < VECTOR)) return at + plain;
  }
}

static inline bool is_surrogate(int32_t code) { return code >> 11 == 0xd800 >> 11; }

static inline const char *after_digits(const char *at) {
  for (;; at += VECTOR) {
    size_t digits = first_mark((Marks)(bytes_at(at) + (128 - '0')) > 9 - 128);
    if (LIKELY(digits < VECTOR)) return at + digits;
  }
}

static inline const char *after_word(const char *at) {
  if (memcmp(at, "true", 4) == 0 || memcmp(at, "null", 4) == 0) return at + 4;
  return memcmp(at, "fals", 4) == 0 && at[4] == 'e' ? at + 5 : NULL;
}

// After an element or a field: goes to the next one, or past the closing bracket.
typedef struct {
  const char *next;
  bool is_closed;
} Step;

Step gg_json_step(JsonParser *parser, const char *at, char close);

static inline Step next_step(JsonParser *parser, const char *at, char close) {
  if (LIKELY(*at == ',' && at[1] == '"')) return (Step){at + 1, false};
  return *at == close ? (Step){at + 1, true} : gg_json_step(parser, at, close);
}
