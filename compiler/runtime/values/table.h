// A set or a map that keeps being updated in place turns from a tree into a hash table, if all its
// keys are inert. No program can tell, since comparing such keys has no effect.
//
//   entries    "pear" 3 | (removed) | "fig" 1 | "apple" 7     in the order of their arrival
//   slots      . 3 . . 1 . 4 .                                by hash: an entry's index plus one
//   ascending  3 2 0                                          made when it is first needed
//
// A tree is better for old versions, for walks between updates, and for keys that collide. So that
// no mix of those is slow, a map earns a unit of *credit* with each update in place, and needs
// credit in proportion to its size for whatever takes linear time: to become a table, to be copied,
// or to be sorted again. A table that cannot pay turns back into a tree, which starts deep in debt.
#pragma once
#include "map.h"

// Every field is a value, so a table is freed and sent to other threads as a tuple is. A shared
// table changes only in its last three fields, which neither a lookup nor `keyed_size` reads.
typedef struct {
  uint64_t header;
  Value size;      // Where a tree's root has it.
  Value code;      // The address of a `TableCode`, as an int.
  Value remembers; // A bool: whether the order of arrival is the map's own.
  Value entries;   // An array of keys and values in turn. A removed entry has the key `GG_UNSET`.
  Value slots;     // An array of bytes that holds numbers of 32 bits. Copies may share it.
  Value slot_bits; // The base-2 logarithm of the number of slots.
  Value credit;
  Value ascending; // Such numbers too, or `()`.
  Value tree;      // The same map as a tree, or `()`. All updates go to it once it is there.
} Table;

// A tree needs this much credit, and a unit for every two entries, to become a table. So one that
// only grows does at 512 entries. Below that, a tree is about as quick to build and walk once.
#define LEAST_CREDIT 256

static inline bool is_table(Value keyed) {
  return has_tag(keyed, TAG_SET_TABLE) || has_tag(keyed, TAG_MAP_TABLE);
}

static inline Table *table_of(Value keyed) {
  ASSERT(is_table(keyed));
  return (Table *)keyed;
}

static inline Entry *entries_of(const Table *table) {
  return (Entry *)((Array *)table->entries)->element;
}

// The removed entries count too.
static inline size_t entry_count(const Table *table) { return ((Array *)table->entries)->size / 2; }

static inline uint32_t *numbers_in(Value array) { return (uint32_t *)((Array *)array)->element; }

static inline Value new_numbers(size_t count) {
  return gg_array_fill(NO_SITE, count * sizeof(uint32_t), GG_FALSE, PACKING_BOOL);
}

// Every executable can print a map. It reaches these through the table, so that the linker leaves
// them out of one that makes none.
typedef struct {
  Entry *(*find)(const Table *table, Value key);
  void (*sort)(Table *table);
} TableCode;

static inline const TableCode *code_of(const Table *table) {
  return (const TableCode *)(uintptr_t)(table->code >> 1);
}

// Gives NULL if the key is absent.
static inline Entry *find_in(const Table *table, Value key) {
  return code_of(table)->find(table, key);
}

// The indexes of the entries in ascending order of key.
static inline const uint32_t *ascending_of(Table *table) {
  if (UNLIKELY(table->ascending == GG_UNIT)) code_of(table)->sort(table);
  return numbers_in(table->ascending);
}

// table.c
Entry *gg_table_find(const Table *table, Value key);
Value gg_table_put(Site site, Value table, Value key, Value value);
Value gg_table_remove(Site site, Value table, Value key);
bool gg_index_table(Table *table); // Makes new slots. Gives false if the keys collide too much.

// table_forms.c
Value gg_as_table(Value keyed); // Takes over a tree, and gives it back if its keys do not suit.
Value gg_as_tree(Value table);  // Takes over the table. The tree may be one that remembers order.
