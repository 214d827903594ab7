// A call's input and output, which are in memory. What an executable says on stderr is left out,
// but for the report of an error.
#include <stdlib.h>

#include "library.h"

static _Thread_local struct {
  Text unread;
  Buffer output;
  bool is_reporting, is_lost;
} streams;

void gg_open_streams(Text input) {
  streams.unread = input;
  streams.is_reporting = streams.is_lost = false;
}

void gg_open_descriptor(File *file) { (void)file; }

void gg_close_file(File *file) { (void)file; }

// It reads as much at a time as an executable does from a file.
size_t gg_read_piece(const File *file, Buffer *buffer, size_t most) {
  (void)file;
  size_t bytes = least(most, streams.unread.bytes);
  gg_make_room(buffer, bytes + READ_PADDING);
  memcpy(buffer->data + buffer->bytes, streams.unread.data, bytes);
  streams.unread.data += bytes;
  streams.unread.bytes -= bytes;
  return bytes;
}

bool gg_has_no_lf_ahead(const File *file) {
  (void)file;
  return !memchr(streams.unread.data, '\n', streams.unread.bytes);
}

void gg_flush(void) {}

void gg_write(Text text) { gg_append_bytes(&streams.output, text); }

void gg_write_out(Text text) { gg_write(text); }

// This does not use `gg_append_bytes`, which would raise a second error if memory ran out.
void gg_write_error(Text text) {
  if (!streams.is_reporting || streams.is_lost) return;
  Buffer *output = &streams.output;
  char *data = realloc(output->data, output->bytes + text.bytes + 1);
  streams.is_lost = !data;
  if (!data) return;
  memcpy(data + output->bytes, text.data, text.bytes);
  output->data = data;
  output->bytes += text.bytes;
}

void gg_report_to_output(const char *file, size_t line) {
  discard_buffer(&streams.output);
  streams.is_reporting = true;
  gg_report_failure(file, line);
}

Buffer gg_take_output(void) {
  if (streams.is_lost) discard_buffer(&streams.output);
  else if (!streams.output.data) streams.output.data = malloc(1);
  Buffer output = streams.output;
  streams.output = (Buffer){0};
  if (output.data) output.data[output.bytes] = 0;
  return output;
}
