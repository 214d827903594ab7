// Cells come from one free list for each size, and are freed without recursion.
#include "../values/text.h"

Value gg_allocate_slowly(uint64_t size) {
  size_t bytes = sizeof(Cell) + size * sizeof(Value);
  if (POOLED && size <= MOST_POOLED) {
    char *batch = gg_take_batch();
    size_t count = BATCH_BYTES / bytes;
    for (size_t at = 1; at < count; at++) {
      *(Value *)(batch + at * bytes) = at + 1 < count ? (Value)(batch + (at + 1) * bytes) : 0;
    }
    gg.free_lists[size] = (Value)(batch + bytes);
    gg.heap.cells_made += count;
    return (Value)batch;
  }
  if (size > MOST_FIELDS) gg_out_of_memory();
  gg.heap.cells_made++;
  return (Value)gg_resize(NULL, bytes);
}

// For the cells that are not from a free list.
void gg_free(Value cell) {
  gg.heap.cells_made--;
  gg_release_block(cell_of(cell));
}

size_t gg_live_cells(void) {
  size_t live = gg.heap.cells_made;
  for (size_t size = 0; size <= MOST_POOLED; size++) {
    for (Value cell = gg.free_lists[size]; cell; cell = *(Value *)cell) live--;
  }
  return live;
}

// The cells that have died and are not yet freed: the latest apart, so that a list needs no stack.
typedef struct {
  Cell *latest, **top;
} Dead;

static __attribute__((noinline)) Cell **grown_stack(void) {
  size_t count = gg.heap.dead_end - gg.heap.dead, capacity = 2 * count + 64;
  gg.heap.dead = gg_resize(gg.heap.dead, capacity * sizeof(Cell *));
  gg.heap.dead_end = gg.heap.dead + capacity;
  return gg.heap.dead + count;
}

static inline void let_go(Dead *dead, Value value) {
  ASSERT(!is_cell(value) || cell_of(value)->count > 0);
  if (!is_cell(value) || --cell_of(value)->count > 0) return;
  if (dead->latest) {
    if (UNLIKELY(dead->top == gg.heap.dead_end)) dead->top = grown_stack();
    *dead->top++ = dead->latest;
  }
  dead->latest = cell_of(value);
}

static inline __attribute__((always_inline)) void empty_out(Dead *dead, Cell *cell, size_t size) {
#pragma GCC unroll 4
  for (size_t at = 0; at < size; at++) let_go(dead, cell->field[at]);
  free_cell(cell, size);
}

static inline void free_raw(Dead *dead, Cell *cell, size_t size) {
  if (tag_of(cell) == TAG_LONG_STRING) {
    LongString *string = (LongString *)cell;
    gg_release_block(string->landmarks);
    if (!is_cell(string->owner)) gg_release_block(string->data - room_before(string));
    let_go(dead, string->owner);
  } else if (tag_of(cell) == TAG_ARRAY && ((Array *)cell)->packing == PACKING_VALUE) {
    Array *array = (Array *)cell;
    for (int64_t at = 0; at < array->size; at++) let_go(dead, array->element[at]);
  }
  free_cell(cell, size);
}

void gg_destroy(Value first) {
  Cell *cell = cell_of(first);
  Dead dead = {NULL, gg.heap.dead};
  for (;;) {
    size_t size = size_of(cell);
    // The usual sizes get code of their own, with no loop.
    if (tag_of(cell) >= TAG_INT) free_raw(&dead, cell, size);
    else if (size == 2) empty_out(&dead, cell, 2);
    else if (size == 3) empty_out(&dead, cell, 3);
    else if (size == 4) empty_out(&dead, cell, 4);
    else empty_out(&dead, cell, size);
    if (!dead.latest && dead.top == gg.heap.dead) return;
    cell = dead.latest ? dead.latest : *--dead.top;
    dead.latest = NULL;
  }
}

void gg_drop(Value value) {
  if (value) drop(value);
}

void gg_drop_number(Value number) { drop(number); }

static Value raw_cell(unsigned tag, const void *bits) {
  Cell *cell = allocate(tag, 1);
  memcpy(cell->field, bits, sizeof(Value));
  return (Value)cell;
}

Value gg_big_int(int64_t value) { return raw_cell(TAG_INT, &value); }

Value gg_big_float(double value) { return raw_cell(TAG_FLOAT, &value); }
