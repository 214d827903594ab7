// Buffered stdout, and the `--output` modes.
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "driver.h"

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

void gg_write_out(Text text) {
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
  if (pending_bytes == 0) return;
  gg_write_out((Text){pending, pending_bytes});
  pending_bytes = 0;
}

void gg_write(Text text) {
  if (text.bytes > sizeof pending - pending_bytes) gg_flush();
  if (text.bytes > sizeof pending) {
    gg_write_out(text);
    return;
  }
  memcpy(pending + pending_bytes, text.data, text.bytes);
  pending_bytes += text.bytes;
}

void gg_write_error(Text text) {
  if (gg.thread.is_muted) return;
  if (gg.thread.await_turn) gg.thread.await_turn();
  gg_flush();
  write_all(STDERR_FILENO, text);
}

Writer *gg_writer(void) {
  if (LIKELY(gg.writer)) return gg.writer;
  gg.writer = gg_resize(NULL, sizeof *gg.writer);
  *gg.writer = (Writer){.mode = (int)gg_options.output,
                        .keep_order = gg_options.keep_order,
                        .no_guard = gg_options.no_guard};
  return gg.writer;
}

void gg_stop_writing(void) {
  if (!gg.writer) return;
  gg_close_writer(gg.writer);
  gg_release_block(gg.writer);
  gg.writer = NULL;
}

void gg_for_elements(Value seq, void (*take)(Value element)) {
  for (Value list = gg_open(seq); is_cell(list);) {
    Value element = retain(cell_of(list)->field[0]), rest = retain(cell_of(list)->field[1]);
    drop(list);
    take(element);
    list = gg_open(rest);
  }
}

// A line is written whole or not at all.
static void write_line(Value value) {
  gg.line.bytes = 0;
  gg_put_line(gg_writer(), &gg.line, value);
  gg_write(text_in(&gg.line));
  drop(value);
}

void gg_write_result(Value result) {
  if (!writes_elements((int)gg_options.output)) {
    write_line(result);
    return;
  }
  Kind kind = kind_of(result);
  if (kind != KIND_LIST && kind != KIND_SET && kind != KIND_MAP && kind != KIND_ARRAY)
    gg_fail(NO_SITE, FAULT_OUTPUT_NOT_SEQ, result, 0);
  gg_for_elements(result, write_line);
}
