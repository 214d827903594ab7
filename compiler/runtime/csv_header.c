// Finds the header of CSV or TSV, its separator, and the names of its columns.
#include <stdio.h>

#include "csv.h"
#include "map.h"

// The one that the row has most of outside quotes, and the first of these on a tie.
static COLD char likeliest_separator(const char *at, const char *end) {
  static const char choices[] = ",;\t";
  size_t counts[3] = {0}, best = 0;
  for (bool is_quoted = false; at < end && (is_quoted || *at != '\n'); at++) {
    is_quoted ^= *at == '"';
    for (size_t each = 0; each < 3; each++) counts[each] += !is_quoted && *at == choices[each];
  }
  for (size_t each = 1; each < 3; each++) best = counts[each] > counts[best] ? each : best;
  return choices[best];
}

typedef struct {
  Row row;
  const char *start;
  size_t line, filled, last_filled;
} Found;

// The next row that has a filled cell or a problem, after that of `found`. Gives false at the end.
static COLD bool find_row(Found *found, bool guesses_separator) {
  Row *row = &found->row;
  while (row->at < row->end) {
    char separator = guesses_separator ? likeliest_separator(row->at, row->end) : row->separator;
    *found = (Found){{.at = row->at, row->end, separator}, row->at, found->line + row->lines, 0, 0};
    for (size_t column = 1; !row->is_done; column++) {
      if (gg_next_cell(row).bytes > 0) found->filled++, found->last_filled = column;
    }
    if (found->filled > 0 || row->problem) return true;
  }
  return false;
}

static COLD bool is_complete(const Row *row) {
  return row->at < row->end || (row->at[-1] == '\n' && !row->problem);
}

static COLD size_t find_header(Format *format, Text text, size_t line, bool all) {
  Found header = {.row = {.at = text.data, text.data + text.bytes, '\t'}, .line = line};
  bool guesses = format->mode == INPUT_CSV;
  if (guesses && memcmp(text.data, "sep=", 4) == 0 && text.data[4] > 0 &&
      !strchr("\"\r\n", text.data[4])) {
    const char *end = text.data + 5 + (text.data[5] == '\r');
    if (*end == '\n')
      guesses = false, header.row = (Row){.at = end + 1, header.row.end, text.data[4], .lines = 1};
  }
  bool exists = find_row(&header, guesses);
  if (!all && !(exists && is_complete(&header.row))) return 0;
  format->separator = header.row.separator;
  format->header =
      exists ? (Text){header.start, header.row.at - header.start} : (Text){text.data, 0};
  format->header_line = header.line;
  if (!exists) return text.bytes;

  Digits number = gg_digits(header.line);
  const char *problem = header.row.problem;
  if (!format->lenient && !gg_is_utf8(format->header)) problem = bad_bytes_message(format);
  if (problem) gg_bad_input(hint_of(problem), problem, number.text, format->name);
  if (header.last_filled == 1) {
    Found below = header;
    exists = find_row(&below, false);
    if (!all && !(exists && is_complete(&below.row))) return 0;
    if (exists && below.filled > 1) {
      char hint[128];
      snprintf(hint, sizeof hint, hint_of(MESSAGE_TITLE), gg_digits(below.line - 1).text);
      gg_bad_input(hint, MESSAGE_TITLE_TEXT, number.text, format->name);
    }
  }
  return header.row.at - text.data;
}

COLD size_t gg_find_header(Format *format, Text text, size_t line, bool all) {
  Buffer copy = {0};
  put_text(&copy, text);
  gg_pad(&copy);
  size_t bytes = find_header(format, text_in(&copy), line, all);
  if (bytes || all) format->header.data = text.data + (format->header.data - copy.data);
  gg_release_block(copy.data);
  return bytes;
}

COLD Value gg_header_map(const Format *format) {
  Buffer text = {0};
  gg_put_repaired(&text, format->header);
  gg_pad(&text);
  Row row = {
      .at = text.data, text.data + text.bytes, format->separator, .had_crs = format->had_crs};
  Value map = gg_map_of(NULL, 0);
  for (size_t column = 1; !row.is_done; column++) {
    Value cell = gg_cell_string(&row, gg_next_cell(&row)), name = gg_string(trimmed(text_of(cell)));
    gg_drop(cell);
    // An empty name becomes its column's number, and one that is taken gets `_` and that number.
    while (text_of(name).bytes == 0 || gg_lookup(NO_SITE, map, name) != GG_UNSET) {
      Buffer longer = {0};
      put_text(&longer, text_of(name));
      if (longer.bytes > 0) put_byte(&longer, '_');
      gg_put_int(&longer, column);
      gg_drop(name);
      name = gg_finish_string(&longer);
    }
    map = gg_put(NO_SITE, map, name, small_int(column - 1));
  }
  gg_release_block(text.data);
  return map;
}
