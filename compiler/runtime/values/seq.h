// Lists, and the trees behind sets and maps.
#pragma once
#include "../ginger.h"

// Takes over its argument, and gives a list.
typedef Value (*Thunk)(Value argument);

static inline Value lazy_list(Thunk thunk, Value argument) {
  return make_two(TAG_LAZY, small_int((intptr_t)thunk), argument);
}

// Builds a list from its front. Start it as `{GG_NIL, NULL}`.
typedef struct {
  Value list;
  Cell *last;
} ListBuilder;

static inline void end_with(ListBuilder *builder, Value tail) {
  *(builder->last ? &builder->last->field[1] : &builder->list) = tail;
}

static inline void add_element(ListBuilder *builder, Value element) {
  Value cell = make_two(TAG_CONS, element, GG_NIL);
  end_with(builder, cell);
  builder->last = cell_of(cell);
}

// For a list that is computed to its end.
#define EACH_CELL(cell, list) \
  for (Cell *cell = cell_of(list); is_cell((Value)cell); cell = cell_of(cell->field[1]))

// `size` is an int's low half, so with `credit` it makes a word that is an int. Only a root's
// credit counts: see table.h. A node has a rank, the number of its key's arrival, if that is
// remembered.
typedef struct {
  uint64_t header;
  uint32_t size;
  int32_t credit;
  Value left, right, key, value, rank[];
} Node;

#define NODE_FIELDS (sizeof(Node) / sizeof(Value) - 1)
#define NO_RANK 0

static inline bool has_rank(const Node *node) { return size_of((const Cell *)node) > NODE_FIELDS; }

static inline Node *new_leaf(bool is_set, Value key, Value value, Value rank) {
  Node *leaf = (Node *)allocate(is_set ? TAG_SET : TAG_MAP, NODE_FIELDS + (rank != NO_RANK));
  Value empty = is_set ? GG_EMPTY_SET : GG_EMPTY_MAP;
  *leaf = (Node){leaf->header, small_int(1), 0, empty, empty, key, value};
  if (rank != NO_RANK) leaf->rank[0] = rank;
  return leaf;
}

// nearest_key.c
Value gg_closest_key(Value map, Value key); // 0 if none is near enough.

static inline size_t tree_size(Value tree) { return is_cell(tree) ? ((Node *)tree)->size >> 1 : 0; }

// Gives the parts of a tuple, list, set, map or array one by one. A map has a key and then a value.
typedef struct {
  Value rest;
  size_t count;
  Kind kind;
} Cursor;

static inline Cursor cursor_on(Value container) {
  return (Cursor){container, 0, kind_of(container)};
}

// How many fields an element has, if the array is flat, and else 0. See `flatPacking` in layout.ts.
static inline size_t fields_of(int64_t packing) { return packing >> 8 & 0xff; }

static inline size_t width_of(int64_t packing) {
  return packing == PACKING_BOOL ? 1 : fields_of(packing) ? 8 * fields_of(packing) : 8;
}

// arrays.c
Value gg_array_copy(Value array); // Takes over a shared array.
Value gg_array_widen(Value array);
Value gg_array_grow(Value array, int64_t packing);
Value gg_array_of(Value list); // Takes over a computed list.
Value gg_array_thunk(Value state);

// lists.c
bool gg_next(Cursor *cursor, Value *part); // The part is lent.
bool gg_would_compute(const Cursor *cursor);

// tree.c
Node *gg_tree_find(Site site, Value tree, Value key); // Or NULL.
Value *gg_tree_unique_slot(Value tree, Value key);
Value gg_tree_put(Site site, Value tree, Value key, Value value, Value rank);
Value gg_tree_remove(Site site, Value tree, Value key);
const Node *gg_node_at(Value tree, size_t index);

// compare.c
int gg_compare_slowly(Site site, Value left, Value right);

static inline int compare(Site site, Value left, Value right) {
  if (left & right & 1) return ((int64_t)left > (int64_t)right) - ((int64_t)left < (int64_t)right);
  if (!has_tag(left, TAG_STRING) || !has_tag(right, TAG_STRING))
    return gg_compare_slowly(site, left, right);
  // Short strings are padded with zeros, so they compare a word at a time.
  const Cell *a = cell_of(left), *b = cell_of(right);
  size_t words = size_of(a) < size_of(b) ? size_of(a) : size_of(b);
  for (size_t at = 1; at < words; at++) {
    if (a->field[at] == b->field[at]) continue;
    return __builtin_bswap64(a->field[at]) < __builtin_bswap64(b->field[at]) ? -1 : 1;
  }
  uint32_t a_bytes = (uint32_t)a->field[0], b_bytes = (uint32_t)b->field[0];
  return (a_bytes > b_bytes) - (a_bytes < b_bytes);
}
