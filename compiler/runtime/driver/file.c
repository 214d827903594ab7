// Reads one file of the input as it comes, in large pieces.
#include "driver.h"

// In bytes. If no LF has come within this many, the rest of a file is searched for one without
// being kept, so that a large file whose lines end at CR need not fit in memory.
#define LONG_FIRST_LINE (4 * CHUNK_BYTES)

static void read_into(File *file, Buffer *buffer) {
  ASSERT(!file->has_ended);
  size_t room = buffer->bytes < CHUNK_BYTES / 2 ? CHUNK_BYTES - buffer->bytes : CHUNK_BYTES;
  size_t count = gg_read_piece(file, buffer, room);
  buffer->bytes += count;
  file->has_ended = count == 0;
}

static void replace_crs(File *file, size_t from) {
  replace_bytes(file->bytes.data + from, file->bytes.bytes - from, '\r', '\n');
}

bool gg_read_more(File *file) {
  Buffer *bytes = &file->bytes;
  ASSERT(file->start <= bytes->bytes);
  if (file->start > 0) memmove(bytes->data, bytes->data + file->start, bytes->bytes -= file->start);
  file->start = 0;
  size_t before = bytes->bytes;
  while (bytes->bytes == before && !file->has_ended) {
    read_into(file, file->encoding == UTF8 ? bytes : &file->raw);
    if (file->encoding != UTF8) gg_decode_file(file);
  }
  if (file->lines_end_at_cr) replace_crs(file, before);
  return bytes->bytes > before;
}

// Waits for more only while what has come could be the start of the mark.
static bool skip_mark(File *file, const char *mark) {
  for (size_t at = 0; mark[at]; at++) {
    if ((at == file->bytes.bytes && !gg_read_more(file)) || file->bytes.data[at] != mark[at])
      return false;
  }
  file->start = strlen(mark);
  return true;
}

// A byte-order mark counts for more than `--encoding`.
static Encoding find_encoding(File *file) {
  if (skip_mark(file, "\xff\xfe")) return UTF16_LITTLE;
  if (skip_mark(file, "\xfe\xff")) return UTF16_BIG;
  if (skip_mark(file, "\xef\xbb\xbf")) return UTF8;
  return gg_options.encoding == ENCODING_UTF_8 ? UTF8 : WINDOWS_1252;
}

COLD void gg_open_file(File *file, const char *operand) {
  bool is_stdin = strcmp(operand, "-") == 0;
  *file = (File){.name = is_stdin ? "stdin" : operand,
                 .is_stdin = is_stdin,
                 .raw = file->raw,
                 .bytes = file->bytes,
                 .line = 1};
  file->raw.bytes = file->bytes.bytes = 0;
  gg_open_descriptor(file);
  file->encoding = find_encoding(file);
  if (file->encoding == UTF8) return;
  gg_append_bytes(&file->raw, untaken(file));
  file->start = file->bytes.bytes = 0;
  gg_decode_file(file);
}

COLD void gg_find_line_ends(File *file) {
  bool has_looked_ahead = false;
  for (size_t searched = 0;;) {
    Text text = untaken(file);
    if (memchr(text.data + searched, '\n', text.bytes - searched)) return;
    searched = text.bytes;
    if (searched > LONG_FIRST_LINE && !has_looked_ahead) {
      has_looked_ahead = true;
      if (gg_has_no_lf_ahead(file)) break;
    }
    if (!gg_read_more(file)) break;
  }
  file->lines_end_at_cr = true;
  replace_crs(file, file->start);
}
