// Turns a tree into a hash table and back, and finds a table's ascending order. See table.h.
#include "table.h"

// In units of credit for each entry. The way to a table and back takes about as long as one update
// of a tree for each entry, so a program that goes it again and again loses about a part in 32.
#define DEBT_FOR_ENTRY 32

static Value in_debt(Value keyed) {
  Value root = tree_of(keyed);
  uint64_t debt = (uint64_t)DEBT_FOR_ENTRY * (tree_size(root) + LEAST_CREDIT);
  if (is_cell(root)) ((Node *)root)->credit = debt < INT32_MAX ? -(int32_t)debt : -INT32_MAX;
  return keyed;
}

static void sort_table(Table *table) {
  size_t size = to_int(table->size);
  Entry *sorted = gg_radix_sort(entries_of(table), entry_count(table));
  table->ascending = new_numbers(size);
  for (size_t at = 0; at < size; at++) numbers_in(table->ascending)[at] = sorted[at].value;
  gg_release_block(sorted);
}

static const TableCode table_code = {gg_table_find, sort_table};

// From a tree, in the order that it remembers, or else ascending.
static void copy_entries(Value keyed, Entry *into) {
  size_t size = keyed_size(keyed);
  Entry *ranked = gg_resize(NULL, size * sizeof *ranked);
  gg_rank_nodes(tree_of(keyed), ranked);
  Entry *order = has_tag(keyed, TAG_RANKED) ? gg_radix_sort(ranked, size) : NULL;
  for (size_t at = 0; at < size; at++) {
    const Entry *entry = (const Entry *)ranked[order ? order[at].value : at].value;
    into[at] = (Entry){retain(entry->key), retain(entry->value)};
  }
  gg_release_block(order);
  gg_release_block(ranked);
}

Value gg_as_table(Value keyed) {
  size_t size = keyed_size(keyed);
  unsigned tag = has_tag(keyed, TAG_SET) ? TAG_SET_TABLE : TAG_MAP_TABLE;
  Table *table = (Table *)allocate(tag, sizeof *table / sizeof(Value) - 1);
  *table = (Table){.header = table->header,
                   .size = small_int(size),
                   .code = small_int((uintptr_t)&table_code),
                   .remembers = has_tag(keyed, TAG_RANKED) ? GG_TRUE : GG_FALSE,
                   .entries = gg_array_fill(NO_SITE, 2 * size, GG_UNIT, PACKING_VALUE),
                   .slots = GG_UNIT,
                   .slot_bits = small_int(0),
                   .credit = small_int(0),
                   .ascending = GG_UNIT,
                   .tree = GG_UNIT};
  copy_entries(keyed, entries_of(table));
  bool suits = gg_index_table(table);
  drop(suits ? keyed : (Value)table);
  return suits ? (Value)table : in_debt(keyed);
}

static Value balanced_tree(Table *table, const uint32_t *indexes, size_t count) {
  bool is_set = has_tag((Value)table, TAG_SET_TABLE);
  if (count == 0) return is_set ? GG_EMPTY_SET : GG_EMPTY_MAP;
  size_t middle = count / 2;
  Value left = balanced_tree(table, indexes, middle);
  Entry entry = entries_of(table)[indexes[middle]];
  Value rank = table->remembers == GG_TRUE ? small_int(indexes[middle]) : NO_RANK;
  Node *node = new_leaf(is_set, retain(entry.key), retain(entry.value), rank);
  node->size = small_int(count);
  node->left = left;
  node->right = balanced_tree(table, indexes + middle + 1, count - middle - 1);
  return (Value)node;
}

// A shared table keeps the tree, so that updating one old version many times makes only one.
Value gg_as_tree(Value keyed) {
  Table *table = table_of(keyed);
  if (table->tree == GG_UNIT) {
    Value tree = in_debt(balanced_tree(table, ascending_of(table), keyed_size(keyed)));
    table->tree = table->remembers == GG_TRUE ? new_ranked(tree, entry_count(table)) : tree;
  }
  Value tree = retain(table->tree);
  drop(keyed);
  return tree;
}
