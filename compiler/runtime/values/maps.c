// Operations on sets and on maps of every form. A map that is not shared is updated in place.
#include "table.h"
#include "text.h"

static inline bool fits_shape(Value key) {
  return (has_tag(key, TAG_STRING) || has_tag(key, TAG_LONG_STRING)) &&
         code_points_of(key) <= LONGEST_RECORD_KEY;
}

// Gives `count` if it is not there. The keys that a program spells alike are one cell.
static inline size_t slot_of(const Value *keys, size_t count, Value key) {
  for (size_t slot = 0; slot < count; slot++) {
    if (keys[slot] == key) return slot;
  }
  if (!fits_shape(key)) return count;
  // A short string's first word is its size, so the other has a last word in the same place.
  const Value *wanted = cell_of(key)->field;
  size_t last = has_tag(key, TAG_STRING) ? size_of(cell_of(key)) - 1 : 0;
  for (size_t slot = 0; slot < count; slot++) {
    const Value *words = cell_of(keys[slot])->field;
    bool ends_alike = words[0] == wanted[0] && words[last] == wanted[last];
    if (ends_alike && compare(NO_SITE, keys[slot], key) == 0) return slot;
  }
  return count;
}

static inline size_t slot_in(Value record, Value key) {
  return slot_of(keys_of(record), record_size(record), key);
}

// Adds the last of a shape's `count` keys to the ascending order of the others.
static inline void place_last(const Value *keys, Value *ascending, size_t count) {
  size_t last = count - 1, at = last;
  for (; at > 0 && compare(NO_SITE, keys[ascending[at - 1] >> 1], keys[last]) > 0; at--)
    ascending[at] = ascending[at - 1];
  ascending[at] = small_int(last);
}

// Takes over the keys, which differ, and the values.
static Value new_record(const Value *keys, const Value *values, size_t count) {
  ASSERT(count <= MOST_RECORD_KEYS);
  Record *record = (Record *)allocate(TAG_RECORD, count + 1);
  record->shape = GG_UNIT;
  if (count == 0) return (Value)record;
  Cell *shape = allocate(TAG_TUPLE, 2 * count);
  for (size_t slot = 0; slot < count; slot++) {
    shape->field[slot] = keys[slot];
    record->values[slot] = values[slot];
    place_last(keys, shape->field + count, slot + 1);
  }
  record->shape = (Value)shape;
  return (Value)record;
}

// Takes over the record.
static Value without_slot(Value record, size_t omitted) {
  Value keys[MOST_RECORD_KEYS], values[MOST_RECORD_KEYS];
  keys[0] = values[0] = GG_UNIT; // Or gcc takes an empty record to read what was never set.
  size_t count = 0;
  for (size_t slot = 0; slot < record_size(record); slot++) {
    if (slot == omitted) continue;
    keys[count] = retain(keys_of(record)[slot]);
    values[count++] = retain(values_of(record)[slot]);
  }
  drop(record);
  return new_record(keys, values, count);
}

// Takes over a cell, and gives one with room for `more` fields after the same ones.
static Cell *widened(Cell *cell, size_t more) {
  size_t size = size_of(cell);
  Cell *wider = allocate(tag_of(cell), size + more);
  memcpy(wider->field, cell->field, size * sizeof(Value));
  if (cell->count == 1) {
    free_cell(cell, size);
  } else {
    cell->count--;
    for (size_t at = 0; at < size; at++) retain(wider->field[at]);
  }
  return wider;
}

// Takes over all three. The key is new, and fits.
static Value with_field(Value old, Value key, Value value) {
  size_t count = record_size(old);
  Record *record = (Record *)widened(cell_of(old), 1);
  Cell *shape = count ? widened(cell_of(record->shape), 2) : allocate(TAG_TUPLE, 2);
  Value *ascending = memmove(shape->field + count + 1, shape->field + count, count * sizeof(Value));
  shape->field[count] = key;
  place_last(shape->field, ascending, count + 1);
  record->shape = (Value)shape;
  record->values[count] = value;
  return (Value)record;
}

static Value put_ranked(Site site, Value old, Value key, Value value) {
  Ranked *map = (Ranked *)unshared_cell(old);
  map->tree = gg_tree_put(site, map->tree, key, value, map->next_rank);
  map->next_rank = small_int(to_int(map->next_rank) + 1);
  return (Value)map;
}

// Takes over the record.
static COLD Value as_ranked(Value record) {
  Value map = new_ranked(GG_EMPTY_MAP, 0);
  for (size_t slot = 0; slot < record_size(record); slot++)
    map = put_ranked(NO_SITE, map, retain(keys_of(record)[slot]), retain(values_of(record)[slot]));
  drop(record);
  return map;
}

static __attribute__((noinline)) Value extended(Site site, Value record, Value key, Value value) {
  bool fits = record_size(record) < MOST_RECORD_KEYS && fits_shape(key);
  return fits ? with_field(record, key, value) : put_ranked(site, as_ranked(record), key, value);
}

Value gg_put_in_order(Site site, Value map, Value key, Value value) {
  if (has_tag(map, TAG_RANKED)) return put_ranked(site, map, key, value);
  size_t slot = slot_in(map, key);
  if (slot == record_size(map)) return extended(site, map, key, value);
  map = unshared_cell(map);
  drop(key);
  drop(values_of(map)[slot]);
  values_of(map)[slot] = value;
  return map;
}

// For a tree that has just been updated.
static inline Value in_best_form(Value keyed) {
  Value root = tree_of(keyed);
  if (!is_cell(root)) return keyed;
  bool has_earned = ((Node *)root)->credit >= (int64_t)(LEAST_CREDIT + tree_size(root) / 2);
  return UNLIKELY(has_earned) ? gg_as_table(keyed) : keyed;
}

Value gg_put(Site site, Value keyed, Value key, Value value) {
  if (is_table(keyed)) return gg_table_put(site, keyed, key, value);
  if (has_tag(keyed, TAG_RECORD)) return gg_put_in_order(site, keyed, key, value);
  if (has_tag(keyed, TAG_RANKED)) return in_best_form(put_ranked(site, keyed, key, value));
  return in_best_form(gg_tree_put(site, keyed, key, value, NO_RANK));
}

Value gg_remove(Site site, Value keyed, Value key) {
  if (is_table(keyed)) return gg_table_remove(site, keyed, key);
  if (has_tag(keyed, TAG_RECORD)) {
    size_t slot = slot_in(keyed, key);
    return slot == record_size(keyed) ? keyed : without_slot(keyed, slot);
  }
  if (!has_tag(keyed, TAG_RANKED)) return gg_tree_remove(site, keyed, key);
  Ranked *map = (Ranked *)unshared_cell(keyed);
  map->tree = gg_tree_remove(site, map->tree, key);
  return (Value)map;
}

// For a set, or a map that is no record.
static inline const Entry *entry_for(Site site, Value keyed, Value key) {
  if (is_table(keyed)) return find_in(table_of(keyed), key);
  const Node *node = gg_tree_find(site, tree_of(keyed), key);
  return node ? entry_of(node) : NULL;
}

Value gg_lookup(Site site, Value keyed, Value key) {
  if (has_tag(keyed, TAG_RECORD)) {
    size_t slot = slot_in(keyed, key);
    return slot < record_size(keyed) ? retain(values_of(keyed)[slot]) : GG_UNSET;
  }
  const Entry *entry = entry_for(site, keyed, key);
  return entry ? retain(entry->value) : GG_UNSET;
}

Value gg_member(Site site, Value keyed, Value key) {
  return retain(has_tag(keyed, TAG_RECORD) ? key : entry_for(site, keyed, key)->key);
}

Value *gg_unique_slot(Value keyed, Value key) {
  if (!is_cell(keyed) || cell_of(keyed)->count > 1) return NULL;
  if (has_tag(keyed, TAG_RECORD)) {
    size_t slot = slot_in(keyed, key);
    return slot < record_size(keyed) ? &values_of(keyed)[slot] : NULL;
  }
  if (!is_table(keyed)) return is_inert(key) ? gg_tree_unique_slot(tree_of(keyed), key) : NULL;
  // A table shares its values with the tree that it keeps.
  Entry *entry = table_of(keyed)->tree == GG_UNIT ? find_in(table_of(keyed), key) : NULL;
  return entry ? &entry->value : NULL;
}

Value gg_ordered(Value map) {
  if (is_table(map) && table_of(map)->remembers == GG_FALSE) map = gg_as_tree(map);
  if (!is_cell(map)) return new_record(NULL, NULL, 0);
  return has_tag(map, TAG_MAP) ? new_ranked(map, 0) : map;
}

Value gg_map_of(const Value *parts, size_t count) {
  Value keys[MOST_RECORD_KEYS], values[MOST_RECORD_KEYS];
  keys[0] = values[0] = GG_UNIT; // Or gcc takes an empty record to read what was never set.
  size_t size = 0, at = 0;
  for (; at < count && size < MOST_RECORD_KEYS; at += 2, size++) {
    if (!fits_shape(parts[at]) || slot_of(keys, size, parts[at]) < size) break;
    keys[size] = parts[at];
    values[size] = parts[at + 1];
  }
  Value map = new_record(keys, values, size);
  for (; at < count; at += 2) map = gg_put_in_order(NO_SITE, map, parts[at], parts[at + 1]);
  return map;
}

COLD Value gg_plain_tree(Value map) {
  if (!has_tag(map, TAG_RECORD) && !is_table(map)) return retain(tree_of(map));
  Value tree = GG_EMPTY_MAP;
  for (size_t at = 0; at < keyed_size(map); at++) {
    Entry entry = gg_entry_at(map, at);
    tree = gg_tree_put(NO_SITE, tree, retain(entry.key), retain(entry.value), NO_RANK);
  }
  return tree;
}
