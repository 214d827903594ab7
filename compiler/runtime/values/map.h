// The forms of a map: a tree, a record, a tree that remembers the order of its keys, and the hash
// table of table.h, which stands in for either tree. A set is a tree or a table.
#pragma once
#include "seq.h"

// `shape` is a tuple of the keys as they came, and then their slots in ascending order of key.
// It is `()` if there is no key. Records share shapes, and no shape ever changes.
typedef struct {
  uint64_t header;
  Value shape, values[];
} Record;

// The nodes of `tree` have ranks. If it was a plain map before, the nodes from then have none, and
// their keys come first.
typedef struct {
  uint64_t header;
  Value tree, next_rank;
} Ranked;

static inline Value new_ranked(Value tree, size_t next_rank) {
  return make_two(TAG_RANKED, tree, small_int(next_rank));
}

// Takes over a cell that holds only values, and gives it in a state that may be changed.
static inline Value unshared_cell(Value value) {
  Cell *cell = cell_of(value);
  if (LIKELY(cell->count == 1)) return value;
  size_t size = size_of(cell);
  NOTE_COPY(size * sizeof(Value));
  Cell *copy = allocate(tag_of(cell), size);
  for (size_t at = 0; at < size; at++) copy->field[at] = retain(cell->field[at]);
  cell->count--;
  return (Value)copy;
}

static inline size_t record_size(Value record) { return size_of(cell_of(record)) - 1; }
static inline const Value *keys_of(Value record) {
  return (const Value *)(((Record *)record)->shape + offsetof(Cell, field)); // It may be `()`.
}
static inline Value *values_of(Value record) { return ((Record *)record)->values; }

// For a set, or a map that is no record. A table stays as it is, and `tree_size` works on it too.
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

// A node has its key and its value side by side too.
static inline Entry *entry_of(const Node *node) { return (Entry *)&node->key; }

// hash.c
#define NOT_INERT 0
uint64_t gg_hash(Value key); // Or `NOT_INERT`.

// Whether the key is a number, bool, name, string, `()` or a small tuple of inert keys. Comparing
// it with any value can neither fail nor compute a lazy cell.
static inline bool is_inert(Value key) {
  return key & 3 || has_tag(key, TAG_STRING) || gg_hash(key) != NOT_INERT;
}

// sort.c
void gg_merge_sort(Site site, Entry *from, Entry *into, size_t count); // Both start alike.

// radix_sort.c
// Sorts entries whose keys are inert, and passes over those whose key is `GG_UNSET`. It gives a new
// block, in which each `value` is the raw index of an entry. Equal keys keep their order.
Entry *gg_radix_sort(const Entry *entries, size_t count);

// maps.c
// Where the value of `key` lies, if the key is inert and present, and no cell on the way to it is
// shared; else NULL. It changes nothing. The address lasts until the next update of `keyed`.
Value *gg_unique_slot(Value keyed, Value key);
Value gg_plain_tree(Value map);
// As `gg_put`, for a record or a tree that remembers its order. It never makes a table.
Value gg_put_in_order(Site site, Value map, Value key, Value value);
// A map that remembers its order, from keys and values in turn, which it takes over.
Value gg_map_of(const Value *parts, size_t count);

// json_read_exact.c
Value gg_tree_of_all_keys(Value map); // For an error: with the keys that a reader left out.

// entries.c
Entry gg_entry_at(Value keyed, size_t index); // In ascending order.
Value gg_keyed_list(Value keyed);             // Takes it over.
// For each node in ascending order of key, writes a rank as an int, and the address of its `Entry`.
// Nodes with no rank get ones below zero, which ascend too.
void gg_rank_nodes(Value tree, Entry *into);

// The entries of a map in the order that it remembers, or else ascending. The map is lent.
typedef struct {
  Value map;
  Entry *sorted; // Ranks and addresses, as `gg_rank_nodes` gives them; or NULL.
} InOrder;

InOrder gg_in_order(Value map);
Entry gg_entry_in_order(const InOrder *order, size_t index);

static inline void end_in_order(InOrder *order) {
  if (order->sorted) gg_release_block(order->sorted);
}
