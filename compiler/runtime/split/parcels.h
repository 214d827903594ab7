// Threads count no cell together, so values cross between them as parcels: plain words that belong
// to no heap. What arrives is equal to what was sent, but it has other addresses, and a small cell
// that was held twice may arrive as two. So nothing in a value may rely on two of its parts being
// one cell. Only the program's constants keep their identity, which the shapes of records make use
// of.
#pragma once
#include <stdatomic.h>

#include "clock.h"

// What packing a word and unpacking it cost together.
#define WORD_TIME (8 * NANOSECOND)

typedef struct {
  Value *words;
  size_t count, capacity;
  size_t mapped;        // The bytes of its own mapping, or 0 if it is from `malloc`.
  int64_t extra_weight; // Its *weight* is how many usual words would take as long to copy.
  atomic_size_t sealed; // How many words another thread may read while more are added.
} Parcel;

// Adds values to one parcel. A cell that is met twice is written once, unless it is small.
typedef struct {
  Parcel *parcel;
  int64_t most_weight; // Past this or the next, it refuses.
  size_t most_words;
  struct Seen *seen; // A hash table of the cells with several references that it has written.
  size_t seen_count, seen_slots;
  bool has_met_lazy; // Whether it has refused a lazy cell.
} Packer;

typedef struct {
  const Value *words;
  size_t at, end;
  STACK_OF(Value) shared; // The cells that later words may refer to by number.
} Unpacker;

// False if the parcel would be too large, or the value means something only on this thread.
bool gg_pack_slowly(Packer *packer, Value value);
bool gg_pack_word(Packer *packer, Value word); // As it is, for `unpack_word`.
void gg_end_packing(Packer *packer);
Value gg_unpack_cell(Unpacker *unpacker);
void gg_end_unpacking(Unpacker *unpacker);
void gg_copy_sealed(Parcel *copy, Parcel *growing); // Brings `copy` up to date, if there is room.
void gg_free_parcel(Parcel *parcel);

static inline Packer packer_of(Parcel *parcel, int64_t most_time, size_t most_words) {
  return (Packer){.parcel = parcel, .most_weight = most_time / WORD_TIME, .most_words = most_words};
}

static inline int64_t weight_of(const Parcel *parcel) {
  return parcel->count + parcel->extra_weight;
}
static inline int64_t copying_time(const Parcel *parcel) { return weight_of(parcel) * WORD_TIME; }

static inline bool pack(Packer *packer, Value value) {
  Parcel *parcel = packer->parcel;
  bool is_small_number = value & 3;
  if (!is_small_number || parcel->count == parcel->capacity) return gg_pack_slowly(packer, value);
  parcel->words[parcel->count++] = value;
  return true;
}

static inline Value unpack_word(Unpacker *unpacker) {
  ASSERT(unpacker->at < unpacker->end);
  return unpacker->words[unpacker->at++];
}

static inline Value unpack(Unpacker *unpacker) {
  ASSERT(unpacker->at < unpacker->end);
  return is_cell(unpacker->words[unpacker->at]) ? gg_unpack_cell(unpacker) : unpack_word(unpacker);
}
