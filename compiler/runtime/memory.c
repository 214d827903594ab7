// Cells come from one free list for each size, and are freed without recursion.
#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "text.h"

#define MEBIBYTE ((size_t)1 << 20)
#define HUGE_PAGE (2 * MEBIBYTE)
#define BATCH_BYTES ((size_t)16 << 10)
// A reference count has 32 bits, which no heap below this size can overflow.
#define LARGEST_HEAP (24576 * MEBIBYTE)

Cell *gg_free_lists[MOST_POOLED + 1];

static size_t footprint;
static size_t cells_made; // Those on the free lists included.

// The memory of the machine, or of the container if that is less.
size_t gg_memory_limit(void) {
  static size_t limit;
  if (limit) return limit;
  limit = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  size_t limits[] = {gg_cgroup_limit(""), 2 * LARGEST_HEAP};
  for (size_t at = 0; at < sizeof limits / sizeof *limits; at++) {
    if (limits[at] < limit) limit = limits[at];
  }
  return limit;
}

static _Noreturn void out_of_memory(void) { gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0); }

// The kernel would rather kill the process than refuse it memory, so the heap stops at half.
static void claim(size_t bytes) {
  if (footprint + bytes > gg_memory_limit() / 2) out_of_memory();
}

void *gg_resize(void *block, size_t size) {
  footprint -= malloc_usable_size(block);
  claim(size);
  block = realloc(block, size ? size : 1);
  if (!block) out_of_memory();
  footprint += malloc_usable_size(block);
  return block;
}

void gg_release_block(void *block) {
  footprint -= malloc_usable_size(block);
  free(block);
}

static char *take_batch(void) {
  static char *next, *end;
  if (next == end) {
    // A small program stays in small pages; a large one saves most of its page faults.
    size_t size = end ? 16 * HUGE_PAGE : HUGE_PAGE;
    claim(size);
    char *area =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (area == MAP_FAILED) out_of_memory();
    next = area + -(uintptr_t)area % HUGE_PAGE;
    if (end) madvise(next, size, MADV_HUGEPAGE);
    end = next + size;
    footprint += size;
  }
  next += BATCH_BYTES;
  return next - BATCH_BYTES;
}

Cell *gg_allocate_slowly(size_t size) {
  size_t bytes = sizeof(Cell) + size * sizeof(Value);
  if (POOLED && size <= MOST_POOLED) {
    char *batch = take_batch();
    size_t count = BATCH_BYTES / bytes;
    for (size_t at = 1; at < count; at++) {
      *(char **)(batch + at * bytes) = at + 1 < count ? batch + (at + 1) * bytes : NULL;
    }
    gg_free_lists[size] = (Cell *)(batch + bytes);
    cells_made += count;
    return (Cell *)batch;
  }
  if (size > MOST_FIELDS) out_of_memory();
  cells_made++;
  return gg_resize(NULL, bytes);
}

// For the cells that are not from a free list.
void gg_free(Cell *cell) {
  cells_made--;
  gg_release_block(cell);
}

size_t gg_live_cells(void) {
  size_t live = cells_made;
  for (size_t size = 0; size <= MOST_POOLED; size++) {
    for (Cell *cell = gg_free_lists[size]; cell; cell = *(Cell **)cell) live--;
  }
  return live;
}

// The cells that have died and are not yet freed: the latest apart, so that a list needs no stack.
typedef struct {
  Cell *latest, **top;
} Dead;

static Cell **stack, **stack_end;

static __attribute__((noinline)) Cell **grown_stack(void) {
  size_t count = stack_end - stack, capacity = 2 * count + 64;
  stack = gg_resize(stack, capacity * sizeof *stack);
  stack_end = stack + capacity;
  return stack + count;
}

static inline void let_go(Dead *dead, Value value) {
  if (!is_cell(value) || --cell_of(value)->count > 0) return;
  if (dead->latest) {
    if (UNLIKELY(dead->top == stack_end)) dead->top = grown_stack();
    *dead->top++ = dead->latest;
  }
  dead->latest = cell_of(value);
}

static inline void empty_out(Dead *dead, Cell *cell, size_t size) {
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

void gg_destroy(Cell *cell) {
  Dead dead = {NULL, stack};
  for (;;) {
    size_t size = size_of(cell);
    // The usual sizes get code of their own, with no loop.
    if (tag_of(cell) >= TAG_INT) free_raw(&dead, cell, size);
    else if (size == 2) empty_out(&dead, cell, 2);
    else if (size == 3) empty_out(&dead, cell, 3);
    else if (size == 4) empty_out(&dead, cell, 4);
    else empty_out(&dead, cell, size);
    if (!dead.latest && dead.top == stack) return;
    cell = dead.latest ? dead.latest : *--dead.top;
    dead.latest = NULL;
  }
}

void gg_drop_number(Value number) { drop(number); }

static Value raw_cell(unsigned tag, const void *bits) {
  Cell *cell = allocate(tag, 1);
  memcpy(cell->field, bits, sizeof(Value));
  return (Value)cell;
}

Value gg_big_int(int64_t value) { return raw_cell(TAG_INT, &value); }

Value gg_big_float(double value) { return raw_cell(TAG_FLOAT, &value); }
