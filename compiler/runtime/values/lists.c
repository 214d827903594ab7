// Lazy cells, ranges, and walking the parts of any container.
#include "map.h"
#include "../os/system.h"
#include "text.h"

static inline Thunk thunk_of(const Cell *cell) { return (Thunk)(intptr_t)to_int(cell->field[0]); }

// Runs the thunks of lazy cells that nothing else refers to, so there is nothing to remember.
static inline Value skip_unshared(Value list) {
  while (has_tag(list, TAG_LAZY) && cell_of(list)->count == 1) {
    Thunk thunk = thunk_of(cell_of(list));
    Value argument = cell_of(list)->field[1];
    free_cell(cell_of(list), 2);
    list = thunk(argument);
  }
  return list;
}

// The thunk takes over its argument, so it can walk a stream in constant memory.
static void force(Cell *cell) {
  Value argument = cell->field[1];
  ASSERT(tag_of(cell) == TAG_LAZY);
  cell->field[1] = GG_NIL;
  gg.forcing++;
  descend();
  Value list = gg_open(thunk_of(cell)(argument));
  ascend();
  gg.forcing--;
  cell->shape = 2 << 8 | (is_cell(list) ? TAG_CONS : TAG_EMPTY);
  if (!is_cell(list)) return;
  cell->field[0] = retain(cell_of(list)->field[0]);
  cell->field[1] = retain(cell_of(list)->field[1]);
  drop(list);
}

// Any seq as `GG_NIL` or a `CONS` cell.
Value gg_open(Value seq) {
#ifdef LIBRARY
  // Lazy cells can wait for each other with no recursion in the program.
  if (has_tag(seq, TAG_LAZY)) gg_check_stack();
#endif
  seq = skip_unshared(seq);
  if (!is_cell(seq)) return GG_NIL;
  Cell *cell = cell_of(seq);
  if (tag_of(cell) == TAG_LAZY) force(cell);
  if (LIKELY(tag_of(cell) == TAG_CONS)) return seq;
  if (tag_of(cell) == TAG_ARRAY) return gg_open(gg_array_list(seq, 0));
  if (tag_of(cell) != TAG_EMPTY) return gg_keyed_list(seq);
  drop(seq);
  return GG_NIL;
}

// The state is three raw words (next, count and step), which only the list's lazy cell refers to.
static Value range_thunk(Value state) {
  ASSERT(cell_of(state)->count == 1);
  Value *words = cell_of(state)->field, next = words[0];
  words[0] += words[2];
  Value rest = --words[1] > 0 ? lazy_list(range_thunk, state) : (drop(state), GG_NIL);
  return make_two(TAG_CONS, from_int(next), rest);
}

Value gg_range(int64_t next, int64_t count, int64_t step) {
  if (count == 0) return GG_NIL;
  Cell *state = allocate(TAG_INT, 3);
  memcpy(state->field, (int64_t[]){next, count, step}, 3 * sizeof(Value));
  return lazy_list(range_thunk, (Value)state);
}

Value gg_reverse_onto(Value list, Value tail) {
  while (is_cell(list) && cell_of(list)->count == 1) {
    Value next = cell_of(list)->field[1];
    cell_of(list)->field[1] = tail;
    tail = list;
    list = next;
  }
  // What is left was made of constants, which the compiler has put in the executable's data.
  EACH_CELL (cell, list) tail = make_two(TAG_CONS, retain(cell->field[0]), tail);
  drop(list);
  return tail;
}

// Computes no cell after the last one that it gives.
Value gg_list_slice(Value list, int64_t from, int64_t to) {
  ListBuilder part = {GG_NIL, NULL};
  for (int64_t at = 0; from < to && at < to; at++) {
    list = gg_open(list);
    if (!is_cell(list)) break;
    if (at >= from) add_element(&part, retain(cell_of(list)->field[0]));
    Value rest = retain(cell_of(list)->field[1]);
    drop(list);
    list = rest;
  }
  drop(list);
  return part.list;
}

// No element makes `()`, and one is itself.
Value gg_to_tuple(Value list) {
  size_t count = 0;
  EACH_CELL (cell, list) count++;
  Value tuple = count > 1 ? (Value)allocate(TAG_TUPLE, count) : GG_UNIT;
  Value *next = count > 1 ? cell_of(tuple)->field : &tuple;
  EACH_CELL (cell, list) *next++ = retain(cell->field[0]);
  drop(list);
  return tuple;
}

Value gg_elements(Value value) {
  if (value == GG_UNIT) return GG_NIL;
  if (!has_tag(value, TAG_TUPLE)) return make_two(TAG_CONS, retain(value), GG_NIL);
  Value list = GG_NIL;
  for (size_t at = size_of(cell_of(value)); at-- > 0;) {
    list = make_two(TAG_CONS, retain(cell_of(value)->field[at]), list);
  }
  return list;
}

int64_t gg_size(Value value) {
  switch (kind_of(value)) {
    case KIND_STRING: return code_points_of(value);
    case KIND_ARRAY: return ((Array *)value)->size;
    case KIND_TUPLE: return size_of(cell_of(value));
    default: return keyed_size(value);
  }
}

bool gg_would_compute(const Cursor *cursor) {
  if (!has_tag(cursor->rest, TAG_LAZY)) return false;
  Thunk thunk = thunk_of(cell_of(cursor->rest));
  return thunk != range_thunk && thunk != gg_array_thunk;
}

// Copies a cell to `room`, with the numbers in it that have cells, and gives the room that is left.
static Value *copy_cell(Value *room, const Cell *cell) {
  size_t size = size_of(cell);
  memcpy(room, cell, (1 + size) * sizeof *room);
  ASSERT(size <= 1 + MOST_FLAT);
  Value *rest = room + 1 + size;
  for (size_t at = tag_of(cell) == TAG_RECORD; tag_of(cell) < TAG_INT && at < size; at++) {
    if (!is_cell(cell->field[at])) continue;
    room[1 + at] = (Value)rest;
    rest = copy_cell(rest, cell_of(cell->field[at]));
  }
  return rest;
}

// A raw element may need a cell. That lasts through one more call, since two arrays are compared
// side by side; no Ginger code runs in between.
static Value lent_element(const Array *array, size_t index) {
  Value element = gg_array_at((Value)array, index);
  if (!is_cell(element)) return element;
  gg.lent.turn = !gg.lent.turn;
  copy_cell(gg.lent.cells[gg.lent.turn], cell_of(element));
  drop(element);
  return (Value)gg.lent.cells[gg.lent.turn];
}

bool gg_next(Cursor *cursor, Value *part) {
  if (!is_cell(cursor->rest)) return false;
  Cell *cell = cell_of(cursor->rest);
  size_t index = cursor->count;
  if (cursor->kind == KIND_TUPLE) {
    if (index == size_of(cell)) return false;
    *part = cell->field[index];
  } else if (cursor->kind == KIND_ARRAY) {
    const Array *array = (const Array *)cell;
    if (index == (size_t)array->size) return false;
    *part = array->packing == PACKING_VALUE ? array->element[index] : lent_element(array, index);
  } else if (cursor->kind == KIND_LIST) {
    if (tag_of(cell) == TAG_LAZY) force(cell);
    if (tag_of(cell) == TAG_EMPTY) return false;
    *part = cell->field[0];
    cursor->rest = cell->field[1];
  } else {
    bool is_map = cursor->kind == KIND_MAP;
    if (index >> is_map == keyed_size(cursor->rest)) return false;
    Entry entry = gg_entry_at(cursor->rest, index >> is_map);
    *part = is_map && index % 2 ? entry.value : entry.key;
  }
  cursor->count++;
  return true;
}
