// The `--output` modes, one line or row at a time.
#include "formats.h"
#include "../values/map.h"

// Whether a spreadsheet would take the text for a formula.
static bool needs_guard(Text text) {
  return text.bytes > 0 && *text.data && strchr("=+-@\t\r", *text.data) &&
         gg_scan_number(text) < text.bytes;
}

// The text may lie in the writer's scratch buffer, and so lasts only until the next call.
static Text cell_text(Writer *writer, Value value) {
  Kind kind = kind_of(value);
  if (kind == KIND_STRING) return text_of(value);
  if (kind == KIND_NAME) return gg_spelling(value);
  writer->scratch.bytes = 0;
  if (kind != KIND_UNIT) gg_put_json(&writer->scratch, value, JSON_IN_ORDER);
  return text_in(&writer->scratch);
}

// Writes the cell and a separator.
static void put_cell(Writer *writer, Buffer *out, Value value) {
  char separator = writer->separator;
  Text text = cell_text(writer, value);
  size_t quotes = 0;
  bool is_quoted = false;
  for (size_t at = 0; at < text.bytes; at++) {
    char byte = text.data[at];
    if (LIKELY((uint8_t)byte > ',')) continue;
    quotes += byte == '"';
    is_quoted |= byte == '"' || byte == separator || byte == '\n' || byte == '\r';
  }
  char *to = room_for(out, text.bytes + quotes + 4);
  if (is_quoted) *to++ = '"';
  if (!writer->no_guard && kind_of(value) == KIND_STRING && needs_guard(text)) *to++ = '\'';
  for (size_t at = 0; at < text.bytes; at++) {
    if (UNLIKELY((*to++ = text.data[at]) == '"')) *to++ = '"';
  }
  if (is_quoted) *to++ = '"';
  *to++ = separator;
  out->bytes = to - out->data;
}

// Takes back the separator after the last cell of the row that began at `start`.
static inline void end_row(Buffer *out, size_t start) { out->bytes -= out->bytes > start; }

// In the writer's `header`, the text of each column's key follows one of these.
typedef struct {
  uint32_t bytes, kind;
} Heading;

static COLD void put_header(Writer *writer, Buffer *out, const InOrder *order) {
  size_t start = out->bytes;
  writer->header.bytes = 0;
  writer->columns = keyed_size(order->map);
  for (size_t at = 0; at < writer->columns; at++) {
    Value key = gg_entry_in_order(order, at).key;
    put_cell(writer, out, key);
    Text name = cell_text(writer, key);
    Heading heading = {name.bytes, kind_of(key)};
    put_text(&writer->header, (Text){(const char *)&heading, sizeof heading});
    put_text(&writer->header, name);
  }
  end_row(out, start);
  put_byte(out, '\n');
}

// The search for a key starts at the column after the last key's, where it nearly always is.
static void put_cells_of_map(Writer *writer, Buffer *out, const InOrder *order) {
  Value *cells = (Value *)room_for(&writer->cells, writer->columns * sizeof(Value));
  memset(cells, 0, writer->columns * sizeof(Value));
  for (size_t index = 0, column = 0, at = 0; index < keyed_size(order->map); index++) {
    Entry entry = gg_entry_in_order(order, index);
    Text key = cell_text(writer, entry.key);
    for (size_t tried = 0;; tried++) {
      if (tried == writer->columns) gg_fail(NO_SITE, FAULT_CSV_KEY, entry.key, 0);
      if (column == writer->columns) column = at = 0;
      Heading heading;
      ASSERT(at + sizeof heading <= writer->header.bytes);
      memcpy(&heading, writer->header.data + at, sizeof heading);
      Text name = {writer->header.data + at + sizeof heading, heading.bytes};
      at += sizeof heading + name.bytes;
      column++;
      if (heading.kind == kind_of(entry.key) && compare_texts(name, key) == 0) break;
    }
    cells[column - 1] = entry.value;
  }
  for (size_t column = 0; column < writer->columns; column++)
    put_cell(writer, out, cells[column] ? cells[column] : GG_UNIT);
}

static void put_row(Writer *writer, Buffer *out, Value row, char separator) {
  writer->separator = separator;
  Kind kind = kind_of(row);
  if (!writer->has_rows) writer->has_header = kind == KIND_MAP;
  if (writer->has_header != (kind == KIND_MAP)) gg_fail(NO_SITE, FAULT_CSV_ROW, row, 0);
  size_t start = out->bytes;
  if (kind == KIND_MAP) {
    InOrder order = gg_in_order(row);
    if (!writer->has_rows) put_header(writer, out, &order);
    start = out->bytes;
    put_cells_of_map(writer, out, &order);
    end_in_order(&order);
  } else if (kind == KIND_TUPLE || kind == KIND_LIST || kind == KIND_SET || kind == KIND_ARRAY) {
    for (Cursor cursor = cursor_on(row); gg_next(&cursor, &row);) put_cell(writer, out, row);
  } else {
    put_cell(writer, out, row);
  }
  end_row(out, start);
  writer->has_rows = true;
}

static void put_pretty(Writer *writer, Buffer *out, Value value) {
  writer->scratch.bytes = 0;
  gg_put_json(&writer->scratch, value, JSON_IN_ORDER);
  gg_put_indented(out, text_in(&writer->scratch));
}

// With `is_alone`, the value is no part of a list, so some modes leave a string unquoted.
static void put_value(Writer *writer, Buffer *out, Value value, bool is_alone) {
  bool is_bare = is_alone && kind_of(value) == KIND_STRING;
  switch (writer->mode) {
    case OUTPUT_TEXT:
    case OUTPUT_LINES:
      if (is_bare) put_text(out, text_of(value));
      else gg_print(out, value, PRINTED);
      break;
    case OUTPUT_RAW:
      if (is_bare) put_text(out, text_of(value));
      else gg_put_json(out, value, JSON_IN_ORDER);
      break;
    case OUTPUT_GG: gg_print(out, value, PRINTED); break;
    case OUTPUT_JSON:
    case OUTPUT_JSONL: gg_put_json(out, value, writer->keep_order ? JSON_IN_ORDER : JSON); break;
    case OUTPUT_PRETTY: put_pretty(writer, out, value); break;
    case OUTPUT_CSV: put_row(writer, out, value, ','); break;
    case OUTPUT_TSV: put_row(writer, out, value, '\t'); break;
  }
}

void gg_put_line(Writer *writer, Buffer *out, Value value) {
  put_value(writer, out, value, true);
  put_byte(out, '\n');
}

const char *gg_list_separator(OutputChoice mode) {
  ASSERT(output_writes_one_list(mode));
  switch (mode) {
    case OUTPUT_TEXT:
    case OUTPUT_GG: return ", ";
    case OUTPUT_JSON: return ",";
    case OUTPUT_LINES:
    case OUTPUT_JSONL:
    case OUTPUT_PRETTY:
    case OUTPUT_RAW:
    case OUTPUT_CSV:
    case OUTPUT_TSV: break;
  }
  return "";
}

void gg_put_list_element(Writer *writer, Buffer *out, Value value) {
  put(out, gg_list_separator(writer->mode));
  put_value(writer, out, value, false);
}

COLD void gg_copy_writer(Writer *copy, const Writer *writer) {
  *copy = *writer;
  copy->header = copy->scratch = copy->cells = (Buffer){0};
  put_text(&copy->header, text_in(&writer->header));
}

COLD void gg_close_writer(Writer *writer) {
  gg_release_block(writer->header.data);
  gg_release_block(writer->scratch.data);
  gg_release_block(writer->cells.data);
  writer->header = writer->scratch = writer->cells = (Buffer){0};
}
