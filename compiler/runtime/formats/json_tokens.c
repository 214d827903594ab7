// The parts of JSON below a value: blanks, strings, numbers and words.
#include "../values/decimals.h"
#include "json.h"

static bool starts_with(const char *at, const char *word) {
  return strncmp(at, word, strlen(word)) == 0;
}

static inline bool starts_comment(const char *at) {
  return at[0] == '/' && (at[1] == '/' || at[1] == '*');
}

Parsed gg_json_refuse(JsonParser *parser, const char *at, const char *problem) {
  ASSERT(at <= parser->end);
  parser->problem_at = at;
  parser->problem = problem;
  return (Parsed){NULL, 0};
}

// Refuses with `problem`, unless a comment or the end of the line is the better explanation.
Parsed gg_json_expected(JsonParser *parser, const char *at, const char *problem) {
  if (parser->in_line && is_json_end(parser, at)) problem = JSON_SEVERAL_LINES;
  if (starts_comment(at)) problem = parser->lenient ? JSON_OPEN_COMMENT : JSON_COMMENT;
  if (starts_comment(at) && parser->lenient) {
    while (!is_json_end(parser, at)) at++;
  }
  return gg_json_refuse(parser, at, problem);
}

// Gives `start` itself for a comment that is never closed.
static COLD const char *after_comment(const JsonParser *parser, const char *start) {
  const char *at = start + 2;
  for (; !is_json_end(parser, at); at++) {
    if (start[1] == '/' && (*at == '\n' || *at == '\r')) break;
    if (start[1] == '*' && at[0] == '*' && at[1] == '/') return at + 2;
  }
  return start[1] == '/' ? at : start;
}

const char *gg_json_blanks(JsonParser *parser, const char *at) {
  for (;;) {
    while (*at == ' ' || *at == '\r' || *at == '\t' || (*at == '\n' && !parser->in_line)) at++;
    if (!starts_comment(at) || !parser->lenient) return at;
    const char *start = at;
    if ((at = after_comment(parser, start)) == start) return at;
  }
}

Step gg_json_step(JsonParser *parser, const char *at, char close) {
  at = after_blanks(parser, at);
  if (*at == close) return (Step){at + 1, true};
  if (*at != ',') {
    gg_json_expected(parser, at, close == ']' ? JSON_IN_ARRAY : JSON_IN_OBJECT);
    return (Step){NULL, true};
  }
  at = after_blanks(parser, at + 1);
  if (LIKELY(*at != close)) return (Step){at, false};
  if (!parser->lenient) gg_json_refuse(parser, at, JSON_TRAILING_COMMA);
  return (Step){parser->lenient ? at + 1 : NULL, true};
}

// The unit of the `\uXXXX` at `at`, or -1.
static int32_t escaped_unit(const char *at) {
  if (at[0] != '\\' || at[1] != 'u') return -1;
  int32_t unit = 0;
  for (int digit = 2; digit < 6; digit++) {
    char byte = at[digit], letter = byte | 0x20;
    if (!is_digit(byte) && (letter < 'a' || letter > 'f')) return -1;
    unit = unit << 4 | (is_digit(byte) ? byte - '0' : letter - 'a' + 10);
  }
  return unit;
}

int32_t gg_unescape(const char **escape) {
  static const char letters[] = "\"\\/nrtbf", meanings[] = "\"\\/\n\r\t\b\f";
  const char *at = *escape;
  for (size_t known = 0; at[1] != 'u' && letters[known]; known++) {
    if (letters[known] != at[1]) continue;
    *escape += 2;
    return meanings[known];
  }
  int32_t code = escaped_unit(at);
  if (code < 0) return code;
  int32_t low = code >> 10 == 0xd800 >> 10 ? escaped_unit(at + 6) : -1;
  bool is_pair = low >> 10 == 0xdc00 >> 10;
  *escape += is_pair ? 12 : 6;
  return is_pair ? 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff)) : code;
}

const char *gg_json_text(JsonParser *parser, const char *start, Text *text) {
  ASSERT(*start == '"');
  const char *from = start + 1, *at = after_plain_text(from), *problem = NULL;
  *text = (Text){from, at - from};
  if (LIKELY(*at == '"')) return at + 1;
  Buffer *buffer = &parser->scratch;
  for (buffer->bytes = 0;; at = after_plain_text(from = at)) {
    put_text(buffer, (Text){from, at - from});
    if (*at != '\\') break;
    int32_t code = gg_unescape(&at);
    if (code < 0) {
      problem = JSON_ESCAPE;
      // No escape hides a control character, so a string never spans lines.
      at += (uint8_t)at[1] < ' ' ? 1 : 2;
    } else if (is_surrogate(code) && !parser->lenient && !problem) {
      problem = JSON_SURROGATE;
    }
    gg_put_code_point(buffer, code < 0 || is_surrogate(code) ? 0xfffd : code);
  }
  if (*at != '"') problem = JSON_OPEN_STRING;
  *text = text_in(buffer);
  return problem ? gg_json_refuse(parser, start, problem).next : at + 1;
}

static COLD Parsed odd_word(JsonParser *parser, const char *at) {
  const char *word = at + (*at == '-' || *at == '+');
  size_t length = starts_with(at, "NaN") ? 3 : starts_with(word, "Infinity") ? 8 : 0;
  if (!length) return gg_json_expected(parser, at, JSON_VALUE);
  if (!parser->lenient) return gg_json_refuse(parser, at, JSON_NOT_FINITE);
  return (Parsed){word + length, GG_UNIT};
}

Parsed gg_json_scalar(JsonParser *parser, const char *start) {
  const char *first = start + (*start == '-'), *at = first;
  if (!is_digit(*at)) {
    if (!(at = after_word(start))) return odd_word(parser, start);
    return (Parsed){at, *start == 't' ? GG_TRUE : *start == 'f' ? GG_FALSE : GG_UNIT};
  }
  // A number that starts with 0 has no more digits.
  uint64_t digits = *at++ - '0';
  while (*first != '0' && is_digit(*at)) digits = digits * 10 + (*at++ - '0');
  const char *point = at;
  if (*at == '.' && is_digit(at[1])) {
    for (at++; is_digit(*at); at++) digits = digits * 10 + (*at - '0');
  }
  if (UNLIKELY((*at | 0x20) == 'e')) {
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    if (is_digit(*exponent)) at = after_digits(exponent);
  } else if (LIKELY(at - first <= (at == point ? 18 : 20))) {
    if (at == point) return (Parsed){at, small_int(first == start ? digits : -digits)};
    double size = gg_scaled(digits, (int)(point + 1 - at));
    return (Parsed){at, from_float(first == start ? size : -size)};
  }
  Text text = {start, at - start};
  Value number = gg_parse_number(text, false);
  if (number != GG_UNSET) return (Parsed){at, number};
  if (at == point && parser->big_ints_as_strings) return (Parsed){at, gg_string(text)};
  number = gg_parse_number(text, true);
  if (number == GG_UNSET) return gg_json_refuse(parser, start, JSON_HUGE_NUMBER);
  if (!parser->rounded) parser->rounded = start;
  return (Parsed){at, number};
}
