// UTF-8.
#include "vectors.h"

size_t gg_count_code_points(Text text) {
  size_t count = text.bytes, at = 0;
  for (; at + 8 <= text.bytes; at += 8) count -= continuations_in(word_at(text.data + at));
  for (; at < text.bytes; at++) count -= !starts_code_point(text.data[at]);
  return count;
}

int32_t gg_decode(Text text, size_t *at) {
  const unsigned char *bytes = (const unsigned char *)text.data;
  int32_t lead = bytes[(*at)++];
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  int more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  // These bounds on the second byte rule out overlong forms, surrogates and what is too large.
  int low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  int high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  int32_t code = lead & (0x3f >> more);
  for (; more > 0; more--, low = 0x80, high = 0xbf) {
    if (*at == text.bytes || bytes[*at] < low || bytes[*at] > high) return -1;
    code = code << 6 | (bytes[(*at)++] & 0x3f);
  }
  return code;
}

// Whether each of these bytes may follow the three before it.
static inline bool continues_well(const char *at) {
  Bytes bytes = bytes_at(at), third = bytes_at(at - 3);
  if (first_mark((Marks)(bytes | third) < 0) == VECTOR) return true;
  Bytes first = bytes_at(at - 1), second = bytes_at(at - 2);
  Marks is_due = (first >= 0xc0) | (second >= 0xe0) | (third >= 0xf0);
  Marks below_a0 = (Marks)bytes < (int8_t)0xa0, below_90 = (Marks)bytes < (int8_t)0x90;
  Marks wrong = (is_due ^ ((Marks)bytes < (int8_t)0xc0)) | ((first | 1) == 0xc1) | (first >= 0xf5) |
                ((first == 0xe0) & below_a0) | ((first == 0xed) & ~below_a0) |
                ((first == 0xf0) & below_90) | ((first == 0xf4) & ~below_90);
  return first_mark(wrong) == VECTOR;
}

// Decodes from `at` until it is past `enough`, or meets a mistake.
static size_t decoded_up_to(Text text, size_t at, size_t enough) {
  for (size_t next = at; at < enough && gg_decode(text, &next) >= 0;) at = next;
  return at;
}

size_t gg_utf8_prefix(Text text) {
  size_t at = decoded_up_to(text, 0, least(3, text.bytes));
  if (at < 3) return at;
  while (at + VECTOR <= text.bytes && continues_well(text.data + at)) at += VECTOR;
  // The last code point may be unfinished.
  while (!starts_code_point(text.data[--at])) continue;
  return decoded_up_to(text, at, text.bytes);
}

COLD void gg_put_repaired(Buffer *buffer, Text text) {
  for (size_t at = 0; at < text.bytes;) {
    int32_t code = gg_decode(text, &at);
    gg_put_code_point(buffer, code < 0 ? 0xfffd : code);
  }
}

void gg_put_code_point(Buffer *buffer, uint32_t code) {
  int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  put_byte(buffer, (char)(more ? 0xff80 >> more | code >> 6 * more : code));
  while (more-- > 0) put_byte(buffer, (char)(0x80 | (code >> 6 * more & 0x3f)));
}

bool gg_is_white_space(int32_t code) {
  if (code < 0x80) return code >= 0 && is_blank((char)code);
  return code == 0x85 || code == 0xa0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200a) ||
         code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000;
}
