// Operations on sets and on maps of every form. A map that is not shared is updated in place.
#include "map.h"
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
  for (size_t slot = 0; slot < count; slot++) {
    bool same_size = cell_of(keys[slot])->field[0] == cell_of(key)->field[0];
    if (same_size && compare(NO_SITE, keys[slot], key) == 0) return slot;
  }
  return count;
}

static inline size_t slot_in(Value record, Value key) {
  return slot_of(keys_of(record), record_size(record), key);
}

// Takes over the keys, which differ, and the values.
static Value new_record(const Value *keys, const Value *values, size_t count) {
  ASSERT(count <= MOST_RECORD_KEYS);
  Record *record = (Record *)allocate(TAG_RECORD, count + 1);
  record->shape = GG_UNIT;
  if (count == 0) return (Value)record;
  Cell *shape = allocate(TAG_TUPLE, 2 * count);
  Value *ascending = shape->field + count;
  for (size_t slot = 0; slot < count; slot++) {
    shape->field[slot] = keys[slot];
    record->values[slot] = values[slot];
    size_t at = slot;
    for (; at > 0 && compare(NO_SITE, keys[ascending[at - 1] >> 1], keys[slot]) > 0; at--)
      ascending[at] = ascending[at - 1];
    ascending[at] = small_int(slot);
  }
  record->shape = (Value)shape;
  return (Value)record;
}

// Takes over the record. Leaves out the slot `omitted`, and adds `added` if it has a key.
static Value reshaped(Value record, size_t omitted, Entry added) {
  Value keys[MOST_RECORD_KEYS], values[MOST_RECORD_KEYS];
  size_t count = 0;
  for (size_t slot = 0; slot < record_size(record); slot++) {
    if (slot == omitted) continue;
    keys[count] = retain(keys_of(record)[slot]);
    values[count++] = retain(values_of(record)[slot]);
  }
  if (added.key) keys[count] = added.key, values[count++] = added.value;
  drop(record);
  return new_record(keys, values, count);
}

static Value new_ranked(Value tree) {
  Ranked *map = (Ranked *)allocate(TAG_RANKED, 3);
  *map = (Ranked){map->header, tree, retain(tree), small_int(0)};
  return (Value)map;
}

static inline Value unshared(Value map) {
  Cell *cell = cell_of(map);
  if (LIKELY(cell->count == 1)) return map;
  size_t size = size_of(cell);
  NOTE_COPY(size * sizeof(Value));
  Cell *copy = allocate(tag_of(cell), size);
  for (size_t at = 0; at < size; at++) copy->field[at] = retain(cell->field[at]);
  cell->count--;
  return (Value)copy;
}

static Value put_ranked(Site site, Value old, Value key, Value value) {
  Ranked *map = (Ranked *)unshared(old);
  size_t size = tree_size(map->tree);
  map->tree = gg_tree_put(site, map->tree, retain(key), value);
  if (tree_size(map->tree) == size) {
    drop(key);
  } else {
    map->ranks = gg_tree_put(site, map->ranks, key, rank_word(to_int(map->next_rank)));
    map->next_rank = small_int(to_int(map->next_rank) + 1);
  }
  return (Value)map;
}

static __attribute__((noinline)) Value extended(Site site, Value record, Value key, Value value) {
  size_t count = record_size(record);
  if (count < MOST_RECORD_KEYS && fits_shape(key))
    return reshaped(record, count, (Entry){key, value});
  Value map = new_ranked(GG_EMPTY_MAP);
  for (size_t slot = 0; slot < count; slot++)
    map = put_ranked(site, map, retain(keys_of(record)[slot]), retain(values_of(record)[slot]));
  drop(record);
  return put_ranked(site, map, key, value);
}

Value gg_put(Site site, Value map, Value key, Value value) {
  if (has_tag(map, TAG_RANKED)) return put_ranked(site, map, key, value);
  if (!has_tag(map, TAG_RECORD)) return gg_tree_put(site, map, key, value);
  size_t slot = slot_in(map, key);
  if (slot == record_size(map)) return extended(site, map, key, value);
  map = unshared(map);
  drop(key);
  drop(values_of(map)[slot]);
  values_of(map)[slot] = value;
  return map;
}

Value gg_remove(Site site, Value keyed, Value key) {
  if (has_tag(keyed, TAG_RECORD)) {
    size_t slot = slot_in(keyed, key);
    return slot == record_size(keyed) ? keyed : reshaped(keyed, slot, (Entry){0, 0});
  }
  if (!has_tag(keyed, TAG_RANKED)) return gg_tree_remove(site, keyed, key);
  Ranked *map = (Ranked *)unshared(keyed);
  map->tree = gg_tree_remove(site, map->tree, key);
  map->ranks = gg_tree_remove(site, map->ranks, key);
  return (Value)map;
}

Value gg_lookup(Site site, Value keyed, Value key) {
  if (!has_tag(keyed, TAG_RECORD)) return gg_tree_lookup(site, tree_of(keyed), key);
  size_t slot = slot_in(keyed, key);
  return slot < record_size(keyed) ? retain(values_of(keyed)[slot]) : GG_UNSET;
}

Value gg_member(Site site, Value keyed, Value key) {
  return has_tag(keyed, TAG_RECORD) ? retain(key) : gg_tree_member(site, tree_of(keyed), key);
}

Value gg_ordered(Value map) {
  if (!is_cell(map)) return new_record(NULL, NULL, 0);
  return has_tag(map, TAG_MAP) ? new_ranked(map) : map;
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
  for (; at < count; at += 2) map = gg_put(NO_SITE, map, parts[at], parts[at + 1]);
  return map;
}

Value gg_plain_tree(Value map) {
  if (!has_tag(map, TAG_RECORD)) return retain(tree_of(map));
  Value tree = GG_EMPTY_MAP;
  for (size_t slot = 0; slot < record_size(map); slot++)
    tree = gg_tree_put(NO_SITE, tree, retain(keys_of(map)[slot]), retain(values_of(map)[slot]));
  return tree;
}
