// The entries of a set or a map, in ascending order or in the order that the map remembers.
#include <stdlib.h>

#include "table.h"

static Entry entry_in_slot(Value record, size_t slot) {
  return (Entry){keys_of(record)[slot], values_of(record)[slot]};
}

Entry gg_entry_at(Value keyed, size_t index) {
  ASSERT(index < keyed_size(keyed));
  if (has_tag(keyed, TAG_RECORD))
    return entry_in_slot(keyed, to_int(keys_of(keyed)[record_size(keyed) + index]));
  if (is_table(keyed)) return entries_of(table_of(keyed))[ascending_of(table_of(keyed))[index]];
  return *entry_of(gg_node_at(tree_of(keyed), index));
}

// As a seq, a set holds its keys, and a map holds pairs.
static inline Value element_of(Entry entry, bool is_set) {
  Value key = retain(entry.key);
  return is_set ? key : make_two(TAG_TUPLE, key, retain(entry.value));
}

// A tree that is read in order between its updates should stay a tree. See table.h.
static inline void forfeit_credit(Value keyed) {
  Value root = tree_of(keyed);
  bool is_tree = has_tag(root, TAG_SET) || has_tag(root, TAG_MAP);
  if (is_tree && ((Node *)root)->credit > 0) ((Node *)root)->credit = 0;
}

Value gg_last(Value keyed) {
  forfeit_credit(keyed);
  return element_of(gg_entry_at(keyed, keyed_size(keyed) - 1), kind_of(keyed) == KIND_SET);
}

// Adds the entries from `start` up to `end`, counted within `tree`.
static void add_nodes(ListBuilder *list, Value tree, int64_t start, int64_t end) {
  while (is_cell(tree) && end > 0) {
    const Node *node = (const Node *)tree;
    int64_t own = tree_size(node->left);
    if (start < own) add_nodes(list, node->left, start, end);
    if (start <= own && own < end)
      add_element(list, element_of(*entry_of(node), has_tag(tree, TAG_SET)));
    tree = node->right;
    start -= own + 1;
    end -= own + 1;
  }
}

static Value next_batch(Value state);

// Batches double up to a limit, so a tree's first entry costs O(log n) and each later one O(1).
static Value entries_from(Value keyed, size_t start) {
  bool is_record = has_tag(keyed, TAG_RECORD);
  size_t size = keyed_size(keyed);
  size_t end = is_record ? size : least(size, start + 1 + least(start, 256));
  ListBuilder list = {GG_NIL, NULL};
  if (is_record || is_table(keyed)) {
    for (size_t at = start; at < end; at++)
      add_element(&list, element_of(gg_entry_at(keyed, at), has_tag(keyed, TAG_SET_TABLE)));
  } else {
    add_nodes(&list, tree_of(keyed), start, end);
  }
  if (end == size) drop(keyed);
  else end_with(&list, lazy_list(next_batch, make_two(TAG_TUPLE, keyed, small_int(end))));
  return list.list;
}

static Value next_batch(Value state) {
  Value keyed = retain(cell_of(state)->field[0]);
  size_t start = to_int(cell_of(state)->field[1]);
  drop(state);
  return entries_from(keyed, start);
}

Value gg_keyed_list(Value keyed) {
  forfeit_credit(keyed);
  return entries_from(keyed, 0);
}

static void rank_nodes(Value tree, Entry *into, int64_t rank) {
  while (is_cell(tree)) {
    const Node *node = (const Node *)tree;
    size_t before = tree_size(node->left);
    rank_nodes(node->left, into, rank);
    into[before].key = has_rank(node) ? node->rank[0] : small_int(rank + before);
    into[before].value = (Value)entry_of(node);
    into += before + 1;
    rank += before + 1;
    tree = node->right;
  }
}

void gg_rank_nodes(Value tree, Entry *into) { rank_nodes(tree, into, -(int64_t)tree_size(tree)); }

static void rank_entries(const Table *table, Entry *into) {
  for (size_t at = 0; at < entry_count(table); at++) {
    const Entry *entry = &entries_of(table)[at];
    if (entry->key != GG_UNSET) *into++ = (Entry){small_int(at), (Value)entry};
  }
}

static int by_rank(const void *left, const void *right) {
  int64_t a = ((const Entry *)left)->key, b = ((const Entry *)right)->key;
  return (a > b) - (a < b);
}

InOrder gg_in_order(Value map) {
  bool remembers = is_table(map) ? table_of(map)->remembers == GG_TRUE : has_tag(map, TAG_RANKED);
  if (!remembers) return (InOrder){map, NULL};
  Entry *sorted = gg_resize(NULL, keyed_size(map) * sizeof *sorted);
  if (is_table(map)) {
    rank_entries(table_of(map), sorted);
  } else {
    gg_rank_nodes(tree_of(map), sorted);
    qsort(sorted, keyed_size(map), sizeof *sorted, by_rank);
  }
  return (InOrder){map, sorted};
}

Entry gg_entry_in_order(const InOrder *order, size_t index) {
  if (order->sorted) return *(const Entry *)order->sorted[index].value;
  return (has_tag(order->map, TAG_RECORD) ? entry_in_slot : gg_entry_at)(order->map, index);
}

Value gg_arrivals(Value map) {
  InOrder order = gg_in_order(map);
  ListBuilder list = {GG_NIL, NULL};
  for (size_t at = 0; at < keyed_size(map); at++)
    add_element(&list, element_of(gg_entry_in_order(&order, at), false));
  end_in_order(&order);
  return list.list;
}
