// Lookups and updates in a hash table. table.h describes it.
#include "table.h"

// A slot is empty, or this, or holds an entry's index plus one below some bits of its key's hash.
#define REMOVED UINT32_MAX

// No key lies more steps than this from its first slot, so no choice of keys makes a search long.
// At most half of the slots are taken, so by chance about one key in 2^40 would need more.
#define MOST_PROBES 48

#define LEAST_SLOT_BITS 4

// The number of entries that a unit of credit pays for copying. A copy takes about 5 ns for each
// entry, and an update of a shared tree 100 ns or more.
#define COPIED_FOR_CREDIT 8

static inline unsigned bits_of(const Table *table) { return table->slot_bits >> 1; }
static inline size_t most_entries(const Table *table) { return (size_t)1 << (bits_of(table) - 1); }

static inline uint32_t slot_word(const Table *table, uint64_t hash, size_t number) {
  return (uint32_t)(hash >> 32) << bits_of(table) | number;
}

// Keys whose hashes agree are nearly always equal, and then mostly the same words in two cells.
static inline __attribute__((always_inline)) bool are_equal(Value key, Value other) {
  if (key == other) return true;
  const Cell *a = cell_of(key), *b = cell_of(other);
  if (is_cell(key | other) && a->shape == b->shape && tag_of(a) != TAG_LONG_STRING) {
    size_t at = 0;
    while (at < size_of(a) && a->field[at] == b->field[at]) at++;
    if (at == size_of(a)) return true;
  }
  return compare(NO_SITE, key, other) == 0;
}

// If the key is absent, `entry` is NULL, and `slot` is a free one for it or else NULL too.
typedef struct {
  Entry *entry;
  uint32_t *slot;
} Place;

// The steps grow by one each time, which keeps runs of taken slots from joining up.
static inline __attribute__((always_inline)) Place place_of(const Table *table, Value key,
                                                            uint64_t hash) {
  uint32_t *slots = numbers_in(table->slots), *vacant = NULL, mark = slot_word(table, hash, 0);
  size_t most = most_entries(table), at = hash & (2 * most - 1);
  for (size_t step = 1; step <= MOST_PROBES; step++) {
    uint32_t *slot = &slots[at];
    if (*slot == 0) return (Place){NULL, vacant ? vacant : slot};
    size_t number = *slot ^ mark;
    if (number <= most) {
      ASSERT(number > 0 && number <= entry_count(table));
      Entry *entry = &entries_of(table)[number - 1];
      if (are_equal(key, entry->key)) return (Place){entry, slot};
    } else if (*slot == REMOVED && !vacant) {
      vacant = slot;
    }
    at = (at + step) & (2 * most - 1);
  }
  return (Place){NULL, vacant};
}

// Only an inert key can equal an inert one.
static __attribute__((noinline)) Place search(const Table *table, Value key, uint64_t hash) {
  return hash == NOT_INERT ? (Place){NULL, NULL} : place_of(table, key, hash);
}

Entry *gg_table_find(const Table *table, Value key) {
  uint64_t hash = gg_hash(key);
  return hash == NOT_INERT ? NULL : place_of(table, key, hash).entry;
}

static void close_gaps(Table *table) {
  Entry *entries = entries_of(table);
  size_t count = 0;
  for (size_t at = 0; at < entry_count(table); at++) {
    if (entries[at].key != GG_UNSET) entries[count++] = entries[at];
  }
  ASSERT(count == (size_t)to_int(table->size));
  ((Array *)table->entries)->size = 2 * count;
}

// It leaves room for half as many entries again, whose arrival pays for the next time.
bool gg_index_table(Table *table) {
  ASSERT(cell_of((Value)table)->count == 1 && table->ascending == GG_UNIT);
  close_gaps(table);
  size_t count = entry_count(table);
  table->slot_bits = small_int(LEAST_SLOT_BITS);
  while (most_entries(table) <= count + count / 2) table->slot_bits = small_int(bits_of(table) + 1);
  drop(table->slots);
  table->slots = new_numbers(2 * most_entries(table));
  for (size_t at = 0; at < count; at++) {
    Value key = entries_of(table)[at].key;
    uint64_t hash = gg_hash(key);
    uint32_t *slot = search(table, key, hash).slot;
    if (!slot) return false;
    *slot = slot_word(table, hash, at + 1);
  }
  return true;
}

// Spends all the credit, so that an old version cannot pay for one copy after another.
static bool pays(Table *table, size_t price) {
  bool has_enough = (size_t)to_int(table->credit) >= price;
  table->credit = small_int(0);
  return has_enough;
}

static inline void earn(Table *table) { table->credit = small_int((table->credit >> 1) + 1); }

static inline bool is_ready(const Table *table, bool changes_keys) {
  if (cell_of((Value)table)->count > 1 || table->tree != GG_UNIT) return false;
  return !changes_keys || (table->ascending == GG_UNIT && cell_of(table->slots)->count == 1);
}

// Takes over the table. Gives one that is ready for the update, or a tree if it cannot pay for
// that.
static COLD Value prepared(Value keyed, bool changes_keys) {
  Table *table = table_of(keyed);
  bool is_shared = cell_of(keyed)->count > 1;
  bool loses_order = changes_keys && table->ascending != GG_UNIT;
  size_t price = loses_order ? entry_count(table) : entry_count(table) / COPIED_FOR_CREDIT;
  if (table->tree != GG_UNIT || !pays(table, price)) return gg_as_tree(keyed);
  if (is_shared) {
    table = table_of(unshared_cell(keyed));
    table->entries = gg_array_copy(table->entries);
  }
  if (!changes_keys) return (Value)table;
  if (cell_of(table->slots)->count > 1) table->slots = gg_array_copy(table->slots);
  drop(table->ascending);
  table->ascending = GG_UNIT;
  return (Value)table;
}

static inline void add_entry(Table *table, Entry entry) {
  Array *entries = (Array *)table->entries;
  while (UNLIKELY(entries->size + 2 > entries->capacity)) {
    table->entries = gg_array_grow(table->entries, PACKING_VALUE);
    entries = (Array *)table->entries;
  }
  *(Entry *)&entries->element[entries->size] = entry;
  entries->size += 2;
  table->size = small_int((table->size >> 1) + 1);
}

static Value reindexed(Value keyed) {
  return gg_index_table(table_of(keyed)) ? keyed : gg_as_tree(keyed);
}

Value gg_table_put(Site site, Value keyed, Value key, Value value) {
  Table *table = table_of(keyed);
  uint64_t hash = gg_hash(key);
  Place place = search(table, key, hash);
  if (UNLIKELY(!place.slot)) return gg_put(site, gg_as_tree(keyed), key, value);
  if (UNLIKELY(!is_ready(table, !place.entry))) {
    if (!place.entry || place.entry->value != value)
      return gg_put(site, prepared(keyed, !place.entry), key, value);
    drop(key);
    drop(value);
    return keyed;
  }
  earn(table);
  if (place.entry) {
    drop(key);
    drop(place.entry->value);
    place.entry->value = value;
    return keyed;
  }
  add_entry(table, (Entry){key, value});
  if (UNLIKELY(entry_count(table) > most_entries(table))) return reindexed(keyed);
  *place.slot = slot_word(table, hash, entry_count(table));
  return keyed;
}

Value gg_table_remove(Site site, Value keyed, Value key) {
  Table *table = table_of(keyed);
  Place place = search(table, key, gg_hash(key));
  if (!place.entry) return keyed;
  if (UNLIKELY(!is_ready(table, true))) return gg_remove(site, prepared(keyed, true), key);
  earn(table);
  drop(place.entry->key);
  drop(place.entry->value);
  *place.entry = (Entry){GG_UNSET, GG_UNIT};
  *place.slot = REMOVED;
  table->size = small_int((table->size >> 1) - 1);
  // A table that has shrunk to a quarter gives its room back.
  bool is_sparse = entry_count(table) > 4 * keyed_size(keyed) + (1 << LEAST_SLOT_BITS);
  return is_sparse ? reindexed(keyed) : keyed;
}
