// A value that is no cell stands for itself. A cell is a marker, its raw words, and then the values
// that it holds. Neither direction recurses. With `xs = [1]`, the tuple `(xs, "a", 2)` is:
//
//   NEW_CELL tuple of 3 | NEW_CELL cons | 1 | [] | STATIC_CELL offset of "a" | 2
#include "parcels.h"

#include <pthread.h>
#include <stdlib.h>

#include "../values/seq.h"
#include "../os/system.h"
#include "../values/text.h"

// A marker's lowest three bits are zero, as a pointer's are. Above its kind it has the offset of a
// constant, the number of a `NEW_SHARED_CELL` that came earlier, or a new cell's tag and size.
enum { STATIC_CELL, SEEN_CELL, NEW_CELL, NEW_SHARED_CELL };
#define MARKER(kind, detail) ((Value)(detail) << 5 | (kind) << 3)

#define LARGEST_REPEATED 4 // In fields. Writing such a cell again costs less than remembering it.

// Remembering a cell that has several references misses the cache, and takes as long as these
// words.
#define SHARED_CELL_WEIGHT 32
#define RAW_WORDS_PER_WEIGHT 4 // Those of a string or an array of numbers are copied in one go.

// A parcel of more bytes than this gets a mapping as large as it could ever be, so that it grows
// with no copy and its pages are given back with it. It takes memory in steps of this size.
#define LARGEST_ALLOCATED ((size_t)256 << 10)

typedef struct Seen {
  Value cell;
  size_t number;
} Seen;

// The fields that are still due, of the cell at hand and of those that wait for it.
typedef struct {
  Value *next, *end;
} Fields;
typedef STACK_OF(Fields) Waiting;

static pthread_mutex_t moving = PTHREAD_MUTEX_INITIALIZER; // Held while a parcel's words move.

static bool move_to(Parcel *parcel, size_t bytes) {
  bool is_large = bytes > LARGEST_ALLOCATED;
  size_t mapped = is_large ? gg_early_limit() / HUGE_PAGE * HUGE_PAGE + HUGE_PAGE : 0;
  Value *words = is_large ? gg_map_pages(mapped, gg_has_early_huge_pages()) : malloc(bytes);
  if (!words) return false;
  pthread_mutex_lock(&moving);
  Value *old = parcel->words;
  if (old) memcpy(words, old, parcel->count * sizeof(Value));
  parcel->words = words;
  pthread_mutex_unlock(&moving);
  free(old);
  parcel->mapped = mapped;
  return true;
}

static bool make_room(Parcel *parcel, size_t needed) {
  if (needed <= parcel->capacity) return true;
  size_t capacity = needed + least(needed + 64, LARGEST_ALLOCATED / sizeof(Value));
  size_t bytes = capacity * sizeof(Value), more = bytes - parcel->capacity * sizeof(Value);
  if (!gg_take_early(more)) return false;
  bool fits = parcel->mapped ? bytes <= parcel->mapped : move_to(parcel, bytes);
  if (fits) parcel->capacity = capacity;
  else gg_return_early(more);
  return fits;
}

void gg_free_parcel(Parcel *parcel) {
  if (!parcel->words) return;
  if (parcel->mapped) gg_unmap_pages(parcel->words, parcel->mapped);
  else free(parcel->words);
  gg_return_early(parcel->capacity * sizeof(Value));
  *parcel = (Parcel){0};
}

void gg_copy_sealed(Parcel *copy, Parcel *growing) {
  size_t sealed = growing->sealed, known = copy->count;
  if (sealed == known || !make_room(copy, sealed)) return;
  pthread_mutex_lock(&moving);
  memcpy(copy->words + known, growing->words + known, (sealed - known) * sizeof(Value));
  pthread_mutex_unlock(&moving);
  copy->count = sealed;
}

static bool add_bytes(Packer *packer, const void *data, size_t bytes) {
  Parcel *parcel = packer->parcel;
  size_t words = (bytes + 7) / 8, count = parcel->count + words;
  int64_t weight = (words + RAW_WORDS_PER_WEIGHT - 1) / RAW_WORDS_PER_WEIGHT;
  if (weight_of(parcel) + weight > packer->most_weight || count > packer->most_words) return false;
  if (!make_room(parcel, count)) return false;
  parcel->extra_weight += weight - (int64_t)words;
  memcpy(parcel->words + parcel->count, data, bytes);
  parcel->count = count;
  return true;
}

static inline bool add_word(Packer *packer, Value word) {
  Parcel *parcel = packer->parcel;
  if (UNLIKELY(parcel->count == parcel->capacity || weight_of(parcel) >= packer->most_weight))
    return add_bytes(packer, &word, sizeof word);
  parcel->words[parcel->count++] = word;
  return true;
}

bool gg_pack_word(Packer *packer, Value word) { return add_word(packer, word); }

static Seen *slot_for(const Packer *packer, Value cell) {
  // Fibonacci hashing, and then the next free slot.
  size_t at = cell * 0x9e3779b97f4a7c15 >> 32, mask = packer->seen_slots - 1;
  while (packer->seen[at & mask].cell && packer->seen[at & mask].cell != cell) at++;
  return &packer->seen[at & mask];
}

static COLD void grow_seen(Packer *packer) {
  Seen *old = packer->seen;
  size_t slots = packer->seen_slots, bytes = (slots ? 2 * slots : 64) * sizeof(Seen);
  packer->seen = memset(gg_resize(NULL, bytes), 0, bytes);
  packer->seen_slots = bytes / sizeof(Seen);
  for (size_t at = 0; at < slots; at++) {
    if (old[at].cell) *slot_for(packer, old[at].cell) = old[at];
  }
  gg_release_block(old);
}

void gg_end_packing(Packer *packer) {
  for (size_t at = 0; at < packer->seen_slots; at++) gg_drop(packer->seen[at].cell);
  gg_release_block(packer->seen);
  *packer = (Packer){0};
}

// One that holds other cells is, since repeating those could make a parcel exponentially large.
static inline bool is_worth_sharing(const Cell *cell) {
  unsigned tag = tag_of(cell);
  if (tag == TAG_ARRAY || tag == TAG_LONG_STRING || size_of(cell) > LARGEST_REPEATED) return true;
  for (size_t at = 0; tag < TAG_INT && at < size_of(cell); at++) {
    if (is_cell(cell->field[at])) return true;
  }
  return false;
}

static bool pack_array(Packer *packer, Array *array, Fields *inner) {
  // The shape of a flat array's records is always a constant. In its place, another array has its
  // `narrowest`, which a worker that was lent the array may be writing.
  Value shape = __atomic_load_n(&array->record_shape, __ATOMIC_RELAXED);
  bool has_shape = fields_of(array->packing) && is_cell(shape);
  if (has_shape) shape -= (Value)gg_statics;
  ASSERT(!has_shape || shape < gg_settings.static_words * sizeof(Value));
  Value header[] = {array->size, array->packing, shape};
  if (!add_bytes(packer, header, sizeof header)) return false;
  if (array->packing != PACKING_VALUE)
    return add_bytes(packer, array->element, array->size * width_of(array->packing));
  *inner = (Fields){array->element, array->element + array->size};
  return true;
}

// Writes all of a value but what it holds, which becomes `inner`.
static inline bool pack_outside(Packer *packer, Value value, Fields *inner) {
  if (!is_cell(value)) {
    // Each heap numbers for itself the names that the input brings.
    bool is_own_name = (value & 0xff) == GG_NAME && (int64_t)(value >> 8) >= gg_settings.name_count;
    return !is_own_name && add_word(packer, value);
  }
  size_t offset = value - (Value)gg_statics;
  if (offset < gg_settings.static_words * sizeof(Value))
    return add_word(packer, MARKER(STATIC_CELL, offset));
  Cell *cell = cell_of(value);
  unsigned tag = tag_of(cell);
  // Computing a lazy cell can be seen, and must happen once.
  if (tag == TAG_LAZY && gg_would_compute(&(Cursor){.rest = value})) {
    packer->has_met_lazy = true;
    return false;
  }
  unsigned kind = cell->count > 1 && is_worth_sharing(cell) ? NEW_SHARED_CELL : NEW_CELL;
  if (kind == NEW_SHARED_CELL) {
    packer->parcel->extra_weight += SHARED_CELL_WEIGHT;
    if (2 * packer->seen_count >= packer->seen_slots) grow_seen(packer);
    Seen *seen = slot_for(packer, value);
    if (seen->cell) return add_word(packer, MARKER(SEEN_CELL, seen->number));
    // The reference keeps the address from being given to another cell.
    *seen = (Seen){retain(value), packer->seen_count++};
  }
  if (!add_word(packer, MARKER(kind, cell->shape))) return false;
  if (tag < TAG_INT) {
    *inner = (Fields){cell->field, cell->field + size_of(cell)};
    return true;
  }
  if (tag == TAG_LONG_STRING) {
    Text text = text_of(value);
    return add_word(packer, text.bytes) && add_bytes(packer, text.data, text.bytes);
  }
  if (tag == TAG_ARRAY) return pack_array(packer, (Array *)cell, inner);
  return add_bytes(packer, cell->field, size_of(cell) * sizeof(Value));
}

// Goes on to the `inner` fields if there are any, and else to the next that are due.
static inline bool advance(Waiting *waiting, Fields *fields, Fields inner) {
  if (inner.next != inner.end) {
    if (fields->next != fields->end) {
      RESERVE(waiting->items, waiting->count, waiting->capacity);
      waiting->items[waiting->count++] = *fields;
    }
    *fields = inner;
  } else if (fields->next == fields->end) {
    if (waiting->count == 0) return false;
    *fields = waiting->items[--waiting->count];
  }
  return true;
}

bool gg_pack_slowly(Packer *packer, Value value) {
  Waiting waiting = {0};
  Fields fields = {&value, &value + 1}, inner;
  bool fits;
  do {
    inner = (Fields){0};
    fits = pack_outside(packer, *fields.next++, &inner);
  } while (fits && advance(&waiting, &fields, inner));
  if (waiting.items) gg_release_block(waiting.items);
  return fits;
}

static const Value *take_bytes(Unpacker *unpacker, size_t bytes) {
  const Value *start = unpacker->words + unpacker->at;
  unpacker->at += (bytes + 7) / 8;
  ASSERT(unpacker->at <= unpacker->end);
  return start;
}

static Value unpack_array(Unpacker *unpacker, Fields *inner) {
  const Value *header = take_bytes(unpacker, 3 * sizeof(Value));
  Value size = header[0], packing = header[1], shape = header[2];
  if (fields_of(packing) && is_cell(shape)) shape += (Value)gg_statics;
  Array *array = (Array *)gg_array_flat(NO_SITE, size, packing, shape);
  // An empty array gets the packing of its first element only if it has no room for that.
  array->capacity = size;
  size_t bytes = size * width_of(packing);
  if (packing == PACKING_VALUE) *inner = (Fields){array->element, array->element + size};
  else memcpy(array->element, take_bytes(unpacker, bytes), bytes);
  return (Value)array;
}

static inline Value unpack_outside(Unpacker *unpacker, Fields *inner) {
  Value word = unpacker->words[unpacker->at++], value;
  if (!is_cell(word)) return word;
  size_t kind = word >> 3 & 3, detail = word >> 5, tag = detail & 0xff, size = detail >> 8;
  ASSERT(kind != SEEN_CELL || detail < unpacker->shared.count);
  if (kind == STATIC_CELL) return retain((Value)gg_statics + detail);
  if (kind == SEEN_CELL) return retain(unpacker->shared.items[detail]);
  if (tag == TAG_ARRAY) {
    value = unpack_array(unpacker, inner);
  } else if (tag == TAG_LONG_STRING) {
    size_t bytes = unpacker->words[unpacker->at++];
    value = gg_string((Text){(const char *)take_bytes(unpacker, bytes), bytes});
  } else {
    Cell *cell = allocate(tag, size);
    if (tag < TAG_INT) *inner = (Fields){cell->field, cell->field + size};
    else memcpy(cell->field, take_bytes(unpacker, size * sizeof(Value)), size * sizeof(Value));
    value = (Value)cell;
  }
  if (kind == NEW_CELL) return value;
  RESERVE(unpacker->shared.items, unpacker->shared.count, unpacker->shared.capacity);
  unpacker->shared.items[unpacker->shared.count++] = retain(value);
  return value;
}

Value gg_unpack_cell(Unpacker *unpacker) {
  Value value;
  Waiting waiting = {0};
  Fields fields = {&value, &value + 1}, inner;
  do {
    inner = (Fields){0};
    *fields.next++ = unpack_outside(unpacker, &inner);
  } while (advance(&waiting, &fields, inner));
  if (waiting.items) gg_release_block(waiting.items);
  return value;
}

void gg_end_unpacking(Unpacker *unpacker) {
  while (unpacker->shared.count > 0) gg_drop(unpacker->shared.items[--unpacker->shared.count]);
  gg_release_block(unpacker->shared.items);
  *unpacker = (Unpacker){0};
}
