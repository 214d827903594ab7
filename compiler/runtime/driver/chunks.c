// Goes through the files of the input in turn, and cuts them where records end.
#include <stdlib.h>

#include "driver.h"

static PER_RUN File file;
static PER_RUN Format *format; // Of the file that is open, if one is.
static PER_RUN Buffer header;  // The text of its `header`.
static PER_RUN size_t files_opened;

static bool has_records(void) { return input_has_records(gg_options.input); }

static void take(size_t bytes) {
  ASSERT(bytes <= untaken(&file).bytes);
  Text taken = {untaken(&file).data, bytes};
  if (input_shares_lines(format->mode)) file.column = gg_column_after(taken, file.column);
  file.line += gg_count_lines(taken);
  file.start += bytes;
}

static void skip_lines(void) {
  while ((int64_t)file.line <= gg_options.skip_lines) {
    Text text = untaken(&file);
    const char *end = memchr(text.data, '\n', text.bytes);
    take(end ? (size_t)(end + 1 - text.data) : text.bytes);
    if (!end && !gg_read_more(&file)) return;
  }
}

static void read_header(void) {
  size_t bytes;
  while (!(bytes = gg_find_header(format, untaken(&file), file.line, file.has_ended)) &&
         !file.has_ended) {
    // Each search starts over, so a very long header is given twice as much each time.
    size_t searched = untaken(&file).bytes;
    while (gg_read_more(&file) && searched > CHUNK_BYTES && untaken(&file).bytes < 2 * searched) {
    }
  }
  header = (Buffer){0};
  gg_append_bytes(&header, format->header);
  format->header.data = header.data;
  take(bytes);
}

static PER_RUN bool knows_line_ends;

// Finding out whether lines end at LF or at CR waits for an LF. Where records share lines, one must
// be answered before its line ends, so there the question is put off until an LF or a CR has come.
static COLD void look_for_line_ends(size_t searched) {
  Text text = {untaken(&file).data + searched, untaken(&file).bytes - searched};
  knows_line_ends = !input_shares_lines(format->mode) || gg_options.skip_lines ||
                    memchr(text.data, '\n', text.bytes) || memchr(text.data, '\r', text.bytes);
  if (knows_line_ends) gg_find_line_ends(&file);
}

static COLD bool open_next_file(void) {
  if (files_opened == gg_operand_count + !gg_operand_count) return false;
  gg_open_file(&file, gg_operand_count ? gg_operands[files_opened] : "-");
  files_opened++;
  static PER_RUN Format first_format;
  if (!(format = files_opened == 1 ? &first_format : malloc(sizeof *format))) gg_out_of_memory();
  *format = (Format){.mode = gg_options.input,
                     .each = gg_options.each,
                     .skip_errors = gg_options.skip_errors,
                     .lenient = gg_options.lenient,
                     .big_ints_as_strings = gg_options.big_ints == BIG_INTS_STRING,
                     .is_utf16 = file.encoding == UTF16_LITTLE || file.encoding == UTF16_BIG,
                     .name = file.name};
  look_for_line_ends(0);
  format->had_crs = file.lines_end_at_cr;
  skip_lines();
  if (input_has_header(format->mode)) read_header();
  return true;
}

// It reads more only if no whole record has come, so that a slow pipe holds no answer back.
static size_t whole_records(size_t window) {
  Scan scan = {0};
  for (size_t seen = 0;;) {
    if (!knows_line_ends) look_for_line_ends(seen);
    Text text = untaken(&file);
    seen = least(window, text.bytes);
    size_t bytes = gg_whole_records(format, (Text){text.data, seen}, &scan);
    ASSERT(bytes <= seen);
    if (bytes) return bytes;
    if (window < text.bytes) window *= 2;
    else if (!gg_read_more(&file)) return text.bytes;
  }
}

static size_t whole_file(void) {
  while (gg_read_more(&file)) {
  }
  return untaken(&file).bytes;
}

// Moves the next `bytes` of the file to the chunk. To copy little, a chunk that is larger than what
// is left after it takes over the file's buffer, and the rest is copied instead.
static void cut(Chunk *chunk, size_t bytes) {
  *chunk = (Chunk){format, {untaken(&file).data, bytes}, file.line, file.column, chunk->store};
  take(bytes);
  Text rest = untaken(&file);
  if (bytes <= rest.bytes) {
    gg_make_room(&chunk->store, bytes + READ_PADDING);
    chunk->text.data = memcpy(chunk->store.data, chunk->text.data, bytes);
    return;
  }
  Buffer spare = chunk->store;
  gg_make_room(&spare, rest.bytes + READ_PADDING);
  gg_append_bytes(&spare, rest);
  chunk->store = file.bytes;
  file.bytes = spare;
  file.start = 0;
}

bool gg_next_chunk(Chunk *chunk, size_t window) {
  // After a bad document, reading may go on inside what looked like a comment when the chunks were
  // cut. The result can then depend on the cuts, so the number of jobs must not move them.
  if (input_shares_lines(gg_options.input) && gg_options.skip_errors && gg_options.lenient)
    window = CHUNK_BYTES;
  gg_empty_buffer(&chunk->store);
  while (format || open_next_file()) {
    size_t bytes = has_records() ? whole_records(window) : whole_file();
    if (bytes > 0 || !has_records()) {
      cut(chunk, bytes);
      ASSERT(chunk->text.data + bytes + READ_PADDING <= chunk->store.data + chunk->store.capacity);
      return true;
    }
    gg_close_file(&file);
    format = NULL;
  }
  return false;
}

void gg_rewind_chunks(void) {
  discard_buffer(&file.raw);
  discard_buffer(&file.bytes);
  discard_buffer(&header);
  format = NULL;
  files_opened = 0;
}
