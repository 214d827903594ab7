// Threads share no cell, so values cross between them as parcels: plain words that belong to no
// heap. What arrives is equal to what was sent, but it has other addresses, and a small cell that
// was held twice may arrive as two. So nothing in a value may rely on two of its parts being one
// cell. Only the program's constants keep their identity, which the shapes of records make use of.
#pragma once
#include <stdatomic.h>

#include "../ginger.h"

typedef struct {
  Value *words;
  size_t count, capacity;
  atomic_size_t sealed; // How many words another thread may read while more are added.
} Parcel;

// Adds values to one parcel. A cell that is met twice is written once, unless it is small.
typedef struct {
  Parcel *parcel;
  size_t most_words, most_shared; // Past either, it refuses.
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
void gg_end_packing(Packer *packer);
Value gg_unpack_cell(Unpacker *unpacker);
void gg_end_unpacking(Unpacker *unpacker);
void gg_copy_sealed(Parcel *copy, Parcel *growing); // Brings `copy` up to date, if there is room.
void gg_free_parcel(Parcel *parcel);

static inline bool pack(Packer *packer, Value value) {
  Parcel *parcel = packer->parcel;
  bool is_small_number = value & 3;
  if (!is_small_number || parcel->count == parcel->capacity) return gg_pack_slowly(packer, value);
  parcel->words[parcel->count++] = value;
  return true;
}

static inline Value unpack(Unpacker *unpacker) {
  ASSERT(unpacker->at < unpacker->end);
  if (is_cell(unpacker->words[unpacker->at])) return gg_unpack_cell(unpacker);
  return unpacker->words[unpacker->at++];
}
