// The checks of `ginger build --verify`. What fails here is a fault in Ginger, not in the program.
#include <stdio.h>
#include <stdlib.h>

#include "values/table.h"
#include "values/text.h"

void gg_broken(const char *file, int line, const char *condition) {
  fprintf(stderr, "a check in Ginger's runtime failed: %s:%d: %s\n", file, line, condition);
  abort();
}

// Checking all of each result would make a loop over a list quadratic, so only so many parts of a
// value are looked at, and only the first few of each container.
#define MOST_PARTS 200
#define MOST_ELEMENTS 6

// As in core/contract/kinds.ts and specialise/type.ts.
#define BIT(kind) (1u << (kind))
#define UNSET_BIT BIT(KIND_FUNCTION + 1)
#define LAZY_BIT BIT(KIND_FUNCTION + 2)

// The columns of a row. compiler/llvm/type-table.ts describes the table.
enum { KINDS, DEEP, PACKING, ELEMENT, FIELD_COUNT, KEY_COUNT, FIELDS };

typedef struct {
  const char *function, *table;
  int parts_left;
} Check;

// A type with no row says only that all which its values hold has one of the kinds in `deep`.
typedef struct {
  uint32_t kinds, deep;
  bool has_row;
  size_t row;
} Type;

static uint32_t number_at(const Check *check, size_t at) {
  uint32_t number = 0;
  for (const char *digit = check->table + 8 * at; digit < check->table + 8 * (at + 1); digit++)
    number = 16 * number + (is_digit(*digit) ? *digit - '0' : *digit - 'a' + 10);
  return number;
}

static uint32_t column(const Check *check, Type type, size_t at) {
  return type.has_row ? number_at(check, type.row + at) : 0;
}

static Type type_in_row(const Check *check, size_t row) {
  return (Type){number_at(check, row + KINDS), number_at(check, row + DEEP), true, row};
}

static Type any_of(uint32_t kinds) { return (Type){kinds, kinds, false, 0}; }

static Type field_type(const Check *check, Type tuple, size_t index) {
  if (!column(check, tuple, FIELD_COUNT)) return any_of(tuple.deep);
  return type_in_row(check, column(check, tuple, FIELDS + index));
}

static Type element_type(const Check *check, Type seq) {
  size_t row = column(check, seq, ELEMENT);
  if (row) return type_in_row(check, row);
  return any_of(seq.kinds & BIT(KIND_MAP) ? seq.deep | BIT(KIND_TUPLE) : seq.deep);
}

static void require(const Check *check, bool holds, const char *wrong_part) {
  if (holds) return;
  fprintf(stderr, "gg_%s broke the type that the compiler declares for it, by %s\n",
          check->function, wrong_part);
  abort();
}

static void check_value(Check *check, Value value, Type type);

static void check_tuple(Check *check, const Cell *tuple, Type type) {
  size_t declared = column(check, type, FIELD_COUNT);
  require(check, !declared || declared == size_of(tuple), "the size of a tuple");
  for (size_t at = 0; at < size_of(tuple) && check->parts_left > 0; at++)
    check_value(check, tuple->field[at], field_type(check, type, at));
}

// Computes no lazy cell, since that could be seen.
static void check_list(Check *check, Value list, Type type) {
  for (size_t at = 0; at < MOST_ELEMENTS && has_tag(list, TAG_CONS); at++) {
    check_value(check, cell_of(list)->field[0], element_type(check, type));
    list = cell_of(list)->field[1];
  }
  bool is_lazy = has_tag(list, TAG_LAZY) || has_tag(list, TAG_EMPTY);
  require(check, !is_lazy || type.kinds & LAZY_BIT, "a lazy cell");
}

static void check_array(Check *check, const Array *array, Type type) {
  int64_t packing = column(check, type, PACKING);
  require(check, !packing || array->size == 0 || array->packing == packing, "an array's packing");
  for (int64_t at = 0; at < array->size && at < MOST_ELEMENTS; at++) {
    Value element = gg_array_at((Value)array, at);
    check_value(check, element, element_type(check, type));
    drop(element);
  }
}

static bool is_key(const Check *check, size_t row, Text key) {
  bool is_same = number_at(check, row) == key.bytes;
  for (size_t at = 0; is_same && at < key.bytes; at++)
    is_same = number_at(check, row + 1 + at) == (uint8_t)key.data[at];
  return is_same;
}

static void check_record(Check *check, Value map, Type type) {
  size_t count = column(check, type, KEY_COUNT), first = FIELDS + column(check, type, FIELD_COUNT);
  require(check, has_tag(map, TAG_RECORD) && record_size(map) == count, "a record's shape");
  for (size_t slot = 0; slot < count; slot++) {
    size_t at = first + 2 * slot;
    require(check, is_key(check, column(check, type, at), text_of(keys_of(map)[slot])), "a key");
    check_value(check, values_of(map)[slot], type_in_row(check, column(check, type, at + 1)));
  }
}

static void check_keyed(Check *check, Value keyed, Type type) {
  Type element = element_type(check, type);
  bool is_map = kind_of(keyed) == KIND_MAP;
  if (is_map && column(check, type, KEY_COUNT)) check_record(check, keyed, type);
  // A table is read as it lies, since sorting it would change what later updates do.
  size_t count = is_table(keyed) ? entry_count(table_of(keyed)) : keyed_size(keyed);
  for (size_t at = 0; at < least(count, MOST_ELEMENTS); at++) {
    Entry entry = is_table(keyed) ? entries_of(table_of(keyed))[at] : gg_entry_at(keyed, at);
    if (entry.key == GG_UNSET) continue;
    check_value(check, entry.key, is_map ? field_type(check, element, 0) : element);
    if (is_map) check_value(check, entry.value, field_type(check, element, 1));
  }
}

static void check_value(Check *check, Value value, Type type) {
  if (check->parts_left-- <= 0) return;
  require(check, type.kinds & (value == GG_UNSET ? UNSET_BIT : BIT(kind_of(value))), "a kind");
  if (!is_cell(value)) return;
  ASSERT(cell_of(value)->count > 0);
  Kind kind = kind_of(value);
  if (kind == KIND_TUPLE) check_tuple(check, cell_of(value), type);
  else if (kind == KIND_LIST) check_list(check, value, type);
  else if (kind == KIND_ARRAY) check_array(check, (const Array *)value, type);
  else if (kind == KIND_SET || kind == KIND_MAP) check_keyed(check, value, type);
}

void gg_check_type(Value value, Value function, Value table) {
  Check check = {(const char *)function, (const char *)table, MOST_PARTS};
  check_value(&check, value, type_in_row(&check, 0));
}
