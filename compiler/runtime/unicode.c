// UTF-8.
#include "text.h"

// How many bytes at the start are ASCII, rounded down to whole words.
static size_t ascii_words(Text text) {
  size_t at = 0;
  for (uint64_t word; at + 8 <= text.bytes; at += 8) {
    memcpy(&word, text.data + at, 8);
    if (word & 0x8080808080808080u) break;
  }
  return at;
}

size_t gg_count_code_points(Text text) {
  size_t count = ascii_words(text);
  for (size_t at = count; at < text.bytes; at++) count += starts_code_point(text.data[at]);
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

bool gg_is_utf8(Text text) {
  for (size_t at = ascii_words(text); at < text.bytes;) {
    if (gg_decode(text, &at) < 0) return false;
  }
  return true;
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
