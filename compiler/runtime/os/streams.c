// The operating system's side of files, stdout and stderr. Stdout is buffered.
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "../driver/driver.h"

static _Noreturn void refuse(const File *file) {
  static const struct {
    int code;
    const char *text;
  } reasons[] = {FILE_REASONS};
  const char *reason = strerror(errno);
  for (size_t at = 0; at < sizeof reasons / sizeof *reasons; at++) {
    if (reasons[at].code == errno) reason = reasons[at].text;
  }
  gg_fail_input(MESSAGE_UNREADABLE, WORDS(file->name, reason));
}

COLD void gg_open_descriptor(File *file) {
  gg_flush(); // Opening a named pipe can wait.
  file->descriptor = file->is_stdin ? STDIN_FILENO : open(file->name, O_RDONLY);
  if (file->descriptor < 0) refuse(file);
#ifdef F_SETPIPE_SZ
  // A pipe then holds a whole chunk. Anything else refuses this.
  fcntl(file->descriptor, F_SETPIPE_SZ, (int)CHUNK_BYTES);
#endif
}

void gg_close_file(File *file) {
  if (!file->is_stdin) close(file->descriptor);
}

size_t gg_read_piece(const File *file, Buffer *buffer, size_t most) {
  gg_make_room(buffer, most + READ_PADDING);
  gg_flush();
  ssize_t count;
  while ((count = read(file->descriptor, buffer->data + buffer->bytes, most)) < 0) {
    if (errno == EAGAIN) poll(&(struct pollfd){file->descriptor, POLLIN, 0}, 1, -1);
    else if (errno != EINTR) refuse(file);
  }
  return count;
}

// Only a file can be read ahead without taking its bytes, so this is false for a pipe.
bool gg_has_no_lf_ahead(const File *file) {
  char piece[1 << 16];
  off_t at = lseek(file->descriptor, 0, SEEK_CUR);
  for (ssize_t count; at >= 0 && (count = pread(file->descriptor, piece, sizeof piece, at)) >= 0;
       at += count) {
    if (count == 0) return true;
    if (memchr(piece, '\n', count)) break;
  }
  return false;
}

static char pending[1 << 16];
static size_t pending_bytes;

static bool write_all(int descriptor, Text text) {
  while (text.bytes > 0) {
    ssize_t count = write(descriptor, text.data, text.bytes);
    if (count >= 0) text = (Text){text.data + count, text.bytes - count};
    else if (errno == EAGAIN) poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
    else if (errno != EINTR) return false;
  }
  return true;
}

static inline __attribute__((always_inline)) _Noreturn void end_early(int status) {
  gg_report_profile();
  _exit(status);
}

void gg_write_out(Text text) {
  if (write_all(STDOUT_FILENO, text)) return;
  // The reader has gone away, as `head` does, which is no error.
  if (errno == EPIPE || errno == ECONNRESET) end_early(0);
  const char *reason = strerror(errno);
  if (errno == ENOSPC) reason = "the disk is full";
  if (errno == EFBIG) reason = "the file would pass the limit on its size";
  fprintf(stderr, "error[limit]: cannot write to stdout: %s\n", reason);
  end_early(1);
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

COLD void gg_exit_failing(const char *file, size_t line) {
  gg_report_failure(file, line);
  end_early(failure_status());
}
