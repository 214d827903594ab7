// Buffered stdout, and the `--output` modes.
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "io.h"

static char pending[1 << 16];
static size_t pending_bytes;

static bool write_all(int descriptor, Text text) {
  while (text.bytes > 0) {
    ssize_t count = write(descriptor, text.data, text.bytes);
    if (count >= 0) text.data += count, text.bytes -= count;
    else if (errno == EAGAIN) poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
    else if (errno != EINTR) return false;
  }
  return true;
}

static void write_out(Text text) {
  if (write_all(STDOUT_FILENO, text)) return;
  // The reader has gone away, as `head` does, which is no error.
  if (errno == EPIPE || errno == ECONNRESET) _exit(0);
  const char *reason = strerror(errno);
  if (errno == ENOSPC) reason = "the disk is full";
  if (errno == EFBIG) reason = "the file would pass the limit on its size";
  fprintf(stderr, "error[limit]: cannot write to stdout: %s\n", reason);
  _exit(1);
}

void gg_flush(void) {
  write_out((Text){pending, pending_bytes});
  pending_bytes = 0;
}

void gg_write(Text text) {
  if (text.bytes > sizeof pending - pending_bytes) gg_flush();
  if (text.bytes > sizeof pending) {
    write_out(text);
    return;
  }
  memcpy(pending + pending_bytes, text.data, text.bytes);
  pending_bytes += text.bytes;
}

void gg_write_error(Text text) {
  gg_flush();
  write_all(STDERR_FILENO, text);
}

// A line is written whole or not at all.
static void write_line(Value value, int mode) {
  gg.line.bytes = 0;
  bool plain = (mode == OUTPUT_TEXT || mode == OUTPUT_LINES) && kind_of(value) == KIND_STRING;
  if (!plain)
    gg_print(&gg.line, value, mode == OUTPUT_JSON || mode == OUTPUT_JSONL ? JSON : PRINTED);
  gg_write(plain ? text_of(value) : text_in(&gg.line));
  gg_write(text_from("\n"));
  drop(value);
}

void gg_write_result(Value result, int mode) {
  if (mode > OUTPUT_JSONL) gg_bad_input(NULL, "an executable cannot write this output mode");
  if (mode != OUTPUT_LINES && mode != OUTPUT_JSONL) {
    write_line(result, mode);
    return;
  }
  Kind kind = kind_of(result);
  if (kind != KIND_LIST && kind != KIND_SET && kind != KIND_MAP && kind != KIND_ARRAY)
    gg_fail(NO_SITE, FAULT_OUTPUT_NOT_SEQ, result, 0);
  for (Value list = gg_open(result); is_cell(list);) {
    Value element = retain(cell_of(list)->field[0]), rest = retain(cell_of(list)->field[1]);
    drop(list);
    write_line(element, mode);
    list = gg_open(rest);
  }
}
