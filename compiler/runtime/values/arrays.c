// Arrays. The compiled program reads and updates them itself, and comes here for memory.
#include "seq.h"
#include "../os/system.h"

#define HEADER_WORDS (sizeof(Array) / sizeof(Value) - 1)
// A reference count has 32 bits, and that of a static cell starts at a quarter of them.
#define MOST_SHARES ((int64_t)1 << 31)

static inline Array *array_of(Value value) {
  ASSERT(has_tag(value, TAG_ARRAY) && ((Array *)value)->size <= ((Array *)value)->capacity);
  return (Array *)value;
}

static inline bool is_float_field(int64_t packing, size_t at) { return packing >> (16 + at) & 1; }

static inline bool fits_in_nan(int64_t whole) {
  return (uint64_t)whole + (1ull << (NAN_INT_BITS - 1)) < 1ull << NAN_INT_BITS;
}

// Whether an array of floats can hold it: see `NAN_ZERO` in layout.ts.
static inline bool fits_among_floats(Value number) {
  return kind_of(number) == KIND_FLOAT || fits_in_nan(to_int(number));
}

static inline Value raw_of(Value number, bool among_floats) {
  if (kind_of(number) == KIND_INT) return to_int(number) + (among_floats ? NAN_ZERO : 0);
  memcpy(&number, &(double){to_float(number)}, sizeof number);
  return number;
}

static inline Value number_of(Value raw, bool among_floats) {
  if (!among_floats) return from_int(raw);
  double number;
  memcpy(&number, &raw, sizeof number);
  return number == number ? from_float(number) : small_int(raw - NAN_ZERO);
}

static inline size_t words_for(int64_t capacity, int64_t packing) {
  // Only where addresses have 32 bits can the bytes be too many to count.
  if (SIZE_MAX < UINT64_MAX && (uint64_t)capacity > SIZE_MAX / 2 / width_of(packing))
    gg_out_of_memory();
  return HEADER_WORDS + (capacity * width_of(packing) + 7) / 8;
}

// A header cannot hold the size of a very long array, and then says only that it is from no free
// list.
static Array *with_room(int64_t size, int64_t capacity, int64_t packing) {
  size_t words = words_for(capacity, packing);
  Array *array = (Array *)allocate(TAG_ARRAY, words > MOST_FIELDS ? MOST_POOLED + 1 : words);
  if (words > MOST_FIELDS) array = gg_resize(array, (words + 1) * sizeof(Value));
  array->size = size;
  array->capacity = capacity;
  array->packing = packing;
  array->narrowest = 0;
  return array;
}

static Value copy_of(const Array *array, int64_t from, int64_t size, int64_t capacity) {
  Array *copy = with_room(size, capacity, array->packing);
  size_t width = width_of(array->packing);
  if (fields_of(array->packing)) copy->record_shape = array->record_shape;
  memcpy(copy->element, (const char *)array->element + from * width, size * width);
  if (array->packing == PACKING_VALUE) {
    for (int64_t at = 0; at < size; at++) retain(copy->element[at]);
  }
  return (Value)copy;
}

Value gg_array_new(int64_t packing) { return (Value)with_room(0, 0, packing); }

Value gg_array_fill(Site site, int64_t size, Value value, int64_t packing) {
  if (packing == PACKING_FLOAT && !fits_among_floats(value)) packing = PACKING_VALUE;
  bool is_counted = packing == PACKING_VALUE && is_cell(value);
  if ((uint64_t)size > gg_memory_limit() / 2 / width_of(packing) ||
      (is_counted && size > MOST_SHARES))
    gg_fail(site, FAULT_OUT_OF_MEMORY, 0, 0);
  Array *array = with_room(size, size, packing);
  if (packing == PACKING_BOOL) {
    memset(array->element, value == GG_TRUE, size);
    return (Value)array;
  }
  if (is_counted) cell_of(value)->count += size;
  if (packing != PACKING_VALUE) value = raw_of(value, packing == PACKING_FLOAT);
#pragma GCC unroll 8
  for (int64_t at = 0; at < size; at++) array->element[at] = value;
  return (Value)array;
}

// The caller writes the first element, for which there is always room, and then spreads it.
Value gg_array_flat(Site site, int64_t size, int64_t packing, Value shape) {
  if ((uint64_t)size > gg_memory_limit() / 2 / width_of(packing))
    gg_fail(site, FAULT_OUT_OF_MEMORY, 0, 0);
  Array *array = with_room(size, size ? size : 1, packing);
  array->record_shape = shape;
  return (Value)array;
}

Value gg_array_spread(Value value) {
  Array *array = array_of(value);
  size_t count = fields_of(array->packing), words = array->size * count;
  for (size_t done = count; done < words; done *= 2)
    memcpy(array->element + done, array->element, least(done, words - done) * sizeof(Value));
  return value;
}

Value gg_array_of(Value list) {
  int64_t size = 0;
  EACH_CELL (cell, list) size++;
  Array *array = with_room(0, size, PACKING_VALUE);
  EACH_CELL (cell, list) array->element[array->size++] = retain(cell->field[0]);
  drop(list);
  return (Value)array;
}

static Value cell_of_flat(const Array *array, int64_t index) {
  size_t count = fields_of(array->packing), first = array->record_shape != GG_UNIT;
  Cell *cell = allocate(first ? TAG_RECORD : TAG_TUPLE, first + count);
  if (first) cell->field[0] = retain(array->record_shape);
  for (size_t at = 0; at < count; at++) {
    Value raw = array->element[index * count + at];
    cell->field[first + at] = number_of(raw, is_float_field(array->packing, at));
  }
  return (Value)cell;
}

Value gg_array_at(Value value, int64_t index) {
  const Array *array = array_of(value);
  ASSERT(index >= 0 && index < array->size);
  switch (array->packing) {
    case PACKING_VALUE: return retain(array->element[index]);
    case PACKING_INT:
    case PACKING_FLOAT: return number_of(array->element[index], array->packing == PACKING_FLOAT);
    case PACKING_BOOL: return ((const char *)array->element)[index] ? GG_TRUE : GG_FALSE;
    default: return cell_of_flat(array, index);
  }
}

// A size that all the rows have, or 0. It is remembered until a row is stored, and is looked for
// only on behalf of a loop of enough `rounds` to pay for that.
int64_t gg_array_narrowest(Value value, int64_t rounds) {
  if (!has_tag(value, TAG_ARRAY) || array_of(value)->packing != PACKING_VALUE) return 0;
  Array *array = array_of(value);
  int64_t least = __atomic_load_n(&array->narrowest, __ATOMIC_RELAXED);
  if (least > 0 || rounds < array->size / 2) return least;
  for (int64_t at = 0; at < array->size; at++) {
    Value row = array->element[at];
    if (!has_tag(row, TAG_ARRAY)) return 0;
    if (at == 0 || array_of(row)->size < least) least = array_of(row)->size;
  }
  __atomic_store_n(&array->narrowest, least, __ATOMIC_RELAXED);
  return least;
}

Value gg_array_widen(Value value) {
  int64_t size = array_of(value)->size;
  Array *wide = with_room(size, size, PACKING_VALUE);
  for (int64_t at = 0; at < size; at++) wide->element[at] = gg_array_at(value, at);
  drop(value);
  return (Value)wide;
}

Value gg_array_copy(Value value) {
  Array *array = array_of(value);
  ASSERT(array->count > 1);
  NOTE_COPY(array->size * width_of(array->packing));
  array->count--;
  return copy_of(array, 0, array->size, array->size);
}

// Gives the array unique, with room for one more. An empty one takes on `packing`.
Value gg_array_grow(Value value, int64_t packing) {
  Array *array = array_of(value);
  int64_t size = array->size, capacity = array->count == 1 ? 2 * size + 4 : size + 1;
  if (size > 0 && array->count == 1 && size_of(cell_of(value)) > MOST_POOLED) {
    array->capacity = capacity;
    return (Value)gg_resize(array, (words_for(capacity, packing) + 1) * sizeof(Value));
  }
  NOTE_COPY(array->count > 1 ? size * width_of(array->packing) : 0);
  Value grown = size ? copy_of(array, 0, size, capacity) : (Value)with_room(0, capacity, packing);
  drop(value);
  return grown;
}

// Gives a flat array unique and one element longer, for the caller to write.
Value gg_array_extend(Value value, int64_t packing, Value shape) {
  Array *array = array_of(value);
  if (array->count != 1 || array->size == array->capacity)
    array = array_of(gg_array_grow(value, packing));
  ASSERT(array->packing == packing);
  array->record_shape = shape;
  array->size++;
  return (Value)array;
}

// Gives an array of ints unique and packed as floats, or else as words.
static Value ints_as_numbers(Value value) {
  Array *array = array_of(value);
  for (int64_t at = 0; at < array->size; at++) {
    if (!fits_in_nan(array->element[at])) return gg_array_widen(value);
  }
  if (array->count > 1) array = array_of(gg_array_copy(value));
  for (int64_t at = 0; at < array->size; at++) array->element[at] += NAN_ZERO;
  array->packing = PACKING_FLOAT;
  return (Value)array;
}

// Stores a number in an array of ints and floats, however that is packed. An index that is the
// array's size adds it at the end.
Value gg_array_put_number(Value value, int64_t index, Value number) {
  if (array_of(value)->size == 0) value = gg_array_grow(value, PACKING_FLOAT);
  if (array_of(value)->packing == PACKING_INT) value = ints_as_numbers(value);
  if (array_of(value)->packing == PACKING_FLOAT && !fits_among_floats(number))
    value = gg_array_widen(value);
  Array *array = array_of(value);
  bool is_new = index == array->size;
  if (is_new && (array->count > 1 || array->size == array->capacity))
    array = array_of(gg_array_grow(value, array->packing));
  else if (array->count > 1) array = array_of(gg_array_copy(value));
  if (is_new) array->element[array->size++] = GG_UNIT;
  bool is_raw = array->packing == PACKING_FLOAT;
  Value replaced = is_raw ? number : array->element[index];
  array->element[index] = is_raw ? raw_of(number, true) : number;
  drop(replaced);
  return (Value)array;
}

Value gg_array_pop(Value value) {
  Array *array = array_of(array_of(value)->count == 1 ? value : gg_array_copy(value));
  ASSERT(array->size > 0);
  array->size--;
  if (array->packing == PACKING_VALUE) drop(array->element[array->size]);
  return (Value)array;
}

Value gg_array_slice(Value value, int64_t from, int64_t to) {
  const Array *array = array_of(value);
  from = from < 0 ? 0 : from > array->size ? array->size : from;
  to = to < from ? from : to > array->size ? array->size : to;
  return copy_of(array, from, to - from, to - from);
}

// The state is the array and an index.
Value gg_array_thunk(Value state) {
  Value array = retain(cell_of(state)->field[0]);
  int64_t index = to_int(cell_of(state)->field[1]);
  drop(state);
  Value element = gg_array_at(array, index);
  return make_two(TAG_CONS, element, gg_array_list(array, index + 1));
}

// The lazy list of the elements from `index` on.
Value gg_array_list(Value array, int64_t index) {
  if (index < array_of(array)->size)
    return lazy_list(gg_array_thunk, make_two(TAG_TUPLE, array, small_int(index)));
  drop(array);
  return GG_NIL;
}
