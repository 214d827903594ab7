// Finds the header of CSV or TSV, its separator, and the names of its columns.
#include <stdio.h>
#include <strings.h>

#include "csv.h"
#include "../values/map.h"

// The separator that the row has most of outside quotes, and the first of these on a tie.
// Sets `is_cut` if the text ends before the row does, so that more text could change the answer.
static COLD char likeliest_separator(const char *at, const char *end, bool *is_cut) {
  static const char choices[] = ",;\t";
  size_t counts[3] = {0}, best = 0;
  for (bool is_quoted = false, may_open = true; at < end && (is_quoted || *at != '\n'); at++) {
    const char *choice = is_quoted ? NULL : memchr(choices, *at, 3);
    bool toggles = *at == '"' && (is_quoted || may_open);
    if (choice) counts[choice - choices]++;
    is_quoted ^= toggles;
    may_open = choice || toggles;
  }
  *is_cut |= at == end;
  for (size_t each = 1; each < 3; each++) best = counts[each] > counts[best] ? each : best;
  return choices[best];
}

// How long the line is that names the separator, as `sep=;` does; 0 if the first is no such line.
static COLD size_t declaration_size(Text text) {
  char named = text.data[4];
  if (strncasecmp(text.data, "sep=", 4) || named == '"' ||
      (named != '\t' && (named < ' ' || named > '~')))
    return 0;
  size_t end = 5 + (text.data[5] == '\r');
  return text.data[end] == '\n' ? end + 1 : text.bytes == 5 ? 5 : 0;
}

typedef struct {
  Row row;
  const char *start;
  size_t line, cells, filled; // `filled` counts up to the last cell that is not empty.
  bool is_guess_cut;          // As `likeliest_separator` says, of this row or an earlier one.
} Found;

// The next row that has a filled cell or a problem, after that of `found`. Gives false at the end.
static COLD bool find_row(Found *found, bool guesses_separator) {
  Row *row = &found->row;
  while (row->at < row->end) {
    bool is_cut = found->is_guess_cut;
    char separator =
        guesses_separator ? likeliest_separator(row->at, row->end, &is_cut) : row->separator;
    *found = (Found){
        {.at = row->at, row->end, separator}, row->at, found->line + row->lines, 0, 0, is_cut};
    while (!row->is_done) {
      found->cells++;
      if (gg_next_cell(row).bytes > 0) found->filled = found->cells;
    }
    if (found->filled > 0 || row->problem) return true;
  }
  return false;
}

static COLD bool is_complete(const Row *row) {
  return row->lines > 0 && row->at[-1] == '\n' && !row->is_open;
}

COLD void gg_refuse_title(const Format *format, size_t line_below) {
  char hint[128];
  snprintf(hint, sizeof hint, hint_of(MESSAGE_TITLE), gg_digits(line_below - 1).text);
  gg_bad_input(hint, MESSAGE_TITLE_TEXT, gg_digits(format->header_line).text, format->name);
}

static COLD _Noreturn void refuse_header(const Format *format, const char *problem, size_t line) {
  gg_bad_input(hint_of(problem), problem, gg_digits(line).text, format->name);
}

// The separator that the mode stands for, or 0 if each file shows its own.
static COLD char given_separator(const Format *format) {
  ASSERT(input_has_header(format->mode));
  switch (format->mode) {
    case INPUT_TSV: return '\t';
    case INPUT_CSV:
    case INPUT_ARGS:
    case INPUT_GG:
    case INPUT_TEXT:
    case INPUT_LINES:
    case INPUT_JSON:
    case INPUT_JSONL:
    case INPUT_JSONS: break;
  }
  return 0;
}

static COLD size_t find_header(Format *format, Text text, size_t line, bool all) {
  char given = given_separator(format);
  Found header = {.row = {.at = text.data, text.data + text.bytes, given ? given : ','},
                  .line = line};
  bool guesses = !given;
  size_t declared = guesses ? declaration_size(text) : 0;
  if (declared) {
    header.row = (Row){.at = text.data + declared, header.row.end, text.data[4], .lines = 1};
    guesses = false;
  }
  bool exists = find_row(&header, guesses);
  if (!all && !(exists && is_complete(&header.row) && !header.is_guess_cut)) return 0;
  format->separator = header.row.separator;
  format->header =
      exists ? (Text){header.start, header.row.at - header.start} : (Text){text.data, 0};
  format->header_line = header.line;
  if (!exists) return text.bytes;

  if (!is_readable(format, format->header)) {
    Text sound = {header.start, gg_utf8_prefix(format->header)};
    refuse_header(format, bad_bytes_message(format), header.line + gg_count_lines(sound));
  }
  if (header.row.problem) refuse_header(format, header.row.problem, header.line);
  // Below a single column, only the first row can show a title, so that is decided here.
  format->may_be_title = header.filled == 1 && header.cells > 1;
  if (header.cells == 1) {
    Found below = header;
    exists = find_row(&below, false);
    if (!all && !(exists && is_complete(&below.row))) return 0;
    bool is_wider = exists && below.filled > 1 && !below.row.problem;
    if (is_wider && is_readable(format, (Text){below.start, below.row.at - below.start}))
      gg_refuse_title(format, below.line);
  }
  return header.row.at - text.data;
}

COLD size_t gg_find_header(Format *format, Text text, size_t line, bool all) {
  Buffer copy = {0};
  put_text(&copy, text);
  gg_pad(&copy);
  size_t bytes = find_header(format, text_in(&copy), line, all);
  ASSERT(bytes <= text.bytes);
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
    map = gg_put_in_order(NO_SITE, map, name, small_int(column - 1));
  }
  gg_release_block(text.data);
  return map;
}
