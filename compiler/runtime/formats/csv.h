// The cells of CSV and TSV, in text that is followed by a zero and `READ_PADDING`.
#pragma once
#include "records.h"
#include "../values/vectors.h"

typedef struct {
  const char *at, *end;
  char separator;
  bool is_done;        // The row has no more cells, and `at` is past it.
  bool is_quoted;      // The last cell was, so each quote in its text is there twice.
  bool is_open;        // A quote is never closed.
  size_t lines;        // How many LFs it has passed.
  const char *problem; // A `MESSAGE_…`. The row then ends with the line that it stopped on.
  bool had_crs;
} Row;

// read_csv.c
Text gg_next_cell(Row *row);
Value gg_cell_string(const Row *row, Text cell);

// csv_header.c
_Noreturn void gg_refuse_title(const Format *format, size_t line_below);
Value gg_header_map(const Format *format); // From each column's name to its index.
