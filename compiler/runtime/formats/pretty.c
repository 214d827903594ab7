// Indents compact JSON, as vm/formats/pretty.ts does.
#include "formats.h"

static inline char *after_line_break(char *to, size_t depth) {
  *to = '\n';
  return (char *)memset(to + 1, ' ', 2 * depth) + 2 * depth;
}

void gg_put_indented(Buffer *out, Text json) {
  size_t depth = 0;
  for (const char *at = json.data, *end = at + json.bytes; at < end;) {
    char byte = *at;
    size_t bytes = 1;
    bool opens = (byte | 0x20) == '{', closes = (byte | 0x20) == '}';
    if (byte == '"') {
      while (at[bytes] != '"') bytes += 1 + (at[bytes] == '\\');
      bytes++;
    } else if (opens && at[1] == byte + 2) {
      bytes = 2;
      opens = false;
    }
    ASSERT(depth > 0 || !closes);
    depth += opens - closes;
    char *to = room_for(out, bytes + 2 * depth + 2);
    if (closes) to = after_line_break(to, depth);
    if (bytes == 1) *to = byte;
    else memcpy(to, at, bytes);
    to += bytes;
    at += bytes;
    if (opens || byte == ',') to = after_line_break(to, depth);
    if (byte == ':') *to++ = ' ';
    out->bytes = to - out->data;
  }
}
