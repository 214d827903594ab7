// The entries of a set or a map, in ascending order or in the order that the map remembers.
#include <stdlib.h>

#include "map.h"

static Entry entry_in_slot(Value record, size_t slot) {
  return (Entry){keys_of(record)[slot], values_of(record)[slot]};
}

Entry gg_entry_at(Value keyed, size_t index) {
  ASSERT(index < keyed_size(keyed));
  if (has_tag(keyed, TAG_RECORD))
    return entry_in_slot(keyed, to_int(keys_of(keyed)[record_size(keyed) + index]));
  const Node *node = gg_node_at(tree_of(keyed), index);
  return (Entry){node->key, node->value};
}

static void add_pair(ListBuilder *list, Entry entry) {
  add_element(list, make_two(TAG_TUPLE, retain(entry.key), retain(entry.value)));
}

Value gg_keyed_list(Value keyed) {
  if (!has_tag(keyed, TAG_RECORD)) {
    Value tree = retain(tree_of(keyed));
    drop(keyed);
    return gg_tree_list(tree);
  }
  ListBuilder list = {GG_NIL, NULL};
  for (size_t at = 0; at < record_size(keyed); at++) add_pair(&list, gg_entry_at(keyed, at));
  drop(keyed);
  return list.list;
}

struct RankedEntry {
  int64_t rank;
  Entry entry;
};

static int by_rank(const void *left, const void *right) {
  const struct RankedEntry *a = left, *b = right;
  return (a->rank > b->rank) - (a->rank < b->rank);
}

InOrder gg_in_order(Value map) {
  if (!has_tag(map, TAG_RANKED)) return (InOrder){map, NULL};
  Value ranks = ((Ranked *)map)->ranks;
  size_t size = keyed_size(map);
  ASSERT(tree_size(ranks) == size);
  struct RankedEntry *sorted = gg_resize(NULL, size * sizeof *sorted);
  for (size_t at = 0; at < size; at++) {
    Value word = gg_node_at(ranks, at)->value;
    int64_t rank = is_rank(word) ? rank_in(word) : -(int64_t)(size - at);
    sorted[at] = (struct RankedEntry){rank, gg_entry_at(map, at)};
  }
  qsort(sorted, size, sizeof *sorted, by_rank);
  return (InOrder){map, sorted};
}

Entry gg_entry_in_order(const InOrder *order, size_t index) {
  if (order->sorted) return order->sorted[index].entry;
  return (has_tag(order->map, TAG_RECORD) ? entry_in_slot : gg_entry_at)(order->map, index);
}

Value gg_arrivals(Value map) {
  InOrder order = gg_in_order(map);
  ListBuilder list = {GG_NIL, NULL};
  for (size_t at = 0; at < keyed_size(map); at++) add_pair(&list, gg_entry_in_order(&order, at));
  end_in_order(&order);
  return list.list;
}
