// Reads the rows below a header as records.
#include "csv.h"
#include "../values/map.h"

#define UNREAD_COLUMN UINT32_MAX

typedef struct Columns {
  size_t count;
  Value header;     // A map from the names to their indexes, which whole records copy.
  Fields *fields;   // NULL if records are whole.
  uint32_t present; // The slots of `fields` that are columns.
  Value *values;    // Of the row that is being read, by slot.
  uint32_t slots[]; // By column.
} Columns;

static inline void end_row(Row *row, const char *at) {
  row->is_done = true;
  row->lines += at < row->end;
  row->at = at + (at < row->end);
}

static COLD void give_up(Row *row, const char *at, const char *problem) {
  const char *line_end = memchr(at, '\n', row->end - at);
  row->problem = problem;
  end_row(row, line_end ? line_end : row->end);
}

static __attribute__((noinline)) Text quoted_cell(Row *row) {
  const char *start = row->at + 1, *quote = start;
  while ((quote = memchr(quote, '"', row->end - quote)) && quote[1] == '"') quote += 2;
  if (!quote) {
    row->is_open = true;
    give_up(row, start, MESSAGE_OPEN_QUOTE);
    return (Text){start, 0};
  }
  Text text = {start, quote - start};
  if (memchr(text.data, '\n', text.bytes)) row->lines += gg_count_lines(text);
  const char *after = quote + 1 + (quote[1] == '\r' && quote[2] == '\n');
  if (*after == row->separator) row->at = after + 1;
  else if (*after == '\n' || after == row->end) end_row(row, after);
  else give_up(row, after, MESSAGE_AFTER_QUOTE);
  return text;
}

static inline __attribute__((always_inline)) Text next_cell(Row *row) {
  const char *start = row->at, *at = start;
  if ((row->is_quoted = *at == '"')) return quoted_cell(row);
  for (;;) {
    Bytes bytes = bytes_at(at);
    size_t plain = first_mark((bytes == (uint8_t)row->separator) | (bytes == '\n') | (bytes == 0));
    at += plain;
    if (LIKELY(plain < VECTOR && (*at || at == row->end))) break;
    at += plain < VECTOR;
  }
  row->at = at + 1;
  if (*at == row->separator) return (Text){start, at - start};
  end_row(row, at);
  return (Text){start, at - start - (*at == '\n' && at > start && at[-1] == '\r')};
}

COLD Text gg_next_cell(Row *row) { return next_cell(row); }

Value gg_cell_string(const Row *row, Text cell) {
  if (LIKELY(!row->is_quoted) || (!row->had_crs && !memchr(cell.data, '"', cell.bytes)))
    return padded_string(cell);
  Buffer once = {0};
  gg_grow(&once, cell.bytes);
  for (size_t at = 0; at < cell.bytes; at += 1 + (cell.data[at] == '"'))
    once.data[once.bytes++] = cell.data[at];
  if (row->had_crs) replace_bytes(once.data, once.bytes, '\n', '\r');
  return gg_finish_string(&once);
}

COLD void gg_open_columns(RecordReader *reader) {
  Value header = gg_header_map(reader->format);
  size_t count = keyed_size(header);
  Columns *columns = reader->columns = gg_resize(NULL, sizeof *columns + count * sizeof(uint32_t));
  Fields *fields = gg_fields_for(reader->format);
  Value *values = gg_resize(NULL, (count + MOST_RECORD_KEYS) * sizeof(Value));
  *columns = (Columns){count, header, fields, 0, values};
  for (size_t at = 0; fields && at < count; at++) {
    Entry entry = gg_entry_at(header, at);
    size_t slot = gg_slot_of_field(fields, text_of(entry.key));
    columns->slots[to_int(entry.value)] = slot == UNREAD_SLOT ? UNREAD_COLUMN : slot;
    if (slot != UNREAD_SLOT) columns->present |= 1u << slot;
  }
  // If a needed key is no column, records are built whole, so that the error can name the nearest.
  if (fields && !fields->of_elements && !(fields->needed & ~columns->present)) return;
  gg_free_fields(fields);
  columns->fields = NULL;
  for (size_t at = 0; at < count; at++) columns->slots[at] = at;
}

COLD void gg_close_columns(Columns *columns) {
  if (!columns) return;
  gg_drop(columns->header);
  gg_free_fields(columns->fields);
  gg_release_block(columns->values);
  gg_release_block(columns);
}

// A copy of the header's tree, with each index replaced by that value.
static Value filled_tree(Value tree, const Value *values) {
  if (!is_cell(tree)) return tree;
  const Node *from = (const Node *)tree;
  ASSERT(has_rank(from));
  Node *node = new_leaf(false, retain(from->key), values[from->value >> 1], from->rank[0]);
  node->size = from->size;
  node->left = filled_tree(from->left, values);
  node->right = filled_tree(from->right, values);
  return (Value)node;
}

static Value whole_record(const Columns *columns) {
  const Cell *header = cell_of(columns->header);
  if (tag_of(header) == TAG_RANKED)
    return new_ranked(filled_tree(tree_of(columns->header), columns->values), columns->count);
  ASSERT(tag_of(header) == TAG_RECORD && size_of(header) == columns->count + 1);
  Record *record = (Record *)allocate(TAG_RECORD, size_of(header));
  record->shape = retain(header->field[0]);
  memcpy(record->values, columns->values, columns->count * sizeof(Value));
  return (Value)record;
}

ReadResult gg_read_row(RecordReader *reader, Value *record) {
  const Columns *columns = reader->columns;
  ASSERT(reader->text.data[reader->text.bytes] == 0);
  const char *text = reader->text.data, *name = reader->format->name;
  while (reader->at < reader->text.bytes) {
    const char *start = text + reader->at;
    Row row = {.at = start,
               text + reader->text.bytes,
               reader->format->separator,
               .had_crs = reader->format->had_crs};
    size_t filled = 0; // Up to the last cell that is not empty.
    for (size_t column = 0; !row.is_done || column < columns->count; column++) {
      Text cell = row.is_done ? (Text){text, 0} : next_cell(&row);
      if (cell.bytes > 0) filled = column + 1;
      if (column < columns->count && columns->slots[column] != UNREAD_COLUMN)
        columns->values[columns->slots[column]] = gg_cell_string(&row, cell);
    }
    reader->at = row.at - text;
    reader->record_line = reader->line;
    reader->line += row.lines;
    *record = columns->fields
                  ? gg_record_of_fields(columns->fields, columns->present, columns->values)
                  : whole_record(columns);
    size_t most = reader->format->may_be_title ? 1 : columns->count;
    if (LIKELY(filled > 0 && filled <= most && !row.problem)) return READ_RECORD;
    gg_drop(*record);
    if (!filled && !row.problem) continue;
    // Bad bytes come first: `gg_read_record` then names those in place of this refusal.
    if (!row.problem && reader->format->may_be_title &&
        is_readable(reader->format, (Text){start, row.at - start}))
      gg_refuse_title(reader->format, reader->record_line);
    return gg_refuse_record(reader, row.problem ? row.problem : MESSAGE_LONG_ROW,
                            gg_digits(reader->record_line).text, name, gg_digits(filled).text,
                            gg_digits(columns->count).text);
  }
  return READ_END;
}
