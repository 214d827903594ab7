// Threads share no cell, so values cross between them as parcels: plain words that belong to no
// heap.
#pragma once
#include <stdatomic.h>

#include "../ginger.h"

typedef struct {
  Value *words;
  size_t count, capacity;
  atomic_size_t sealed; // How many words another thread may read while more are added.
} Parcel;

// Adds values to one parcel. A cell that is met twice is written once.
typedef struct {
  Parcel *parcel;
  size_t most_words, most_shared;
  struct Seen *seen;
  size_t seen_count, seen_slots;
  bool has_met_lazy; // Whether it has refused a lazy cell.
} Packer;

typedef struct {
  const Value *words;
  size_t at, end;
  STACK_OF(Value) shared;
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
  if (!(value & 3) || parcel->count == parcel->capacity) return gg_pack_slowly(packer, value);
  parcel->words[parcel->count++] = value;
  return true;
}

static inline Value unpack(Unpacker *unpacker) {
  Value word = unpacker->words[unpacker->at];
  return is_cell(word) ? gg_unpack_cell(unpacker) : (unpacker->at++, word);
}
