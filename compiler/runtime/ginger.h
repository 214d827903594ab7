// Values and cells. compiler/layout.ts describes them, and generated.h comes from there.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "generated.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the runtime needs a little-endian machine"
#endif

// A sanitizer must see each cell come and go.
#ifdef UNPOOLED
#define POOLED false
#else
#define POOLED true
#endif

// States what must hold. `ginger build --verify` tests it, and other builds only compile it.
#ifdef VERIFY
#define ASSERT(condition) ((condition) ? (void)0 : gg_broken(__FILE__, __LINE__, #condition))
#else
#define ASSERT(condition) ((void)(false && (condition)))
#endif

// Tells `ginger build --profile` of bytes that are copied because they are shared.
#ifdef PROFILE
#define NOTE_COPY(bytes) gg_note_copy(bytes)
void gg_note_copy(size_t bytes);
#else
#define NOTE_COPY(bytes) ((void)0)
#endif

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define COLD __attribute__((cold, noinline)) // Compiled to be small.
#define GG_TRUE (GG_FALSE + 0x100)
#define NO_SITE ((Site)-1)
#define MOST_FIELDS ((1u << 24) - 1)

typedef struct {
  uint32_t count;
  uint32_t shape; // The tag, and above it the number of fields.
  Value field[];
} Cell;

typedef struct {
  uint32_t count, shape;
  int64_t size, capacity, packing;
  union {
    int64_t narrowest;
    Value record_shape;
  };
  Value element[];
} Array;

typedef struct {
  const char *data;
  size_t bytes;
} Text;

typedef struct {
  char *data;
  size_t bytes, capacity;
} Buffer;

#include "memory/context.h"

// What the compiled program provides. Its tables are texts with a zero after each.
extern Settings gg_settings;
extern const char gg_names[]; // For each name: its spelling, and a hint.
extern const char gg_sites[]; // For each site: FILE:LINE:COL, and the marked source line.
Value gg_main(Value input);

// errors.c
_Noreturn void gg_fail(Site site, const char *fault, Value first, Value second);
_Noreturn void gg_raise(Site site, Value fault, Value first, Value second); // For compiled code.
_Noreturn void gg_bad_input(const char *hint, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// verify.c
_Noreturn void gg_broken(const char *file, int line, const char *condition);
void gg_check_type(Value value, Value function, Value table); // The last two point to text.

// regex.c
void gg_forget_regexes(void);

// memory/cells.c
// Compiled code has only words, which are wider than WebAssembly's pointers.
Value gg_allocate_slowly(uint64_t size);
void gg_free(Value cell);
void gg_destroy(Value cell);
void gg_drop(Value value); // As `drop`, but not in line, and it passes over 0.
void gg_drop_number(Value number);
Value gg_big_int(int64_t value);
Value gg_big_float(double value);
size_t gg_live_cells(void);

// heap.c
#define BATCH_BYTES ((size_t)16 << 10)
_Noreturn void gg_out_of_memory(void);
void *gg_resize(void *block, size_t size); // As realloc, but within the memory limit.
void gg_release_block(void *block);
char *gg_take_batch(void);
void gg_release_heap(Context *context);
bool gg_take_memory(size_t bytes); // Counts toward the limit on all heaps, or gives false.
void gg_return_memory(size_t bytes);

// library/own_stack.c
void gg_check_stack(void);

// Makes room for one more in an array that holds `count` items.
#define RESERVE(items, count, capacity)                         \
  do {                                                          \
    if (UNLIKELY((count) == (capacity))) {                      \
      (capacity) = (capacity) ? 2 * (capacity) : 64;            \
      (items) = gg_resize(items, (capacity) * sizeof *(items)); \
    }                                                           \
  } while (0)

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }

static inline bool is_cell(Value value) { return (value & 7) == 0; }
static inline Cell *cell_of(Value value) { return (Cell *)value; }
static inline unsigned tag_of(const Cell *cell) { return cell->shape & 0xff; }
static inline size_t size_of(const Cell *cell) { return cell->shape >> 8; }
static inline bool has_tag(Value value, unsigned tag) {
  return is_cell(value) && tag_of(cell_of(value)) == tag;
}

static inline Value retain(Value value) {
  ASSERT(!is_cell(value) || cell_of(value)->count > 0);
  if (is_cell(value)) cell_of(value)->count++;
  return value;
}

static inline void drop(Value value) {
  if (!is_cell(value)) return;
  ASSERT(cell_of(value)->count > 0);
  if (cell_of(value)->count == 1) gg_destroy(value);
  else cell_of(value)->count--;
}

static inline Cell *allocate(unsigned tag, size_t size) {
  Cell *cell = size <= MOST_POOLED ? cell_of(gg.free_lists[size]) : NULL;
  if (LIKELY(cell)) gg.free_lists[size] = *(Value *)cell;
  else cell = cell_of(gg_allocate_slowly(size));
  *(uint64_t *)cell = (uint64_t)size << 40 | (uint64_t)tag << 32 | 1;
  return cell;
}

// Frees the cell alone, not what it holds.
static inline void free_cell(Cell *cell, size_t size) {
  ASSERT(size == size_of(cell));
  if (POOLED && LIKELY(size <= MOST_POOLED)) {
    *(Value *)cell = gg.free_lists[size];
    gg.free_lists[size] = (Value)cell;
  } else {
    gg_free((Value)cell);
  }
}

static inline Value make_two(unsigned tag, Value first, Value second) {
  Cell *cell = allocate(tag, 2);
  cell->field[0] = first;
  cell->field[1] = second;
  return (Value)cell;
}

static inline Value small_int(int64_t value) { return (Value)value << 1 | 1; }

static inline Value from_int(int64_t value) {
  Value word = small_int(value);
  return LIKELY((int64_t)word >> 1 == value) ? word : gg_big_int(value);
}

static inline int64_t to_int(Value value) {
  ASSERT(value & 1 || has_tag(value, TAG_INT));
  return LIKELY(value & 1) ? (int64_t)value >> 1 : (int64_t)cell_of(value)->field[0];
}

static inline Value from_float(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  bits += FLOAT_BIAS;
  Value word = bits << 4 | bits >> 60;
  return LIKELY((word & 3) == 2) ? word : gg_big_float(value);
}

static inline double to_float(Value value) {
  ASSERT((value & 3) == 2 || has_tag(value, TAG_FLOAT));
  uint64_t bits =
      is_cell(value) ? cell_of(value)->field[0] : (value >> 4 | value << 60) - FLOAT_BIAS;
  double result;
  memcpy(&result, &bits, sizeof result);
  return result;
}

static inline Kind kind_of(Value value) {
  static const uint8_t of_tag[] = {
      [TAG_TUPLE] = KIND_TUPLE,      [TAG_CONS] = KIND_LIST,
      [TAG_LAZY] = KIND_LIST,        [TAG_EMPTY] = KIND_LIST,
      [TAG_CLOSURE] = KIND_FUNCTION, [TAG_SET] = KIND_SET,
      [TAG_MAP] = KIND_MAP,          [TAG_ARRAY] = KIND_ARRAY,
      [TAG_RECORD] = KIND_MAP,       [TAG_RANKED] = KIND_MAP,
      [TAG_SET_TABLE] = KIND_SET,    [TAG_MAP_TABLE] = KIND_MAP,
      [TAG_INT] = KIND_INT,          [TAG_FLOAT] = KIND_FLOAT,
      [TAG_STRING] = KIND_STRING,    [TAG_LONG_STRING] = KIND_STRING,
  };
  static const uint8_t of_immediate[] = {
      [GG_FALSE >> 3] = KIND_BOOL,    [GG_UNIT >> 3] = KIND_UNIT,     [GG_NIL >> 3] = KIND_LIST,
      [GG_EMPTY_SET >> 3] = KIND_SET, [GG_EMPTY_MAP >> 3] = KIND_MAP, [GG_NAME >> 3] = KIND_NAME,
  };
  ASSERT(value != 0 && (value & 0xff) != GG_UNSET);
  if (value & 3) return value & 1 ? KIND_INT : KIND_FLOAT;
  return is_cell(value) ? of_tag[tag_of(cell_of(value))] : of_immediate[(value & 0xff) >> 3];
}
