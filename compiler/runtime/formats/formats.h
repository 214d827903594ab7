// Readers and writers of data. They work on bytes in memory and keep all their state in the structs
// below, so each thread has its own. Files, encodings, `--skip-lines` and jobs are the driver's: a
// reader gets what should be UTF-8, with no byte order mark and with lines that end in LF or CRLF.
#pragma once
#include "../values/text.h"

// How many bytes after its text a reader may read. It writes the first, and puts it back.
#define READ_PADDING 64

// How one file is read. It holds no cell, and threads may share it once it has its header.
typedef struct {
  InputChoice mode;
  bool each, skip_errors, lenient, big_ints_as_strings;
  bool is_utf16;    // Before it was decoded, which left a bad byte for any damage.
  bool had_crs;     // Each LF was a CR in the file.
  const char *name; // The file's, or "stdin".
  // `gg_find_header` sets these. `header` points into the text that it was given.
  char separator;
  Text header;
  size_t header_line;
  bool may_be_title; // Only the first of its cells is filled.
} Format;

// For `csv` and `tsv`: how many bytes at the start of a file reach to the end of its header. Gives
// 0 if more must come, which it never does for text that is `all` there is, unless that is empty.
// `text` starts on `line`. A wrong header, or a title, raises an `input` error.
size_t gg_find_header(Format *format, Text text, size_t line, bool all);

// How far a search for the ends of records has come. Start it as `{0}`.
typedef struct {
  size_t at, depth;
  int inside;
} Scan;

// How many bytes at the start of `text` are whole records; 0 if none is. `text` starts with a
// record and needs no padding. After a 0, call it again with more text and the same `scan`; after
// any other answer, with the text that is left and a new one. What is left at the end of a file is
// whole.
size_t gg_whole_records(const Format *format, Text text, Scan *scan);

void gg_pad(Buffer *buffer);                      // Gives it `READ_PADDING`.
size_t gg_column_after(Text text, size_t column); // Columns count from 0.
size_t gg_count_lines(Text text);                 // The number of its LFs.

// Reads `lines`, `jsonl`, `jsons`, `csv`, `tsv` and `json`. It builds only the fields that the
// program reads, and holds cells and blocks of the thread that opened it.
typedef struct RecordReader {
  const Format *format;
  Text text;
  size_t at, line;    // Where the next record is looked for.
  size_t record_line; // Where the last one that was read or refused starts.
  // Why it was refused: the message of an `input` error, with file and line, and a hint or NULL.
  char problem[512];
  const char *hint;
  // Whole lines for stderr, about the first int that was rounded. Only that record sets
  // `has_warning`; the driver clears it, and shows just one warning in a run.
  bool has_warning;
  char warning[512];
  // Where records share lines: the code points before `text` on its line. Set it after giving text.
  size_t column;
  bool has_document;
  size_t checked;  // The text before this is known to be UTF-8.
  Buffer repaired; // Under `--lenient`, a copy that stands in for a text with bad bytes.
  struct JsonParser *json;
  struct Columns *columns;
} RecordReader;

void gg_open_reader(RecordReader *reader, const Format *format); // After `gg_find_header`.
void gg_close_reader(RecordReader *reader);

// `text` is whole records, starts on `line`, and has `READ_PADDING` after it. For `json` it is the
// whole file, which is one record.
void gg_give_text(RecordReader *reader, Text text, size_t line);

// Where records share lines, a bad document may reach to the end of one text and go on in the next.
// For a text that was just given, the first tells whether that would matter, and the second passes
// over the lines that belong to the document.
bool gg_may_continue_document(const RecordReader *reader);
void gg_continue_bad_document(RecordReader *reader);

// After `READ_REFUSED` it has leaked nothing, and can go on. It raises an error only for memory and
// for a title, since no row below that can be read.
typedef enum { READ_RECORD, READ_END, READ_REFUSED } ReadResult;
ReadResult gg_read_record(RecordReader *reader, Value *record);

// Writes any `--output` mode. Start it with the first three fields, and the others zero.
typedef struct Writer {
  OutputChoice mode;
  bool keep_order, no_guard;
  // `csv` and `tsv` take their header from the first row, so jobs must wait until it is written.
  // Then another thread's writer may start from `gg_copy_writer`.
  bool has_rows, has_header;
  char separator;
  size_t columns;
  Buffer header, scratch, cells;
} Writer;

static inline bool waits_for_first_row(const Writer *writer) {
  return !writer->has_rows && output_writes_table(writer->mode);
}

// Appends a value and its line end: one element if `output_writes_elements`, else the result. The
// value is lent. It may compute lazy cells, and may raise an error, which leaves part of a line.
void gg_put_line(Writer *writer, Buffer *out, Value value);
// For a mode that `output_writes_one_list`: appends an element, after the separator that
// `gg_list_separator` gives. The value is lent.
void gg_put_list_element(Writer *writer, Buffer *out, Value value);
const char *gg_list_separator(OutputChoice mode);
void gg_copy_writer(Writer *copy, const Writer *writer);
void gg_close_writer(Writer *writer);
