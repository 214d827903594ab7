// The three forms of a map: a tree, a record, and a tree that remembers the order of its keys.
// vm/runtime/maps/maps.ts moves between them at the same points, so both backends compare alike.
#pragma once
#include "seq.h"

// `shape` is a tuple of the keys as they came, and then their slots in ascending order of key.
// It is `()` if there is no key. Records share shapes, and no shape ever changes.
typedef struct {
  uint64_t header;
  Value shape, values[];
} Record;

// `ranks` has the same keys as `tree`, so the two can be walked side by side with no comparison,
// which a program could see. Its values are the numbers of the keys' arrival. A plain map that
// starts to remember its order is its own `ranks`: its keys keep their values there, and come
// first.
typedef struct {
  uint64_t header;
  Value tree, ranks, next_rank;
} Ranked;

// A rank is a word that no value of a program is.
static inline Value rank_word(int64_t rank) { return (Value)rank << 8 | GG_UNSET; }
static inline bool is_rank(Value word) { return (word & 0xff) == GG_UNSET; }
static inline int64_t rank_in(Value word) { return word >> 8; }

static inline size_t record_size(Value record) { return size_of(cell_of(record)) - 1; }
static inline const Value *keys_of(Value record) {
  return (const Value *)(((Record *)record)->shape + offsetof(Cell, field)); // It may be `()`.
}
static inline Value *values_of(Value record) { return ((Record *)record)->values; }

// For a set, or a map that is no record.
static inline Value tree_of(Value keyed) {
  return has_tag(keyed, TAG_RANKED) ? ((Ranked *)keyed)->tree : keyed;
}

static inline size_t keyed_size(Value keyed) {
  return has_tag(keyed, TAG_RECORD) ? record_size(keyed) : tree_size(tree_of(keyed));
}

// Both are lent.
typedef struct {
  Value key, value;
} Entry;

// maps.c
Value gg_plain_tree(Value map);
// A map that remembers its order, from keys and values in turn, which it takes over.
Value gg_map_of(const Value *parts, size_t count);

// json_read_exact.c
Value gg_tree_of_all_keys(Value map); // For an error: with the keys that a reader left out.

// entries.c
Entry gg_entry_at(Value keyed, size_t index); // In ascending order.
Value gg_keyed_list(Value keyed);             // Takes it over.

// The entries of a map in the order that it remembers, or else ascending. The map is lent.
typedef struct {
  Value map;
  struct RankedEntry *sorted;
} InOrder;

InOrder gg_in_order(Value map);
Entry gg_entry_in_order(const InOrder *order, size_t index);

static inline void end_in_order(InOrder *order) {
  if (order->sorted) gg_release_block(order->sorted);
}
