// The hash of an inert key. Equal keys, such as 1 and 1.0, get the same one. It depends on no
// address, so a table stays valid in another thread's heap.
#include "map.h"
#include "text.h"

// A key with more parts than this in its tuples does not count as inert. Tuples can share parts and
// nest without bound, so hashing them whole could take far longer than comparing them.
#define MOST_PARTS 64

// So many of the lowest bits of a key's last int go into the hash as they are. The slots of
// neighbours, such as the squares of a row, then share a line of the processor's cache.
#define NEARBY_BITS 3

// One round of Fibonacci hashing, with the high half folded into the low one.
static inline uint64_t mixed(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

// Of a long string, only as much is read as a short one can hold.
static inline uint64_t with_string(uint64_t hash, Value string) {
  Text text = text_of(string);
  ASSERT(has_tag(string, TAG_STRING) == (text.bytes <= LONGEST_SHORT_STRING));
  hash = mixed(hash, text.bytes);
  for (size_t at = 0; at < least(text.bytes, LONGEST_SHORT_STRING); at += sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, text.data + at, sizeof word);
    hash = mixed(hash, word);
  }
  return hash;
}

typedef struct {
  int parts_left;    // Below zero if the key is not inert.
  unsigned low_bits; // Of the latest int, which are not yet in the hash.
} Hasher;

static inline uint64_t with_int(uint64_t hash, int64_t number, Hasher *hasher) {
  hash = mixed(hash ^ (uint64_t)hasher->low_bits << (64 - NEARBY_BITS), number >> NEARBY_BITS);
  hasher->low_bits = number & ((1 << NEARBY_BITS) - 1);
  return hash;
}

static inline uint64_t with_float(uint64_t hash, double number, Hasher *hasher) {
  if (number >= -0x1p63 && number < 0x1p63 && number == (double)(int64_t)number)
    return with_int(hash, (int64_t)number, hasher);
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return mixed(hash, bits);
}

static uint64_t with_key(uint64_t hash, Value key, Hasher *hasher);

static inline __attribute__((always_inline)) uint64_t with_tuple(uint64_t hash, const Cell *tuple,
                                                                 Hasher *hasher) {
  size_t size = size_of(tuple);
  hasher->parts_left -= size;
  hash += size;
  for (size_t at = 0; at < size && hasher->parts_left >= 0; at++) {
    Value part = tuple->field[at];
    hash = part & 1 ? with_int(hash, to_int(part), hasher) : with_key(hash, part, hasher);
  }
  return hash;
}

static uint64_t with_key(uint64_t hash, Value key, Hasher *hasher) {
  switch (kind_of(key)) {
    case KIND_BOOL:
    case KIND_UNIT:
    case KIND_NAME: return mixed(hash, key);
    case KIND_INT: return with_int(hash, to_int(key), hasher);
    case KIND_FLOAT: return with_float(hash, to_float(key), hasher);
    case KIND_STRING: return with_string(hash, key);
    case KIND_TUPLE: return with_tuple(hash, cell_of(key), hasher);
    default: hasher->parts_left = -1; return hash;
  }
}

uint64_t gg_hash(Value key) {
  Hasher hasher = {MOST_PARTS, 0};
  uint64_t hash = key & 1                    ? with_int(0, to_int(key), &hasher)
                  : has_tag(key, TAG_STRING) ? with_string(0, key)
                  : has_tag(key, TAG_TUPLE)  ? with_tuple(0, cell_of(key), &hasher)
                                             : with_key(0, key, &hasher);
  if (hasher.parts_left < 0) return NOT_INERT;
  // One more round spreads the keys that differ only in the high bits of their last word.
  hash = mixed(hash, 0);
  // The low half of a hash picks the slot, and the high half tells neighbours apart.
  return (hash ^ hasher.low_bits * (uint64_t)0x100000001) | (uint64_t)1 << 63;
}
