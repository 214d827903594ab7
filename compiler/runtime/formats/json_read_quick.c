// The quick JSON reader, for values that the program never reads: it checks them and builds
// nothing. It gives up at anything but plain, valid JSON, and json_read_exact.c then decides.
#include "json.h"

static __attribute__((noinline)) const char *after_escapes(const char *at) {
  for (; *at == '\\'; at = after_plain_text(at)) {
    int32_t code = gg_unescape(&at);
    if (code < 0 || is_surrogate(code)) return NULL;
  }
  return *at == '"' ? at + 1 : NULL;
}

static inline const char *after_string(const char *at) {
  at = after_plain_text(at + 1);
  return LIKELY(*at == '"') ? at + 1 : after_escapes(at);
}

// With up to 200 digits and an exponent of up to two, or a negative one, no number is too large.
static inline const char *after_number(const char *first) {
  const char *at = *first == '0' ? first + 1 : after_digits(first);
  if (UNLIKELY((size_t)(at - first - 1) >= 200)) return NULL;
  if (*at == '.' && is_digit(at[1])) at = after_digits(at + 1);
  if (LIKELY((*at | 0x20) != 'e')) return at;
  const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-'), *end = after_digits(exponent);
  return end > exponent && (end - exponent <= 2 || at[1] == '-') ? end : NULL;
}

const char *gg_skip_json(JsonParser *parser, const char *at, int depth) {
  // Below a leading one, a bit for each open bracket, which is set for an object.
  uint64_t open = 1;
  for (;;) {
    char first = *at;
    if (first == '"') {
      at = after_string(at);
    } else if ((first | 0x20) == '{') {
      if (UNLIKELY(open >> 63 || depth > MAX_JSON_NESTING - 64)) return NULL;
      at = after_blanks(parser, at + 1);
      if (*at != first + 2) {
        open = open << 1 | (first == '{');
        goto part;
      }
      at++;
    } else {
      at = first > '9' ? after_word(at) : after_number(at + (first == '-'));
    }
    for (;; open >>= 1, at++) {
      if (UNLIKELY(!at) || open == 1) return at;
      if (*at == ',' || *(at = after_blanks(parser, at)) == ',') break;
      if (UNLIKELY(*at != (open & 1 ? '}' : ']'))) return NULL;
    }
    at = after_blanks(parser, at + 1);
  part:
    if (!(open & 1)) continue;
    if (UNLIKELY(*at != '"' || !(at = after_string(at)))) return NULL;
    if (UNLIKELY(*at != ':') && *(at = gg_json_blanks(parser, at)) != ':') return NULL;
    at = after_blanks(parser, at + 1);
  }
}
