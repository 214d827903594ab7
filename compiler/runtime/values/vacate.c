// What compiler/passes/ownership/ needs to update a value in place inside its container.
#include "map.h"

// TEMPORARY
static bool is_inert(Value key) {
  if (!has_tag(key, TAG_TUPLE)) return kind_of(key) < KIND_TUPLE;
  for (size_t at = 0; at < size_of(cell_of(key)); at++)
    if (kind_of(cell_of(key)->field[at]) >= KIND_TUPLE) return false;
  return true;
}
static Value *gg_unique_slot(Value map, Value key) {
  if (!is_cell(map) || cell_of(map)->count > 1) return NULL;
  if (has_tag(map, TAG_RECORD)) {
    for (size_t at = 0; at < record_size(map); at++)
      if (keys_of(map)[at] == key) return values_of(map) + at;
    for (size_t at = 0; at < record_size(map); at++)
      if (!compare(NO_SITE, keys_of(map)[at], key)) return values_of(map) + at;
    return NULL;
  }
  for (Value tree = tree_of(map); is_cell(tree) && cell_of(tree)->count == 1;) {
    int order = compare(NO_SITE, key, ((Node *)tree)->key);
    if (!order) return &((Node *)tree)->value;
    tree = order < 0 ? ((Node *)tree)->left : ((Node *)tree)->right;
  }
  return NULL;
}
// END

int64_t gg_is_inert(Value key) { return is_inert(key); }

static Value *unique_element(Array *array, Value key) {
  bool is_inside = key & 1 && (uint64_t)to_int(key) < (uint64_t)array->size;
  if (!is_inside || array->count > 1 || array->packing != PACKING_VALUE) return NULL;
  array->narrowest = 0;
  return &array->element[to_int(key)];
}

// Lets go of the value at `key`, which is about to be replaced. It does nothing if anyone could
// tell, or if there is no such value.
Value gg_vacate(Value holder, Value key) {
  Value *slot = NULL;
  if (has_tag(holder, TAG_ARRAY)) slot = unique_element((Array *)holder, key);
  else if (kind_of(holder) == KIND_MAP && is_inert(key)) slot = gg_unique_slot(holder, key);
  if (slot) {
    drop(*slot);
    *slot = GG_UNIT;
  }
  return holder;
}
