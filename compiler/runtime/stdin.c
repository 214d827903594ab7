// Stdin as decoded lines. A line is decoded, and so can be refused, only when it is asked for.
#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "io.h"

#define CHUNK ((size_t)1 << 16)

static enum { UNKNOWN, UTF8, UTF16_LITTLE, UTF16_BIG } encoding;
static Buffer input; // The bytes from `start` on have not been given out.
static size_t start, line_number;
static bool ended;

static bool read_more(void) {
  if (ended) return false;
  if (start > 0) memmove(input.data, input.data + start, input.bytes -= start);
  start = 0;
  if (input.capacity - input.bytes < CHUNK / 2) gg_grow(&input, CHUNK);
  gg_flush();
  ssize_t count;
  while ((count = read(STDIN_FILENO, input.data + input.bytes, input.capacity - input.bytes)) < 0) {
    if (errno == EAGAIN) poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, -1);
    else if (errno != EINTR) gg_bad_input(NULL, "cannot read stdin: %s", strerror(errno));
  }
  input.bytes += count;
  ended = count == 0;
  return !ended;
}

// Waits for more only while what has come could be the start of the mark.
static bool skip_mark(const char *mark) {
  for (size_t at = 0; mark[at]; at++) {
    if ((at == input.bytes && !read_more()) || input.data[at] != mark[at]) return false;
  }
  start = strlen(mark);
  return true;
}

static uint32_t unit_at(const char *bytes) {
  uint32_t first = (uint8_t)bytes[0], second = (uint8_t)bytes[1];
  return encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

// The length of the first whole line, given that it is longer than `searched`; else 0.
static size_t line_length(size_t searched) {
  const char *line = text_in(&input).data + start;
  size_t available = input.bytes - start;
  if (encoding == UTF8) {
    const char *end = memchr(line + searched, '\n', available - searched);
    return end ? (size_t)(end + 1 - line) : 0;
  }
  for (size_t at = searched & ~(size_t)1; at + 1 < available; at += 2) {
    if (unit_at(line + at) == '\n') return at + 2;
  }
  return 0;
}

static _Noreturn void refuse_line(const char *what) {
  gg_bad_input("convert it to UTF-8", "line %zu of stdin is not %s", line_number, what);
}

static Text from_utf16(Text line) {
  static Buffer decoded;
  decoded.bytes = 0;
  if (line.bytes % 2) refuse_line("UTF-16 text");
  for (size_t at = 0; at < line.bytes; at += 2) {
    uint32_t code = unit_at(line.data + at);
    if (code >> 11 == 0xd800 >> 11) {
      uint32_t low = (at += 2) < line.bytes ? unit_at(line.data + at) : 0;
      if (code >= 0xdc00 || low >> 10 != 0xdc00 >> 10) refuse_line("UTF-16 text");
      code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    gg_put_code_point(&decoded, code);
  }
  return text_in(&decoded);
}

Text gg_next_line(void) {
  if (encoding == UNKNOWN) {
    encoding = skip_mark("\xff\xfe") ? UTF16_LITTLE : skip_mark("\xfe\xff") ? UTF16_BIG : UTF8;
    if (encoding == UTF8) skip_mark("\xef\xbb\xbf");
  }
  size_t length = line_length(0);
  while (length == 0) {
    size_t searched = input.bytes - start;
    if (!read_more()) {
      length = searched;
      break;
    }
    length = line_length(searched);
  }
  Text line = {text_in(&input).data + start, length};
  start += length;
  line_number++;
  if (encoding != UTF8) return from_utf16(line);
  if (!gg_is_utf8(line))
    refuse_line("UTF-8 text: it looks like Windows-1252, another legacy encoding or binary data");
  return line;
}

size_t gg_line_number(void) { return line_number; }
